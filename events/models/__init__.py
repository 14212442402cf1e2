"""What is stored about events, adjustments and instructions?"""

from .adjustments import Adjustment, AdjustmentLine
from .announcements import Announcement, InboxItem
from .attachments import Attachment
from .decisions import DerivedVolatilities, Succession, VolatilityOverride, ZeroSettlement
from .events import Event, MarketEvent, Terms
from .import_tasks import ImportTask
from .instructions import Instruction

__all__ = [
    "Adjustment",
    "AdjustmentLine",
    "Announcement",
    "Attachment",
    "DerivedVolatilities",
    "Event",
    "ImportTask",
    "InboxItem",
    "Instruction",
    "MarketEvent",
    "Succession",
    "Terms",
    "VolatilityOverride",
    "ZeroSettlement",
]
