"""How does each method of adjustment work? A file holds one method, and a rulebook names one for each kind of event."""

from .by_ratio import Basket, FairValue, IntrinsicValue, Ratio, Renaming, RightsFactor
from .deliverable import Deliverable
from .divisor import Divisor
from .early_expiry import EarlyExpiry
from .lot_first import LotFirst
from .procedure import NoRule, Procedure
from .rights_style import RightsStyle
from .strike_divisor import StrikeDivisor
from .subtraction import Subtraction

# A stored adjustment names its procedures by these keys.
PROCEDURES: dict[str, type[Procedure]] = {
    procedure.name: procedure
    for procedure in (
        *(Ratio, Basket, FairValue, IntrinsicValue, Renaming, RightsFactor),
        *(LotFirst, RightsStyle, Divisor, StrikeDivisor, Subtraction, Deliverable, EarlyExpiry),
    )
}

__all__ = [
    "PROCEDURES",
    "Basket",
    "Deliverable",
    "Divisor",
    "EarlyExpiry",
    "FairValue",
    "IntrinsicValue",
    "LotFirst",
    "NoRule",
    "Procedure",
    "Ratio",
    "Renaming",
    "RightsFactor",
    "RightsStyle",
    "StrikeDivisor",
    "Subtraction",
]
