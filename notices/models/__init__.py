from .documents import Document, DraftPdf
from .mail import Mail
from .notices import Counter, Notice, Revision

__all__ = ["Counter", "Document", "DraftPdf", "Mail", "Notice", "Revision"]
