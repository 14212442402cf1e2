"""ICE Futures Europe: its policy has the same origin as Euronext's, and is checked on two worked examples only."""

from dataclasses import replace

from ..procedures import Ratio
from .euronext import EURONEXT_2015
from .rulebook import ratio_methods

# What happens to codes and orders is assumed to be as on Euronext.
ICE_2019 = replace(EURONEXT_2015, name="ice-2019", methods=ratio_methods(Ratio(assumes=("ordinary_dividend_netted",))))

CURRENCY = "GBX"
EDITIONS = (ICE_2019,)
