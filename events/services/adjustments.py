"""Storing an adjustment and applying it to the series. Callers hold the company's lock."""

from collections.abc import Iterator
from dataclasses import asdict
from datetime import datetime
from typing import Any

from django.db import connection

from contracts import audit
from contracts.bulk import insert_rows
from contracts.calendars import long_date
from contracts.errors import Refusal
from contracts.figures import CONTRACT_PRICE_DECIMALS, DIGITS, TERMS_DECIMALS
from contracts.models import Listing, SeriesTerms, User

from ..calculation.engine import Result, calculate
from ..calculation.errors import InvalidInput
from ..calculation.result_format import write_working
from ..indication import FIELD_NAMES
from ..inputs import Inputs
from ..models import Adjustment, AdjustmentLine, MarketEvent
from ..summary import summarise
from .events import AlreadyApplied

_LINE_COLUMNS = (
    *("adjustment_id", "series_id", "contract_id", "adjusted", "expiry", "type", "lepo", "flex"),
    *("old_strike", "old_lot_size", "old_version", "settlement_price", "open_interest"),
    *("strike", "lot_size", "version", "reference_price", "equalisation"),
)
_LIMITS = {
    "strike": TERMS_DECIMALS,
    "lot_size": TERMS_DECIMALS,
    "reference_price": CONTRACT_PRICE_DECIMALS,
    "equalisation": 2,
}


class CannotCalculate(Refusal):
    """All inputs are there, but they admit no adjustment. `field` is the request's that is to blame."""

    def __init__(self, message: str, field: str = "terms") -> None:
        super().__init__(message)
        self.field = field


class OutOfOrder(Refusal):
    """Events on one company apply in the order of their ex dates."""


def adjustment_for(*, inputs: Inputs, now: datetime) -> Adjustment:
    """The latest revision if it was made from these very inputs, or else a new one."""
    market_event = inputs.market_event
    latest = market_event.adjustments.order_by("revision").last()
    if latest and latest.fingerprint == inputs.fingerprint:
        return latest
    result = _calculate(inputs)
    adjustment = Adjustment.objects.create(
        market_event=market_event,
        revision=latest.revision + 1 if latest else 1,
        calculated_at=now,
        fingerprint=inputs.fingerprint,
        inputs=inputs.head,
        ratio=result.ratio,
        working=write_working(result.working),
        summary=summarise(result, inputs.head),
        warnings=[{**asdict(warning), "series": list(warning.series)} for warning in result.warnings],
    )
    insert_rows(AdjustmentLine, _LINE_COLUMNS, _line_rows(adjustment, inputs, result))
    audit.record(
        actor=None,
        now=now,
        action="calculated",
        subject=f"adjustments:{market_event.pk}",
        summary=f"Calculated revision {adjustment.revision} for {market_event.market}: ratio {result.ratio:f}",
        company_id=market_event.company_key,
        before=latest and {"adjustment": latest.pk, "ratio": latest.shown_ratio},
        after={"adjustment": adjustment.pk, "ratio": result.ratio},
    )
    return adjustment


def _calculate(inputs: Inputs) -> Result:
    try:
        result = calculate(inputs.request)
    except InvalidInput as error:
        raise CannotCalculate(f"{FIELD_NAMES.get(error.field, 'The terms')}: {error.reason}", error.field) from None
    for one in result.contracts:
        for name, decimals in _LIMITS.items():
            figures = [abs(figure) for line in one.lines if (figure := getattr(line, name))]
            if figures and max(figures).adjusted() >= DIGITS - decimals:
                what = f"a {name.replace('_', ' ')} of {max(figures):f}"
                raise CannotCalculate(f"{one.contract.code} would get {what}, too large to keep. Check the terms.")
    return result


def _line_rows(adjustment: Adjustment, inputs: Inputs, result: Result) -> Iterator[tuple[Any, ...]]:
    for contract, one in zip(inputs.contracts, result.contracts, strict=True):
        for old, *new in one.lines:
            yield (
                *(adjustment.pk, int(old.id), contract.pk, one.adjusted, str(old.expiry), old.type or ""),
                *(old.lepo, old.flex, old.strike, old.lot_size, old.version),
                *(old.settlement_price, old.open_interest, *new),
            )


def apply_adjustment(*, adjustment: Adjustment, actor: User, now: datetime) -> None:
    """Give the series their new terms from the ex date. Part of the approval's transaction."""
    assert connection.in_atomic_block
    market_event = adjustment.market_event
    ex_date, state = market_event.ex_date, MarketEvent.State
    still_open = MarketEvent.objects.filter(pk=market_event.pk, state=state.OPEN)
    if not still_open.update(state=state.APPLIED, applied=adjustment, waiting_for=[]):
        raise AlreadyApplied(f"{market_event} has already been applied.")
    others = market_event.siblings()
    earlier_open = others.filter(event__ex_date__lt=ex_date, state=state.OPEN)
    if other := (earlier_open | others.filter(event__ex_date__gt=ex_date, state=state.APPLIED)).first():
        raise OutOfOrder(f"Events apply in the order of their ex dates: see that of {long_date(other.ex_date)}.")
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {SeriesTerms._meta.db_table} "
            "(series_id, valid_from, strike, lot_size, version, adjusted) "
            f"SELECT series_id, %s, strike, lot_size, version, adjusted FROM {AdjustmentLine._meta.db_table} "
            "WHERE adjustment_id = %s AND adjusted",
            [connection.ops.adapt_datefield_value(ex_date), adjustment.pk],
        )
        changed = cursor.rowcount
    Listing.objects.filter(company=market_event.company_key, market=market_event.market).update(last_ex_date=ex_date)
    audit.record(
        actor=actor,
        now=now,
        action="applied",
        subject=f"adjustments:{market_event.pk}",
        summary=f"Changed {changed} series on {market_event.market} from {long_date(ex_date)}",
        company_id=market_event.company_key,
        before={"adjustment": None},
        after={"adjustment": adjustment.pk, "ratio": adjustment.shown_ratio},
    )
