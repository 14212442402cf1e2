"""Changing the series. All of this runs inside an approval's transaction, under the company's lock."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db import connection
from django.db.models import Max

from contracts.errors import Refusal
from contracts.models import Company, Listing, Series, SeriesTerms, User
from contracts.reference.notation import long_date
from contracts.services import audit

from ..inputs.dividend_ledger import cash_paid
from ..models import Adjustment, AdjustmentLine, MarketEvent
from .deliverables import change_deliverables
from .events import AlreadyApplied
from .remainder_classes import update_remainder_classes

State = MarketEvent.State


class OutOfOrder(Refusal):
    """Events on one company apply in the order of their ex dates."""


def apply_adjustment(*, adjustment: Adjustment, actor: User, now: datetime) -> None:
    """Give the series their new terms from the ex date."""
    market_event = adjustment.market_event
    if not _change_state(market_event, State.OPEN, None, State.APPLIED, adjustment):
        raise AlreadyApplied(f"{market_event} has already been applied.")
    others, ex_date = market_event.siblings(), market_event.ex_date
    if other := (market_event.earlier_open() | others.filter(ex_date__gt=ex_date, state=State.APPLIED)).first():
        raise OutOfOrder(f"Events apply in the order of their ex dates: see that of {long_date(other.ex_date)}.")
    _write_terms(market_event, None, adjustment, actor, now)


def replace_adjustments(
    *, changes: Sequence[tuple[Adjustment, Adjustment | None]], closed_as: str, actor: User, now: datetime
) -> None:
    """Apply each (old, new) pair. Where the new adjustment is None, the event ends in the state `closed_as`."""
    for old, new in changes:
        if not _change_state(old.market_event, State.APPLIED, old, State.APPLIED if new else closed_as, new):
            raise AlreadyApplied(f"{old} is no longer the one in force.")
        _write_terms(old.market_event, old, new, actor, now)


def close_unadjusted(*, market_event: MarketEvent, closed_as: str, actor: User | None, now: datetime) -> None:
    """End an event on a market where it has changed no series."""
    if not _change_state(market_event, market_event.state, None, closed_as, None):
        raise AlreadyApplied(f"{market_event} has been applied.")
    summary = f"Closed the event on {market_event.market} as {State(closed_as).label.lower()}"
    record_outcome(market_event, "closed", summary, actor, now, {"state": market_event.state}, {"state": closed_as})


def keep_outside_or_open(*, market_event: MarketEvent, now: datetime) -> bool:
    """Set an event aside that this market's rules do not let Exdate carry out, or take it up again once they do.

    For an event that members have not been told of. Gives whether the state has changed.
    """
    if market_event.state not in (State.OPEN, State.OUTSIDE):
        return False
    reason = None if market_event.is_called_off else market_event.why_outside
    state = State.OUTSIDE if reason else State.OPEN
    if state == market_event.state or not _change_state(market_event, market_event.state, None, state, None):
        return False
    market = market_event.market
    summary = f"Left the event on {market} outside Exdate. {reason}" if reason else f"Took up the event on {market}"
    record_outcome(market_event, "closed" if reason else "reached", summary, None, now, None, {"state": state})
    return True


def note_announced(market_event: MarketEvent) -> None:
    """Store the ex date and dividend that members were just told. Other events rely on these, not on later edits."""
    is_ordinary = market_event.state == State.NOT_ADJUSTED and not market_event.is_postponed
    MarketEvent.objects.filter(pk=market_event.pk).update(
        announced_ex_date=market_event.event.ex_date,
        announced_as_ordinary=str(cash_paid(market_event) or "") if is_ordinary else "",
    )


def _change_state(
    market_event: MarketEvent, state: str, applied: Adjustment | None, new_state: str, new: Adjustment | None
) -> bool:
    """A conditional update. False if the event no longer has `state` and `applied`, as after a race."""
    assert connection.in_atomic_block
    as_expected = MarketEvent.objects.filter(pk=market_event.pk, state=state, applied=applied)
    return bool(as_expected.update(state=new_state, applied=new, waiting_for=[]))


def _write_terms(
    market_event: MarketEvent, old: Adjustment | None, new: Adjustment | None, actor: User, now: datetime
) -> None:
    ex_date, count = market_event.ex_date, 0
    if old:
        count, _ = SeriesTerms.objects.filter(series__lines__adjustment=old, valid_from=ex_date, adjusted=True).delete()
    if new:
        with connection.cursor() as cursor:
            cursor.execute(
                f"INSERT INTO {SeriesTerms._meta.db_table} (series_id, valid_from, strike, "
                "lot_size, version, adjusted) "
                f"SELECT series_id, %s, strike, lot_size, version, adjusted FROM {AdjustmentLine._meta.db_table} "
                "WHERE adjustment_id = %s AND adjusted",
                [connection.ops.adapt_datefield_value(ex_date), new.pk],
            )
            count = cursor.rowcount
        Series.objects.filter(awaits_correction=True, lines__adjustment=new).update(awaits_correction=False)
    where = {"company": market_event.company_key, "market": market_event.market_id}
    applied = MarketEvent.objects.filter(event__company=where["company"], market=where["market"], state=State.APPLIED)
    Listing.objects.filter(**where).update(**applied.aggregate(last_ex_date=Max("ex_date")))
    verb = ("Corrected" if old else "Changed") if new else "Restored"
    before, after = (
        {"adjustment": adjustment and adjustment.pk, "ratio": adjustment and adjustment.shown_ratio}
        for adjustment in (old, new)
    )
    if (figures := new or old) and figures.method.ends_contracts:
        what = f"{'Ended' if verb == 'Changed' else verb} the contracts"
    else:
        what = f"{verb} {count} series" if count else "Left the series' terms as they are"
    summary = f"{what} on {market_event.market} from {long_date(ex_date)}"
    record_outcome(market_event, "applied", summary, actor, now, before, after)
    if codes := update_remainder_classes(market_event, old, new, now):
        done = ("Corrected" if old else "Listed") if new else "Withdrew"
        summary = f"{done} the series of {', '.join(codes)} on {market_event.market} from {long_date(ex_date)}"
        record_outcome(market_event, "applied", summary, actor, now, before, after)
    if codes := change_deliverables(market_event, new):
        summary = f"{verb} what {', '.join(codes)} on {market_event.market} deliver from {long_date(ex_date)}"
        record_outcome(market_event, "applied", summary, actor, now, before, after)
    _rename(market_event, new, actor, now)


def _rename(market_event: MarketEvent, adjustment: Adjustment | None, actor: User, now: datetime) -> None:
    """A new name or ISIN holds for as long as some market has the event in force."""
    adjustment = adjustment or Adjustment.objects.filter(applied_to__event=market_event.event_id).last()
    company, ex_date = Company.objects.get(pk=market_event.company_key), market_event.ex_date
    former, holder = company.former_identities.filter(until=ex_date).first(), company.identity_on(ex_date)
    old = {"name": (former or holder).name, "isin": (former or holder).isin}
    new = {key: (adjustment and adjustment.inputs[f"new_{key}"]) or value for key, value in old.items()}
    before = {"name": holder.name, "isin": holder.isin}
    if new == before:
        return
    holder.name, holder.isin = new["name"], new["isin"]
    holder.save()
    if former and new == old:
        former.delete()
    elif not former:
        company.former_identities.create(until=ex_date, **old)
    summary = f"{old['name']} is {new['name']} ({new['isin']}) from {long_date(ex_date)}"
    record_outcome(market_event, "renamed", summary, actor, now, before, new)


def record_outcome(
    market_event: MarketEvent, action: str, summary: str, actor: User | None, now: datetime, before: Any, after: Any
) -> None:
    audit.record(
        actor=actor,
        now=now,
        action=action,
        subject=market_event.outcome_subject,
        summary=summary,
        company_id=market_event.company_key,
        before=before,
        after=after,
    )
