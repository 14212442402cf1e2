"""NSE India: the method is the regulator's, so it is BSE's too. Most figures behind it are second-hand."""

from decimal import Decimal

from ..procedures import Divisor, EarlyExpiry, Renaming, RightsFactor, Subtraction
from .rulebook import Rulebook, each

# The threshold is that for announcements from 29 June 2022. From July 2018 until then it was 5%.
_DIVIDEND = Subtraction(whole_dividend=True, least_percent=Decimal(2), assumes=("capital_return_as_dividend",))

NSE_2018 = Rulebook(
    name="nse-2018",
    methods={
        **each(_DIVIDEND, "ordinary_dividend", "special_dividend", "capital_return"),
        **each(Divisor(assumes=("rounded_divisor",)), "bonus_issue", "split", "consolidation"),
        **each(RightsFactor(assumes=("worthless_right",)), "rights_issue", "given_ratio"),
        **each(EarlyExpiry(), "share_exchange", "spin_off", "distribution_in_kind"),
        "name_change": Renaming(),
    },
    tick=Decimal("0.05"),
    ratio_decimals=6,
    option_lot_decimals=0,
    future_lot_decimals=0,
    equalisation=False,
    raises_version=False,
    lepo_rule=False,
    skips_empty_contracts=False,  # assumed
    lists_standard_series=False,
    deletes_quotes=False,  # that orders are cancelled is assumed
)

CURRENCY = "INR"
EDITIONS = (NSE_2018,)
