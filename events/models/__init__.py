from .adjustments import Adjustment, AdjustmentLine
from .events import Event, MarketEvent, Succession, Terms

__all__ = ["Adjustment", "AdjustmentLine", "Event", "MarketEvent", "Succession", "Terms"]
