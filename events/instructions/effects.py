"""What an instruction does to Exdate's own contracts and series, and how revoking it undoes that."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal

from django.db.models import ProtectedError, Q, QuerySet

from contracts.models import Contract, Series

from ..models import Instruction

Kind = Instruction.Kind
SERIES_ENDING = (Kind.WITHDRAW_SERIES, Kind.MOVE_SERIES, Kind.CLOSE_OUT, Kind.SUSPEND_EXPIRY, Kind.RETIRE_CONTRACT)


def _set_date(records: QuerySet[Series] | QuerySet[Contract], field: str, day: date | None, in_force: bool) -> None:
    """Sets the date where none is set, and clears only the date that it set."""
    was, becomes = (None, day) if in_force else (day, None)
    records.filter(**{field: was}).update(**{field: becomes})


def _own(instruction: Instruction) -> QuerySet[Contract]:
    return Contract.objects.filter(pk=instruction.contract_id)


def _withdraw_series(instruction: Instruction, in_force: bool) -> None:
    day = instruction.effective_on
    series = instruction.contract.series.filter(Q(listed_on=None) | Q(listed_on__lt=day), expiry__gte=day)
    _set_date(series, "withdrawn_on", day, in_force)


def _close_out(instruction: Instruction, in_force: bool) -> None:
    key, day = instruction.details["series_id"], instruction.effective_on
    its_remainder = Q(remainder_of=key, listed_on=day, contract__retired_on=None)
    _set_date(Series.objects.filter(Q(pk=key) | its_remainder), "withdrawn_on", day, in_force)


def _suspend_expiry(instruction: Instruction, in_force: bool) -> None:
    series = instruction.contract.series.filter(expiry=instruction.details["expiry"])
    _set_date(series, "suspended_on", instruction.effective_on, in_force)


def _no_new_expiries(instruction: Instruction, in_force: bool) -> None:
    _set_date(_own(instruction), "no_new_expiries_from", instruction.effective_on, in_force)


def _retire(instruction: Instruction, in_force: bool) -> None:
    _set_date(_own(instruction), "retired_on", instruction.effective_on, in_force)
    _withdraw_series(instruction, in_force)


def _introduce(instruction: Instruction, in_force: bool) -> None:
    old, code = instruction.contract, instruction.details["code"]
    if code and in_force:
        link = {"predecessor": old, "first_day": instruction.effective_on}
        new = {**old.inherited_settings(), **link, "standard_lot": Decimal(instruction.details["lot_size"])}
        Contract.objects.update_or_create(
            market=old.market, code=code, defaults=link, create_defaults={**new, "company": old.company}
        )
        return
    still_wanted = old.instructions.standing().filter(kind=Kind.INTRODUCE_CONTRACT, details__code=code).exists()
    for successor in old.successors.filter(code=code) if code and not still_wanted else ():
        try:
            successor.delete()
        except ProtectedError:  # it has traded, so it stays as a contract like any other
            Contract.objects.filter(pk=successor.pk).update(predecessor=None, first_day=None)


_EFFECTS: dict[str, Callable[[Instruction, bool], None]] = {
    Kind.WITHDRAW_SERIES: _withdraw_series,
    Kind.MOVE_SERIES: _withdraw_series,  # they carry on in the class that the approval has listed
    Kind.CLOSE_OUT: _close_out,
    Kind.SUSPEND_EXPIRY: _suspend_expiry,
    Kind.NO_NEW_EXPIRIES: _no_new_expiries,
    Kind.RETIRE_CONTRACT: _retire,
    Kind.INTRODUCE_CONTRACT: _introduce,
}


def take_effect(instruction: Instruction) -> None:
    """Safe to repeat, as an instruction is issued once for each system."""
    if effect := _EFFECTS.get(instruction.kind):
        effect(instruction, instruction.revoked_at is None)
