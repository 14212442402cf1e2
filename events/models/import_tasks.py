from django.conf import settings
from django.db import models

from contracts.models import SourceFile, Upload


class ImportTask(models.Model):
    """The preview or the import of a large file, which a worker does for its owner. It is kept for a day or so."""

    class State(models.TextChoices):
        PENDING = "pending"
        DONE = "done"
        REFUSED = "refused"

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    at = models.DateTimeField()
    name = models.CharField(max_length=255)
    upload = models.ForeignKey(Upload, models.SET_NULL, null=True, related_name="+")
    source_file = models.ForeignKey(SourceFile, models.SET_NULL, null=True, related_name="+")
    reading = models.TextField(help_text="What the owner has said about the file, as JSON.")
    address = models.TextField(blank=True, help_text="Of its preview at the desk. Empty if a program sent the file.")
    stores = models.BooleanField(help_text="False for a preview.")
    confirmed = models.BooleanField(default=False)
    previewed = models.JSONField(null=True, help_text="The outline of the preview that the owner saw.")
    state = models.CharField(max_length=10, choices=State, default=State.PENDING, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    ended_at = models.DateTimeField(null=True)
    outcome = models.BinaryField(default=b"", help_text="A packed `Outcome`.")
    is_seen = models.BooleanField(default=False, help_text="Whether the desk has shown the owner its outcome.")

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return f"{'Import' if self.stores else 'Preview'} of {self.name}"

    @property
    def is_pending(self) -> bool:
        return self.state == self.State.PENDING

    @property
    def work(self) -> str:
        """The name under which its progress is posted."""
        return f"import:{self.pk}"
