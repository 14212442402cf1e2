"""What is stored about markets, contracts, prices and members?"""

from .audit import AuditEntry, Confirmation
from .companies import Company, Contract, FormerIdentity, Listing
from .deliverables import Constituent
from .imports import Import, Upload
from .markets import Holiday, Market, Operator, RulebookEdition
from .members import Member, Position, User
from .prices import ClosingPrice, Dividend, Settlement
from .rates import ReferenceRate
from .record import Record
from .series import Series, SeriesTerms
from .sources import SavedMapping, Source, SourceFile, SourceState

__all__ = [
    "AuditEntry",
    "ClosingPrice",
    "Company",
    "Confirmation",
    "Constituent",
    "Contract",
    "Dividend",
    "FormerIdentity",
    "Holiday",
    "Import",
    "Listing",
    "Market",
    "Member",
    "Operator",
    "Position",
    "Record",
    "ReferenceRate",
    "RulebookEdition",
    "SavedMapping",
    "Series",
    "SeriesTerms",
    "Settlement",
    "Source",
    "SourceFile",
    "SourceState",
    "Upload",
    "User",
]
