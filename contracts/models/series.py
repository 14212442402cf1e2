from datetime import date
from decimal import Decimal

from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext_lazy as _

from ..db.decimals import TERMS_DECIMALS, FigureField
from ..reference.notation import trimmed
from .companies import Contract

# The first terms of a series that was trading before the desk began to keep it.
LONG_AGO = date(1900, 1, 1)


class Series(models.Model):
    """One identity for life. Its strike, lot and version are dated: see `SeriesTerms`."""

    class Type(models.TextChoices):
        CALL = "C", _("Call")
        PUT = "P", _("Put")

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="series", db_index=False)
    expiry = models.DateField()
    type = models.CharField(max_length=1, choices=Type, blank=True)
    lepo = models.BooleanField("LEPO", default=False)
    flex = models.BooleanField("flexible", default=False)
    listed_on = models.DateField(null=True, blank=True)
    recorded_at = models.DateTimeField(null=True, editable=False, db_index=True, help_text="When it was entered.")
    awaits_correction = models.BooleanField(
        default=False, editable=False, help_text="It was entered after an ex date, with its terms from before."
    )
    # In a remainder class: the series whose lot this one was split off or carries on, on the day that it was listed.
    remainder_of = models.ForeignKey("self", models.PROTECT, null=True, editable=False, related_name="remainders")
    withdrawn_on = models.DateField(null=True, blank=True)
    suspended_on = models.DateField(null=True, blank=True)

    class Meta:
        verbose_name_plural = "series"
        indexes = [
            models.Index(fields=["contract", "expiry"]),
            models.Index(fields=["expiry"]),
            models.Index(fields=["contract"], condition=Q(awaits_correction=True), name="awaiting_a_correction"),
        ]

    def __str__(self) -> str:
        return f"Series {self.pk}"


class TermsQuerySet(models.QuerySet["SeriesTerms"]):
    def on(self, day: date, without: Q | None = None) -> "TermsQuerySet":
        """Each series' terms on `day`, for the series listed by then, as if those in `without` did not exist."""
        later = SeriesTerms.objects.filter(
            series_id=OuterRef("series_id"), valid_from__gt=OuterRef("valid_from"), valid_from__lte=day
        )
        kept = ~without if without else Q()
        return self.filter(kept, ~Exists(later.filter(kept)), valid_from__lte=day)

    def newest(self) -> "TermsQuerySet":
        return self.on(date.max)

    def alive(self, day: date) -> "TermsQuerySet":
        """Leave out the series that have expired or been withdrawn by `day`."""
        still_listed = Q(series__withdrawn_on=None) | Q(series__withdrawn_on__gt=day)
        return self.filter(still_listed, series__expiry__gte=day)

    def in_chain_order(self) -> "TermsQuerySet":
        return self.order_by("series__contract__code", "series__expiry", "strike", "series__type", "series_id")


class SeriesTerms(models.Model):
    """The terms of a series from one day until its next terms begin."""

    series = models.ForeignKey(Series, models.PROTECT, related_name="terms", db_index=False)
    valid_from = models.DateField()
    strike = FigureField(decimal_places=TERMS_DECIMALS, null=True, blank=True)
    lot_size = FigureField("lot", decimal_places=TERMS_DECIMALS)
    version = models.PositiveSmallIntegerField(default=0)
    adjusted = models.BooleanField(default=False, help_text="These terms come from an event on this ex date.")
    # The clearing house's own split of the lot, where that differs from the plain fraction.
    whole_shares = models.PositiveBigIntegerField(null=True, blank=True)

    objects = TermsQuerySet.as_manager()

    class Meta:
        verbose_name_plural = "series terms"
        default_permissions = []
        # A company has one event a day, so this is also what stops an event from being applied twice.
        constraints = [models.UniqueConstraint(fields=["series", "valid_from"], name="one_set_of_terms_a_day")]

    def __str__(self) -> str:
        series = self.series
        words = [series.contract.code, str(series.expiry), series.type, f"{self.shown_strike or ''}"]
        if self.version:
            words.append(f"version {self.version}")
        if series.flex:
            words.append("flexible")
        return " ".join(filter(None, words))

    @property
    def since(self) -> date | None:
        return None if self.valid_from == LONG_AGO else self.valid_from

    @property
    def shown_strike(self) -> Decimal | None:
        decimals = TERMS_DECIMALS if self.series.flex else self.series.contract.strike_decimals
        return None if self.strike is None else trimmed(self.strike, decimals)

    @property
    def shown_lot(self) -> Decimal:
        return trimmed(self.lot_size, 0 if self.lot_size == int(self.lot_size) else TERMS_DECIMALS)

    @property
    def shares_delivered(self) -> int:
        if self.series.contract.settlement == Contract.Delivery.CASH:
            return 0
        return int(self.lot_size) if self.whole_shares is None else self.whole_shares

    @property
    def shares_in_cash(self) -> Decimal:
        return trimmed(self.lot_size - self.shares_delivered)


def series_subject(contract_id: int, expiry: date) -> str:
    """One subject for each expiry, so that whoever listed a series may approve again once it has expired."""
    return f"series:{contract_id}:{expiry}"
