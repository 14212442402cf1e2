from datetime import date

from django.core.exceptions import ValidationError
from django.db import models

from ..db.decimals import FigureField
from ..reference.currencies import currency_choices
from ..reference.validators import validate_positive
from .record import Record

RATE_DECIMALS = 8


class ReferenceRate(Record):
    """A published exchange rate, such as the ECB's: on `day`, one `base` costs `rate` of `quote`."""

    day = models.DateField()
    base = models.CharField(max_length=3, default="EUR", choices=currency_choices)
    quote = models.CharField(max_length=3, choices=currency_choices)
    rate = FigureField(
        decimal_places=RATE_DECIMALS,
        validators=[validate_positive],
        help_text="What one unit of the base currency costs in the quote currency.",
    )

    class Meta:
        ordering = ["-day", "base", "quote"]
        indexes = [models.Index(fields=["day"])]
        constraints = [
            models.UniqueConstraint(fields=["base", "quote", "day"], name="one_rate_a_day"),
            models.CheckConstraint(condition=models.Q(rate__gt=0), name="rate_is_positive"),
            models.CheckConstraint(condition=~models.Q(base=models.F("quote")), name="rate_has_two_currencies"),
        ]

    def __str__(self) -> str:
        return f"{self.base}/{self.quote} on {self.day}"

    def clean(self) -> None:
        if self.base == self.quote:
            raise ValidationError({"quote": "A rate is between two different currencies."})

    @property
    def subject(self) -> str:
        return rate_subject(self.base, self.quote, self.day)


def rate_subject(base: str, quote: str, day: date) -> str:
    """A pair's rates are filed by the year, as a history of them has thousands."""
    return f"rates:{base}:{quote}:{day.year}"
