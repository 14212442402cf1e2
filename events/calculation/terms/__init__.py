"""The parts of an event.

Each kind is one class. Its figures give its JSON keys and its form fields; its methods give its effect on
the ratio, its place in a notice's formula and its sentence.
"""

from .endings import OFFER_METHODS, CashOffer, Delisting, Ending, ExpectedDividend, Liquidation, ShareExchange, Valued
from .part import Basis, Figure, LeavesFraction, Method, Part, PricedPart, Role, Unit
from .payouts import (
    PAYOUT_METHODS,
    PER,
    CapitalReturn,
    CashPayout,
    DistributionInKind,
    OrdinaryDividend,
    RightsIssue,
    SpecialDividend,
)
from .shares import BonusIssue, Consolidation, GivenRatio, NameChange, Reshaping, ShareChange, SpinOff, Split

KINDS: dict[str, type[Part]] = {
    part.kind: part
    for part in (
        SpecialDividend,
        OrdinaryDividend,
        CapitalReturn,
        DistributionInKind,
        SpinOff,
        RightsIssue,
        BonusIssue,
        Split,
        Consolidation,
        ShareExchange,
        CashOffer,
        Delisting,
        Liquidation,
        NameChange,
        GivenRatio,
    )
}

__all__ = [
    "KINDS",
    "OFFER_METHODS",
    "PAYOUT_METHODS",
    "PER",
    "Basis",
    "BonusIssue",
    "CapitalReturn",
    "CashOffer",
    "CashPayout",
    "Consolidation",
    "Delisting",
    "DistributionInKind",
    "Ending",
    "ExpectedDividend",
    "Figure",
    "GivenRatio",
    "LeavesFraction",
    "Liquidation",
    "Method",
    "NameChange",
    "OrdinaryDividend",
    "Part",
    "PricedPart",
    "Reshaping",
    "RightsIssue",
    "Role",
    "ShareChange",
    "ShareExchange",
    "SpecialDividend",
    "SpinOff",
    "Split",
    "Unit",
    "Valued",
]
