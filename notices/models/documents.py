from django.db import models

from contracts.db.triggers import Guard, append_only

from .notices import Notice, Revision


class Document(models.Model):
    """A file as it was published. It lives in the database, so that one backup holds everything."""

    class Kind(models.TextChoices):
        PDF = "pdf"
        CSV = "csv"

    guards = append_only("A published document is permanent.")

    notice = models.ForeignKey(Notice, models.PROTECT, related_name="documents")
    kind = models.CharField(max_length=4, choices=Kind)
    name = models.CharField(max_length=100)
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64)

    class Meta:
        default_permissions = []
        constraints = [models.UniqueConstraint(fields=["notice", "kind"], name="rendered_once")]

    def __str__(self) -> str:
        return self.name


class DraftPdf(models.Model):
    """A submitted revision with its watermark, for the approver. Publishing fills in its blanks."""

    guards = (Guard("UPDATE", "A draft is never edited. A new revision has a draft of its own."),)

    revision = models.OneToOneField(Revision, models.CASCADE, related_name="draft_pdf")
    content = models.BinaryField()

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return f"Draft PDF of {self.revision}"
