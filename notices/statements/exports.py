"""A firm's cash entries, its positions and a day's news, as rows for its own systems."""

from collections.abc import Collection, Iterable, Iterator
from datetime import date, datetime, time
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils import timezone

from contracts.files.writing import Cell
from contracts.models import Member, Position, Series, SeriesTerms
from contracts.queries.calendars import ONE_DAY
from contracts.queries.positions import latest_positions, still_listed

from ..models import CashEntry, Notice
from ..models.embargo import Embargo
from ..rendering import series_file

ENTRY_COLUMNS = (
    *("id", "event", "notice", "market", "company", "contract", "account", "kind"),
    *("currency", "amount", "value_date", "reverses", "historic"),
)
POSITION_COLUMNS = (
    *("market", "company", "contract", "series_id", "expiry", "type", "strike", "version", "lot_size"),
    *("account", "long", "short", "as_of"),
)
_OF_A_SERIES = (
    *("ex_date", "series_id", "expiry", "type", "old_strike", "new_strike", "old_version", "new_version"),
    *("old_lot_size", "new_lot_size", "position_factor", "reference_price", "fair_value", "deliverable"),
    *("replaced_strike", "replaced_lot_size", "remainder_contract", "remainder_lot_size"),
)
DAY_COLUMNS = ("record", *ENTRY_COLUMNS, *_OF_A_SERIES)


def entries_of(member: Member) -> QuerySet[CashEntry]:
    published = CashEntry.objects.public().filter(member=member)
    return published.select_related("market_event__market", "notice", "contract")


def entry_row(entry: CashEntry) -> tuple[Cell, ...]:
    market_event, notice = entry.market_event, entry.notice
    return (
        *(entry.pk, market_event.event_id, notice.number, market_event.market.code, notice.company_name),
        *(entry.contract.code, entry.account, entry.kind, entry.currency, entry.amount, entry.value_date),
        *(entry.reverses_id, entry.historic),
    )


class CurrentPosition(NamedTuple):
    """A position on file, under the terms and multiples that published events have given it since."""

    position: Position
    terms: SeriesTerms
    long: int
    short: int


def positions_of(member: Member, today: date, contract_ids: Collection[int] | None = None) -> QuerySet[Position]:
    """In those contracts, or in all."""
    only = {} if contract_ids is None else {"pk__in": contract_ids}
    return still_listed(latest_positions(member.pk, alive_on=today, until=date.max, **only), today)


def as_now(positions: Iterable[Position]) -> list[CurrentPosition]:
    held, embargo = list(positions), Embargo()
    terms = SeriesTerms.objects.filter(series__in={position.series_id for position in held}).select_related(
        "series__contract__company", "series__contract__market"
    )
    by_series = {row.series_id: row for row in embargo.as_published(embargo.on(terms))}
    factors = {day: embargo.position_factors(by_series, after=day) for day in {position.day for position in held}}
    found = []
    # A remainder class has no terms until its notice is published.
    for position in (candidate for candidate in held if candidate.series_id in by_series):
        factor = factors[position.day].get(position.series_id, 1)
        factor *= _factor_before_the_split(by_series[position.series_id].series, position.day, embargo)
        found.append(
            CurrentPosition(position, by_series[position.series_id], position.long * factor, position.short * factor)
        )
    return found


def _factor_before_the_split(series: Series, day: date, embargo: Embargo) -> int:
    """For a position that was copied to a remainder class: what it had been multiplied by between `day` and then."""
    origin, split_on = series.remainder_of_id, series.listed_on
    if origin is None or split_on is None or day >= split_on:
        return 1
    in_all, since = (embargo.position_factors([origin], after=start).get(origin, 1) for start in (day, split_on))
    return in_all // since


def position_row(held: CurrentPosition) -> tuple[Cell, ...]:
    terms, series, contract = held.terms, held.terms.series, held.terms.series.contract
    return (
        *(contract.market.code, contract.company.name, contract.code, series.pk, series.expiry, series.type),
        *(terms.shown_strike, terms.version, terms.shown_lot, held.position.account, held.long, held.short),
        held.position.day,
    )


def day_rows(member: Member, day: date) -> Iterator[list[Cell]]:
    """The firm's entries that were published on that day, and then each series that the day's notices changed."""
    start, end = (timezone.make_aware(datetime.combine(midnight, time())) for midnight in (day, day + ONE_DAY))
    that_day = {"published_at__gte": start, "published_at__lt": end}
    for entry in entries_of(member).filter(**that_day).order_by("sequence"):
        yield ["cash_entry", *entry_row(entry), *[None] * len(_OF_A_SERIES)]
    for notice in Notice.objects.public().with_figures().filter(**that_day).order_by("sequence"):
        head = {"record": "series", "event": notice.market_event.event_id, "company": notice.company_name}
        for cells in series_file.series_rows(notice):
            row: dict[str, Any] = dict(zip(series_file.COLUMNS, cells, strict=True))
            if row["adjusted"] or row["fair_value"] is not None or row["deliverable"] or notice.current.replaces_id:
                row |= head | {"contract": row["new_contract"], "kind": None}
                yield [row.get(name) for name in DAY_COLUMNS]
