from django.db import models


class Record(models.Model):
    """Something that the desk enters, and whose every change goes into the audit trail."""

    class Meta:
        abstract = True

    @property
    def subject(self) -> str:
        """What the audit trail files its changes under. Four eyes are decided by these subjects."""
        return f"{self._meta.model_name}:{self.pk}"

    @property
    def company_key(self) -> int | None:
        """The company whose adjustments depend on this record, if it is one company's."""
        return getattr(self, "company_id", None)
