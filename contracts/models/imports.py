from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models

from ..db.triggers import append_only


class Import(models.Model):
    """A file that was imported. What it changed is in the audit trail, at the same time and by the same actor."""

    guards = append_only("The record of an import cannot be changed.")

    at = models.DateTimeField("when")
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name="who")
    kind = models.CharField(max_length=20)
    name = models.CharField("file", max_length=255)
    sha256 = models.CharField("SHA-256", max_length=64, db_index=True)
    reading = models.JSONField(encoder=DjangoJSONEncoder)
    added = models.PositiveIntegerField()
    changed = models.PositiveIntegerField()
    left = models.PositiveIntegerField("left as it was")
    day = models.DateField("latest day in it", null=True, editable=False)

    class Meta:
        ordering = ["-id"]
        default_permissions = ["add", "view"]

    def __str__(self) -> str:
        return self.name


class Upload(models.Model):
    """A file between its preview and its import. It is in the database, as the next request may reach another
    machine.
    """

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    at = models.DateTimeField()
    name = models.CharField(max_length=255)
    content = models.BinaryField()

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return self.name
