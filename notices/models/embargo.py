"""Members see new terms only once their notice is published.

An approval changes the series at once, and the notice follows when its PDF is ready. In between, whatever shows
terms to members reads them through an `Embargo`. Nearly always no notice is waiting, and it changes nothing.
"""

from collections.abc import Iterable
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Q

from contracts.models import Series, SeriesTerms
from contracts.models.series import TermsQuerySet
from contracts.queries.calendars import ONE_DAY
from events.models import Adjustment
from events.results.position_factors import position_factors

from .notices import Notice


class _Waiting(NamedTuple):
    """An event on one market whose figures are approved, and not published yet."""

    ex_date: date
    contract_ids: set[int]
    published: Adjustment | None  # the figures that members know
    approved: Adjustment | None

    @property
    def terms(self) -> Q:
        remainders = Series.objects.filter(contract__remainder_of__in=self.contract_ids, listed_on=self.ex_date)
        adjusted = Q(adjusted=True, series__contract__in=self.contract_ids)
        return Q(adjusted | Q(series__in=remainders), valid_from=self.ex_date)


class Embargo:
    def __init__(self, reader: Any = None) -> None:
        """`reader` is the user who asks. Nothing is hidden from the desk's staff."""
        self._waiting = [] if reader is not None and reader.is_staff else _waiting()

    def hidden(self) -> Q:
        """Every set of terms that has been written and not published."""
        return Q(*(waiting.terms for waiting in self._waiting), _connector=Q.OR)

    @property
    def contract_ids(self) -> set[int]:
        return {key for waiting in self._waiting for key in waiting.contract_ids}

    def on(self, terms: TermsQuerySet, day: date = date.max) -> TermsQuerySet:
        """In place of `terms.on(day)`. Pass the rows that are shown through `as_published`."""
        return terms.on(day, self.unannounced())

    def unannounced(self) -> Q:
        """The hidden terms of events with no published adjustment. Members see the terms before these instead."""
        return Q(*(waiting.terms for waiting in self._waiting if waiting.published is None), _connector=Q.OR)

    def as_published(self, terms: Iterable[SeriesTerms], day: date = date.max) -> list[SeriesTerms]:
        """A correction or cancellation has overwritten the published terms, so they are read from their notice."""
        rows = list(terms)
        for ex_date, _contracts, published, _approved in self._waiting:
            if published is None or ex_date > day:
                continue
            by_series = {row.series_id: row for row in rows if row.valid_from <= ex_date}
            for line in published.lines.filter(series__in=by_series, adjusted=True):
                row = by_series[line.series_id]
                row.strike, row.lot_size, row.version = line.strike, line.lot_size, line.version
                row.valid_from, row.adjusted = ex_date, True
            remainders = Series.objects.filter(pk__in=by_series, listed_on=ex_date).exclude(remainder_of=None)
            by_origin = dict(remainders.values_list("remainder_of", "pk"))
            for line in published.lines.filter(series__in=by_origin):
                row = by_series[by_origin[line.series_id]]
                moved_lot = line.lot_size if line.lot_size < line.old_lot_size else None
                row.strike, row.lot_size = line.strike, line.remainder_lot or moved_lot or row.lot_size
        return rows

    def last_day(self, contract_id: int) -> date:
        """The last day up to which members know what the contract delivers."""
        days = (
            waiting.ex_date - ONE_DAY
            for waiting in self._waiting
            if contract_id in waiting.contract_ids and waiting.published is None
        )
        return min(days, default=date.max)

    def position_factors(self, series_ids: Iterable[int], *, after: date) -> dict[int, int]:
        """By series, what published adjustments have multiplied its positions by since that day."""
        keys = list(series_ids)
        factors = position_factors(keys, after=after)
        for waiting in (waiting for waiting in self._waiting if waiting.ex_date > after):
            for key, factor in _factors(waiting.approved, keys):
                factors[key] = factors.get(key, factor) // factor
            for key, factor in _factors(waiting.published, keys):
                factors[key] = factors.get(key, 1) * factor
        return factors


def _factors(adjustment: Adjustment | None, series_ids: list[int]) -> Iterable[tuple[int, int]]:
    if adjustment is None:
        return ()
    lines = adjustment.lines.filter(series__in=series_ids, position_factor__gt=1)
    return lines.values_list("series_id", "position_factor")


def _waiting() -> list[_Waiting]:
    notices = Notice.objects.filter(state=Notice.State.APPROVED).with_figures()
    found: dict[int, _Waiting] = {}
    for notice in notices.select_related("market_event").order_by("market_event__ex_date", "revision"):
        revision, earlier = notice.current, found.get(notice.market_event_id)
        both = filter(None, (revision.replaces, revision.adjustment))
        contract_ids = {spec["id"] for adjustment in both for spec in adjustment.inputs["contracts"]}
        published = earlier.published if earlier else revision.replaces
        found[notice.market_event_id] = _Waiting(
            notice.market_event.ex_date, contract_ids, published, revision.adjustment
        )
    return list(found.values())
