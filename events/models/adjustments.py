from decimal import Decimal
from functools import cached_property

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models

from contracts.db.decimals import CONTRACT_PRICE_DECIMALS, SHARE_PRICE_DECIMALS, TERMS_DECIMALS, FigureField
from contracts.db.triggers import append_only
from contracts.models import Contract, Series

from ..calculation.procedures import Procedure
from ..calculation.result_format import WarningJson
from ..calculation.rounding import Rounding
from ..calculation.rulebook_format import read_rulebook
from ..calculation.rulebooks import Rulebook
from ..calculation.terms import Method
from ..calculation.terms_format import read_terms
from .events import MarketEvent
from .records import AdjustmentInputs, Summary

PERMANENT = append_only("An adjustment is never edited. New inputs make a new revision.")


class Adjustment(models.Model):
    """One calculation for one market, with all that it was made from. Its lines hold the series."""

    guards = PERMANENT

    market_event = models.ForeignKey(MarketEvent, models.PROTECT, related_name="adjustments")
    revision = models.PositiveIntegerField()
    calculated_at = models.DateTimeField()
    fingerprint = models.CharField(max_length=64, help_text="SHA-256 of the inputs, the series included.")
    inputs: "models.JSONField[AdjustmentInputs, AdjustmentInputs]" = models.JSONField(encoder=DjangoJSONEncoder)
    ratio = FigureField(decimal_places=SHARE_PRICE_DECIMALS)
    working = models.JSONField()
    summary: "models.JSONField[Summary, Summary]" = models.JSONField()
    warnings: "models.JSONField[list[WarningJson], list[WarningJson]]" = models.JSONField()

    class Meta:
        default_permissions = ["view"]
        constraints = [models.UniqueConstraint(fields=["market_event", "revision"], name="one_of_each_revision")]

    def __str__(self) -> str:
        return f"{self.market_event}, revision {self.revision}"

    @cached_property
    def rulebook(self) -> Rulebook:
        """The settings as they were, whatever the rulebook of that name says today."""
        return read_rulebook(self.inputs["rulebook"])

    @property
    def method(self) -> Method:
        return Method(self.inputs["method"])

    @cached_property
    def procedure(self) -> Procedure:
        return self.rulebook.procedure_for(read_terms(self.inputs["terms"]))

    @property
    def has_ratio(self) -> bool:
        return self.method.has_ratio

    @property
    def shown_ratio(self) -> Decimal:
        return Rounding(self.rulebook.ratio_decimals)(self.ratio)


class AdjustmentLine(models.Model):
    guards = PERMANENT

    adjustment = models.ForeignKey(Adjustment, models.PROTECT, related_name="lines", db_index=False)
    series = models.ForeignKey(Series, models.PROTECT, related_name="lines")
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+", db_index=False)
    adjusted = models.BooleanField()
    expiry = models.DateField()
    type = models.CharField(max_length=1, blank=True)
    lepo = models.BooleanField()
    flex = models.BooleanField()
    old_strike = FigureField(decimal_places=TERMS_DECIMALS, null=True)
    old_lot_size = FigureField(decimal_places=TERMS_DECIMALS)
    old_version = models.PositiveSmallIntegerField()
    settlement_price = FigureField(decimal_places=CONTRACT_PRICE_DECIMALS, null=True)
    open_interest = models.PositiveIntegerField(null=True)
    strike = FigureField(decimal_places=TERMS_DECIMALS, null=True)
    lot_size = FigureField(decimal_places=TERMS_DECIMALS)
    version = models.PositiveSmallIntegerField()
    reference_price = FigureField(decimal_places=CONTRACT_PRICE_DECIMALS, null=True)
    equalisation = FigureField(decimal_places=2, null=True)
    position_factor = models.PositiveIntegerField()
    volatility = FigureField(decimal_places=4, null=True)
    fair_value = FigureField(decimal_places=4, null=True)
    close_out = FigureField(decimal_places=2, null=True)
    remainder_lot = FigureField(decimal_places=TERMS_DECIMALS, null=True)

    class Meta:
        default_permissions = []
        constraints = [models.UniqueConstraint(fields=["adjustment", "series"], name="one_line_a_series")]

    def __str__(self) -> str:
        return f"Series {self.series_id} in adjustment {self.adjustment_id}"
