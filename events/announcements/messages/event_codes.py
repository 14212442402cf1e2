"""Which terms each event code leads to. A code that is not listed is shown to the analyst without terms."""

from collections.abc import Callable

from . import endings, payouts, rights, shares
from .draft import Draft

TERMS: dict[str, Callable[[Draft], None]] = {
    **dict.fromkeys(("DVCA", "DVOP", "DRIP"), payouts.dividend),
    **dict.fromkeys(("CAPD", "SHPR"), payouts.capital_return),
    "DECR": payouts.decrease_in_value,
    "SPLF": shares.split,
    "SPLR": shares.consolidation,
    **dict.fromkeys(("BONU", "DVSE"), shares.bonus_issue),
    **dict.fromkeys(("RHTS", "PRIO"), rights.rights_issue),
    "RHDI": rights.distribution,
    "EXRI": rights.exercise,
    "SOFF": shares.spin_off,
    **dict.fromkeys(("MRGR", "EXOF", "TEND"), endings.offer),
    "CHAN": shares.change,
    "DLST": endings.delisting,
    "LIQU": endings.liquidation,
}

NO_EVENT = {
    # Bonds and warrants
    *("INTR", "REDM", "MCAL", "PCAL", "PRED", "BPUT", "DRAW", "PDEF", "DFLT", "PINK", "CAPI", "EXTM", "REMK", "CREV"),
    *("EXWA", "ATTI", "DETI"),
    # Meetings and votes
    *("MEET", "OMET", "XMET", "BMET", "CMET", "CONS"),
    # Information, tax and custody
    *("INFO", "CERT", "DSCL", "WTRC", "TREC", "TNDP", "RCLA", "CLSA", "ACCU", "PLAC", "ODLT"),
}
