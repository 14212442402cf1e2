"""ASX: read from its notices. The share's price is the day's VWAP."""

from ..procedures import LotFirst, Renaming, RightsStyle
from .rulebook import Rulebook, each

_ALWAYS = ("band_for_every_lot", "lepo_cash", "futures_like_options")
_LOT_FIRST = LotFirst(assumes=(*_ALWAYS, "split_enlarges_lot"), refuses=("cash_in_offer",))

# Lots have been cut down to whole shares since June 2014 at the latest.
ASX_2011 = Rulebook(
    name="asx-2011",
    methods={
        **each(_LOT_FIRST, "special_dividend", "capital_return", "given_ratio"),
        **each(_LOT_FIRST, "bonus_issue", "split", "consolidation", "share_exchange"),
        **each(RightsStyle(assumes=_ALWAYS), "rights_issue", "distribution_in_kind"),
        "name_change": Renaming(),
    },
    ratio_decimals=6,
    option_lot_decimals=0,
    future_lot_decimals=0,
    equalisation=True,
    raises_version=False,
    lepo_rule=False,
    skips_empty_contracts=True,
    lists_standard_series=False,  # assumed
    deletes_quotes=False,  # that orders are cancelled is assumed
)

CURRENCY = "AUD"
EDITIONS = (ASX_2011,)
