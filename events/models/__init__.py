from .adjustments import Adjustment, AdjustmentLine
from .decisions import Succession, ZeroSettlement
from .events import Event, MarketEvent, Terms
from .instructions import Instruction

__all__ = [
    "Adjustment",
    "AdjustmentLine",
    "Event",
    "Instruction",
    "MarketEvent",
    "Succession",
    "Terms",
    "ZeroSettlement",
]
