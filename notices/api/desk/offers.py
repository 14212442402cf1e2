"""Declaring an offer unconditional, and the volatilities of a fair value."""

from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import serializers as s
from rest_framework.response import Response

from events import models
from events.calculation.request import MAX_VOLATILITY
from events.inputs.volatilities import volatilities_of

from ...services.changes import declare_unconditional, set_volatilities
from ..endpoint import Figure, Items, Strict, checked, documented, key_field
from .events import DeskEvent, EventEndpoint


class Declaration(Strict):
    ex_date = s.DateField()


class Unconditional(EventEndpoint):
    @documented(
        "desk_events_unconditional",
        "Give a conditional offer its ex date, and submit its notices",
        DeskEvent,
        body=Declaration,
    )
    def post(self, request: Any, id: int) -> Response:
        event = get_object_or_404(models.Event, pk=id)
        declare_unconditional(event=event, **checked(Declaration, request.data), **self.acting)
        return self.answer(event)


class SeriesVolatility(s.Serializer):
    id = s.IntegerField(help_text="The series' id.")
    volatility = Figure(source="value", help_text="0.25 is 25%.")
    source = s.CharField(help_text="`own_prices`, `neighbours` or `desk`.")
    reason = s.CharField(allow_blank=True)


class VolatilityList(s.Serializer):
    series = SeriesVolatility(many=True)


class Override(Strict):
    series = Items(child=key_field(), min_length=1, max_length=5000)
    volatility = s.DecimalField(
        5, 4, min_value=0, max_value=MAX_VOLATILITY, allow_null=True, help_text="Null returns to the derived one."
    )
    reason = s.CharField(
        max_length=200, default="", allow_blank=True, help_text="Required with a volatility. The notices print it."
    )


class Volatilities(EventEndpoint):
    @documented(
        "desk_volatilities_read", "Each option series' volatility, as last derived or overridden", VolatilityList
    )
    def get(self, request: Any, id: int, market: str) -> Response:
        known = volatilities_of(get_object_or_404(models.MarketEvent, event__pk=id, market__code=market))
        return self.one({"series": [{"id": key, **known[key]._asdict()} for key in sorted(known)]}, VolatilityList)

    @documented("desk_volatilities_override", "Override the volatility of some series", VolatilityList, body=Override)
    def post(self, request: Any, id: int, market: str) -> Response:
        market_event = get_object_or_404(models.MarketEvent, event__pk=id, market__code=market)
        given = checked(Override, request.data)
        set_volatilities(market_event=market_event, series_ids=given.pop("series"), **given, **self.acting)
        return self.get(request, id, market)
