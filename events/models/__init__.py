"""What is stored about events, adjustments and instructions?"""

from .adjustments import Adjustment, AdjustmentLine
from .attachments import Attachment
from .decisions import DerivedVolatilities, Succession, VolatilityOverride, ZeroSettlement
from .events import Event, MarketEvent, Terms
from .instructions import Instruction

__all__ = [
    "Adjustment",
    "AdjustmentLine",
    "Attachment",
    "DerivedVolatilities",
    "Event",
    "Instruction",
    "MarketEvent",
    "Succession",
    "Terms",
    "VolatilityOverride",
    "ZeroSettlement",
]
