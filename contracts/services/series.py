"""Listing series and withdrawing them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction

from ..db.bulk import insert_rows
from ..db.decimals import TERMS_DECIMALS, fits
from ..errors import Refusal
from ..models import Contract, Series, SeriesTerms, User
from ..models.series import LONG_AGO, series_subject
from ..queries.calendars import market_calendar
from ..reference.notation import long_date, plain
from . import audit
from .access import announce_change, lock_companies, require

MAX_VERSION = 999
FIGURES_NAMED = 8
IF_IT_WAS_MISSED = (
    "If it really was trading then and these are its old terms, confirm that. "
    "The event is then flagged. Enter the series' price of the cum day, and use “Correct” on the event to adjust it."
)
_IDENTITY = ("series__expiry", "series__type", "strike", "lot_size", "version", "series__flex")


class InvalidSeries(Refusal):
    """A series that cannot be listed as it was given."""


class MissedAdjustment(InvalidSeries):
    """A series from before an applied ex date. It is listed only once someone has confirmed that it was missed."""


class NewSeries(NamedTuple):
    expiry: date
    type: str
    strike: Decimal | None
    lot_size: Decimal
    version: int = 0
    flex: bool = False
    lepo: bool = False


def problem_with(new: NewSeries, contract: Contract, listed_on: date | None) -> tuple[str, str] | None:
    """The field that is wrong and why, or None."""
    if contract.is_option and new.type not in Series.Type.values:
        return "type", f"{contract} is an option, so each series is a call or a put."
    if contract.is_option and not (new.strike and new.strike > 0 and fits(new.strike, TERMS_DECIMALS)):
        return "strike", f"An option needs a strike above zero, with at most {TERMS_DECIMALS} decimals."
    if not contract.is_option and (new.type or new.strike is not None or new.lepo):
        return "type" if new.type else "strike", f"{contract} is a future, which has no strike, call or put."
    if new.lot_size <= 0 or not fits(new.lot_size, TERMS_DECIMALS):
        return "lot_size", f"A lot is above zero, with at most {TERMS_DECIMALS} decimals."
    if not 0 <= new.version <= MAX_VERSION:
        return "version", f"A version is between 0 and {MAX_VERSION}."
    if listed_on and new.expiry < listed_on:
        return "expiry", f"The series would expire on {long_date(new.expiry)}, before it is listed."
    return None


@transaction.atomic
def list_series(
    *,
    contract: Contract,
    series: Iterable[NewSeries],
    listed_on: date | None,
    confirmed: bool = False,
    actor: User,
    now: datetime,
) -> int:
    """List those of `series` that the contract lacks, and count them. No date means "already trading".

    If `confirmed`, they may be from before an applied ex date. They keep their old terms until a correction.
    """
    require(actor, "contracts.add_series", "list series")
    lock_companies([contract.company_id])
    contract.refresh_from_db()
    wanted = list(dict.fromkeys(series))
    for new in wanted:
        if problem := problem_with(new, contract, listed_on):
            raise InvalidSeries(problem[1])
    last_ex_date = contract.last_ex_date() or LONG_AGO
    is_late = (listed_on or LONG_AGO) < last_ex_date
    # A series listed since the ex date can have the terms that a missed one had before it, and is another series.
    missing = _not_yet_listed(contract, wanted, listed_on, last_ex_date if is_late and confirmed else date.max)
    if missing and is_late:
        _refuse_adjusted_terms(contract, missing, listed_on or LONG_AGO)
        if not confirmed:
            raise MissedAdjustment(f"{missed_adjustment(contract)} {IF_IT_WAS_MISSED}")
    for expiry in {new.expiry for new in missing}:
        if reason := closed_to(contract, expiry, listed_on or LONG_AGO):
            raise InvalidSeries(reason)
    create_series(contract, missing, listed_on, now, awaits_correction=is_late)
    by_expiry = defaultdict(list)
    for new in missing:
        by_expiry[new.expiry].append(new)
    for expiry, rows in by_expiry.items():
        audit.record(
            actor=actor,
            now=now,
            action="listed",
            subject=series_subject(contract.pk, expiry),
            summary=f"Listed {len(rows)} series of {contract} expiring on {long_date(expiry)}"
            + _figures("strike", [new.strike for new in rows if new.strike is not None], 2)
            + _figures("lot", [new.lot_size for new in rows], 0)
            + (f", confirmed as missed before {long_date(last_ex_date)}" if is_late else ""),
            company_id=contract.company_id,
            after={"listed_on": listed_on, "columns": NewSeries._fields[1:], "series": [new[1:] for new in rows]},
        )
    announce_change([contract.company_id])
    return len(missing)


def _figures(name: str, figures: list[Decimal], decimals: int) -> str:
    """For whoever confirms the listing: each figure, or the range of many."""
    distinct = [plain(figure, decimals) for figure in sorted(set(figures))]
    if len(distinct) > FIGURES_NAMED:
        return f", {len(distinct)} {name}s from {distinct[0]} to {distinct[-1]}"
    return f", {name}{'s' if distinct[1:] else ''} {' / '.join(distinct)}" if distinct else ""


def closed_to(contract: Contract, expiry: date, day: date) -> str | None:
    """Why an event has left the contract unable to take a new series with this expiry on `day`."""
    if contract.retired_on and day >= contract.retired_on:
        return f"{contract} was retired on {long_date(contract.retired_on)}."
    if contract.remainder_of:
        return f"{contract} came from an adjustment, and gets no new series. List them under {contract.remainder_of}."
    if contract.predecessor_id and not (contract.first_day and contract.first_day <= day):
        start = f"starts on {long_date(contract.first_day)}" if contract.first_day else "has no first trading day yet"
        return f"{contract} {start}, so no series can be listed before then."
    is_running_off = contract.no_new_expiries_from and day >= contract.no_new_expiries_from
    if is_running_off and not contract.series.filter(expiry=expiry, suspended_on=None).exists():
        return f"{contract} gets no new expiries since it was adjusted. List them under its successor."
    return None


def create_series(
    contract: Contract,
    series: Sequence[NewSeries],
    listed_on: date | None,
    now: datetime | None = None,
    *,
    awaits_correction: bool = False,
) -> list[int]:
    created = Series.objects.bulk_create(
        Series(
            contract=contract,
            expiry=new.expiry,
            type=new.type,
            lepo=new.lepo,
            flex=new.flex,
            listed_on=listed_on,
            recorded_at=now,
            awaits_correction=awaits_correction,
        )
        for new in series
    )
    first_day = (listed_on or LONG_AGO).isoformat()
    insert_rows(
        SeriesTerms,
        ("series_id", "valid_from", "strike", "lot_size", "version", "adjusted"),
        (
            (stored.pk, first_day, new.strike, new.lot_size, new.version, False)
            for stored, new in zip(created, series, strict=True)
        ),
    )
    return [stored.pk for stored in created]


def _not_yet_listed(
    contract: Contract, wanted: Sequence[NewSeries], listed_on: date | None, before: date
) -> list[NewSeries]:
    day = listed_on or LONG_AGO
    terms = SeriesTerms.objects.filter(series__contract=contract).alive(day)
    # A series that is listed later with these terms is the same series, not a second one.
    later = terms.filter(valid_from__gt=day, valid_from__lt=before, adjusted=False, series__withdrawn_on=None)
    listed = set((terms.on(day) | later).values_list(*_IDENTITY))
    return [new for new in wanted if new[: len(_IDENTITY)] not in listed]


def _refuse_adjusted_terms(contract: Contract, missed: Sequence[NewSeries], day: date) -> None:
    later = SeriesTerms.objects.filter(series__contract=contract, valid_from__gt=day, adjusted=True).alive(day)
    if set(later.values_list(*_IDENTITY)) & {new[: len(_IDENTITY)] for new in missed}:
        raise InvalidSeries(f"{missed_adjustment(contract)} A series has these terms from a later ex date already.")


@transaction.atomic
def withdraw_series(*, series: Series, actor: User, now: datetime) -> None:
    """Take out a series that was listed by mistake. Adjustments that it went through still show it."""
    require(actor, "contracts.change_series", "withdraw series")
    lock_companies([series.contract.company_id])
    series.refresh_from_db(fields=["withdrawn_on", "awaits_correction"])
    if series.withdrawn_on:
        return
    terms = series.terms.latest("valid_from")
    if series.remainder_of_id:
        raise InvalidSeries(f"{terms} was listed by a notice, so only a correction or cancellation withdraws it.")
    last_ex_date = series.contract.last_ex_date() or LONG_AGO
    has_history = (series.listed_on or LONG_AGO) < last_ex_date and not series.awaits_correction
    today = market_calendar(series.contract.market).local_day(now)
    series.withdrawn_on = max(today, last_ex_date) if has_history else terms.valid_from
    series.save(update_fields=["withdrawn_on"])
    audit.record(
        actor=actor,
        now=now,
        action="withdrew",
        subject=series_subject(series.contract_id, series.expiry),
        summary=f"Withdrew {terms}",
        company_id=series.contract.company_id,
        before={"series": series.pk, "withdrawn_on": None},
        after={"series": series.pk, "withdrawn_on": series.withdrawn_on},
    )
    announce_change([series.contract.company_id])


@transaction.atomic
def backdate_listing(
    *, contract: Contract, series_ids: Sequence[int], listed_on: date, actor: User, now: datetime
) -> None:
    """Record that these series were already trading on an earlier day than was known."""
    require(actor, "contracts.change_series", "change series")
    lock_companies([contract.company_id])
    if listed_on < (contract.last_ex_date() or LONG_AGO):
        raise InvalidSeries(missed_adjustment(contract))
    for series in contract.series.filter(pk__in=series_ids, listed_on__gt=listed_on):
        series.terms.filter(adjusted=False).update(valid_from=listed_on)
        Series.objects.filter(pk=series.pk).update(listed_on=listed_on)
        audit.record(
            actor=actor,
            now=now,
            action="changed",
            subject=series_subject(contract.pk, series.expiry),
            summary=f"Series {series.pk} of {contract} was already listed on {long_date(listed_on)}",
            company_id=contract.company_id,
            before={"listed_on": series.listed_on},
            after={"listed_on": listed_on},
        )
    announce_change([contract.company_id])


def missed_adjustment(contract: Contract) -> str:
    return (
        f"{contract} was adjusted for {long_date(contract.last_ex_date() or LONG_AGO)}, and a series listed "
        "before that day would have missed it. Give a day from then on, with the terms that the series has then."
    )


@transaction.atomic
def override_split(*, series: Series, whole_shares: int | None, actor: User, now: datetime) -> None:
    """Take over the clearing house's split of an adjusted option's lot. None returns to the plain fraction."""
    require(actor, "contracts.change_series", "change series")
    lock_companies([series.contract.company_id])
    terms = series.terms.latest("valid_from")
    if not series.contract.is_option or series.contract.settlement == Contract.Delivery.CASH:
        raise InvalidSeries(f"{series.contract} delivers no shares at exercise.")
    if whole_shares is not None and not 0 <= whole_shares <= terms.lot_size:
        raise InvalidSeries(f"The shares delivered must be between 0 and the lot of {terms.shown_lot}.")
    SeriesTerms.objects.filter(pk=terms.pk).update(whole_shares=whole_shares)
    audit.record(
        actor=actor,
        now=now,
        action="changed",
        subject=f"deliverable:{series.pk}",
        summary=f"Set the whole shares that {terms} delivers",
        company_id=series.contract.company_id,
        before={"whole_shares": terms.whole_shares},
        after={"whole_shares": whole_shares},
    )
