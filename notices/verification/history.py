"""Each series' terms must be those it was listed with, followed by exactly the adjustments in force."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django.db.models import Exists, OuterRef

from contracts.models import Series, SeriesTerms
from contracts.progress.reporting import tracked
from contracts.queries.calendars import ONE_DAY
from contracts.reference.notation import long_date
from events.inputs.gathering import affected_terms
from events.inputs.remainder_classes import moved_contracts
from events.instructions.required import series_ended_by
from events.models import Adjustment, AdjustmentLine, MarketEvent

from ..models import Notice
from .wording import first_few, shown

_TERMS = ("strike", "lot_size", "version")


def breaks_in_history() -> Iterator[str]:
    yield from _not_as_approved()
    applied = MarketEvent.objects.exclude(applied=None).select_related("event__company", "market")
    for market_event in tracked("Following the series", list(applied)):
        assert market_event.applied is not None
        yield from first_few(str(market_event), _loose_ends(market_event, market_event.applied))
        yield from first_few(str(market_event), _wrong_remainders(market_event, market_event.applied))
    yield from first_few("Series history", _unexplained_terms())


def _not_as_approved() -> Iterator[str]:
    with_figures = Notice.objects.issued().with_figures()
    columns = ("market_event", "number", "revision__replaces", "revision__adjustment")
    approved: dict[int, int | None] = {}
    for key, number, replaces, adjustment in with_figures.order_by("revision").values_list(*columns):
        if replaces != approved.get(key):
            yield f"Notice {number}: it does not replace the adjustment that was in force before it."
        approved[key] = adjustment
    for key, applied in MarketEvent.objects.values_list("pk", "applied"):
        if applied != approved.get(key):
            yield f"{MarketEvent.objects.get(pk=key)}: the adjustment in force is not the one last approved."


def _loose_ends(market_event: MarketEvent, adjustment: Adjustment) -> Iterator[str]:
    ex_date = market_event.ex_date
    before, after = _terms_on(adjustment, ex_date - ONE_DAY), _terms_on(adjustment, ex_date)
    for key, *figures in adjustment.lines.values_list("series_id", *(f"old_{name}" for name in _TERMS), *_TERMS):
        for when, found, due in (("before", before, figures[:3]), ("from", after, figures[3:])):
            if found.get(key) != due:
                yield (
                    f"series {key} has {_named(found.get(key))} {when} the ex date, but the notice gives {_named(due)}."
                )
    # One that was confirmed as missed is no break: its event is flagged until it is corrected.
    left_out = affected_terms(market_event).exclude(series__lines__adjustment=adjustment)
    left_out = left_out.filter(series__awaits_correction=False)
    yield from (f"series {key} was left out." for key in left_out.values_list("series_id", flat=True))


def _wrong_remainders(market_event: MarketEvent, adjustment: Adjustment) -> Iterator[str]:
    ex_date = market_event.ex_date
    lines = adjustment.lines.filter(remainder_lot__isnull=False).exclude(series__withdrawn_on=ex_date)
    due = {key: terms for key, *terms in lines.values_list("series_id", "strike", "remainder_lot", "version")}
    moved_ids = [contract["id"] for contract in moved_contracts(adjustment.summary["contracts"])]
    if moved_ids:
        moved = adjustment.lines.filter(contract__in=moved_ids, lot_size__gt=0)
        moved = moved.exclude(series__in=series_ended_by(market_event, adjustment))
        due |= {key: terms for key, *terms in moved.values_list("series_id", *_TERMS)}
        for key in moved.exclude(series__withdrawn_on__lte=ex_date).values_list("series_id", flat=True):
            yield f"series {key} has moved to a new code, but is still listed under the old one."
    listed = SeriesTerms.objects.filter(
        series__remainder_of__lines__adjustment=adjustment, series__listed_on=ex_date, valid_from=ex_date
    ).alive(ex_date)
    found = {key: terms for key, *terms in listed.values_list("series__remainder_of", *_TERMS)}
    for key in sorted({*due, *found}):
        if found.get(key) != due.get(key):
            has, gives = _named(found.get(key)), _named(due.get(key))
            yield f"the remainder of series {key} has {has}, but the notice gives {gives}."


def _terms_on(adjustment: Adjustment, day: date) -> dict[int, list[Any]]:
    terms = SeriesTerms.objects.filter(series__lines__adjustment=adjustment).on(day)
    return {key: figures for key, *figures in terms.values_list("series_id", *_TERMS)}


def _named(terms: Sequence[Any] | None) -> str:
    if terms is None:
        return "no terms"
    return ", ".join(
        f"{name} {shown(value)}"
        for name, value in zip(("strike", "lot", "version"), terms, strict=True)
        if value is not None
    )


def _unexplained_terms() -> Iterator[str]:
    same_series = SeriesTerms.objects.filter(series=OuterRef("series"))
    cause = AdjustmentLine.objects.filter(
        series=OuterRef("series"), adjusted=True, adjustment__applied_to__ex_date=OuterRef("valid_from")
    )
    is_change = Exists(same_series.filter(valid_from__lt=OuterRef("valid_from")))
    for key, day in SeriesTerms.objects.filter(is_change, ~Exists(cause)).values_list("series_id", "valid_from"):
        yield f"series {key} changes on {long_date(day)}, but no adjustment in force says so."
    yield from (f"series {key} has no terms." for key in Series.objects.filter(terms=None).values_list("pk", flat=True))
