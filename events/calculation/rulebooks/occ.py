"""OCC: read from copies of its memos. It uses no share price, and a series' lot is its multiplier."""

from decimal import Decimal

from ..procedures import Deliverable, Renaming, StrikeDivisor, Subtraction
from .rulebook import Rulebook, each

# For dividends announced from 1 February 2009.
THRESHOLD = Decimal("12.50")
_ALWAYS = ("ordinary_dividend_ignored", "adjusted_again")

_OFF_THE_STRIKE = Subtraction(
    least_per_contract=THRESHOLD, assumes=(*_ALWAYS, "capital_return_as_dividend", "futures_like_options")
)
_DELIVERABLE = Deliverable(least_per_contract=THRESHOLD, assumes=(*_ALWAYS, "capital_return_as_dividend"))

# Strikes have been rounded to the cent, and not to eighths, since December 2010 at the latest.
OCC_2010 = Rulebook(
    name="occ-2010",
    methods={
        **each(_OFF_THE_STRIKE, "special_dividend", "capital_return"),
        **each(StrikeDivisor(assumes=(*_ALWAYS, "futures_like_options")), "split", "bonus_issue"),
        **each(_DELIVERABLE, "consolidation", "spin_off", "distribution_in_kind", "share_exchange", "cash_offer"),
        "deliverable": _DELIVERABLE,
        "name_change": Renaming(),
    },
    ratio_decimals=0,  # it has no ratio
    option_lot_decimals=0,
    future_lot_decimals=0,
    equalisation=False,
    raises_version=False,
    lepo_rule=False,
    skips_empty_contracts=False,  # assumed
    lists_standard_series=False,
    deletes_quotes=False,  # that orders are cancelled is stated by one exchange, and assumed for the others
)

CURRENCY = "USD"
EDITIONS = (OCC_2010,)
