"""What the desk decides about single contracts and series of an event."""

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator
from django.db import models

from contracts.db.decimals import FigureField
from contracts.models import Contract, Record, Series
from contracts.reference.validators import validate_code, validate_line, validate_not_negative

from ..calculation.request import MAX_VOLATILITY
from .events import MarketEvent


class Decision(Record):
    market_event: "models.ForeignKey[MarketEvent]"

    class Meta:
        abstract = True

    @property
    def subject(self) -> str:
        return self.market_event.subject

    @property
    def company_key(self) -> int:
        return self.market_event.company_key


class Succession(Decision):
    """The new contract that an event may bring: a standard one after an adjusted future, or a remainder class."""

    market_event = models.ForeignKey(MarketEvent, models.CASCADE, related_name="successions")
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="successions")
    code = models.CharField("new code", max_length=12, validators=[validate_code])
    first_day = models.DateField("first trading day", null=True, blank=True)

    class Meta:
        verbose_name = "new contract"
        constraints = [models.UniqueConstraint(fields=["market_event", "contract"], name="one_successor_an_event")]

    def __str__(self) -> str:
        return f"{self.code} after {self.contract}"


class ZeroSettlement(Decision):
    """How a series is settled whose strike or lot rounds to zero."""

    class Outcome(models.TextChoices):
        CLOSE_OUT = "close_out", "Closed out in cash on the ex date"
        CARRY_ON = "carry_on", "Carries on with a strike of zero"

    market_event = models.ForeignKey(MarketEvent, models.CASCADE, related_name="zero_settlements")
    series = models.ForeignKey(Series, models.PROTECT, related_name="+")
    outcome = models.CharField(max_length=10, choices=Outcome)
    amount = FigureField(
        "cash per contract", decimal_places=2, null=True, blank=True, validators=[validate_not_negative]
    )
    note = models.CharField(max_length=200, blank=True, validators=[validate_line])

    class Meta:
        verbose_name = "settlement of a series at zero"
        constraints = [models.UniqueConstraint(fields=["market_event", "series"], name="one_settlement_at_zero")]

    def __str__(self) -> str:
        return f"{self.series}: {self.get_outcome_display().lower()}"

    def clean(self) -> None:
        if (self.outcome == self.Outcome.CLOSE_OUT) != (self.amount is not None):
            raise ValidationError({"amount": "A series that is closed out needs an amount, and no other has one."})


class VolatilityOverride(Decision):
    market_event = models.ForeignKey(MarketEvent, models.CASCADE, related_name="volatility_overrides")
    series = models.ForeignKey(Series, models.PROTECT, related_name="+")
    volatility = FigureField(decimal_places=4, validators=[validate_not_negative, MaxValueValidator(MAX_VOLATILITY)])
    reason = models.CharField(max_length=200, validators=[validate_line])

    class Meta:
        verbose_name = "volatility set by the desk"
        verbose_name_plural = "volatilities set by the desk"
        constraints = [models.UniqueConstraint(fields=["market_event", "series"], name="one_volatility_a_series")]

    def __str__(self) -> str:
        return f"{self.volatility:%} for series {self.series_id}"


class DerivedVolatilities(models.Model):
    """A cache, because deriving volatilities takes seconds. A notice and its adjustment hold their own copies."""

    market_event = models.OneToOneField(MarketEvent, models.CASCADE, related_name="+")
    fingerprint = models.CharField(max_length=64, help_text="SHA-256 of what they were derived from.")
    figures = models.JSONField(help_text="By series: the volatility, the days with one of its own, and all days.")

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return f"Volatilities for {self.market_event}"
