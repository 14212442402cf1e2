from .documents import Document, DraftPdf
from .notices import Counter, Notice, Revision

__all__ = ["Counter", "Document", "DraftPdf", "Notice", "Revision"]
