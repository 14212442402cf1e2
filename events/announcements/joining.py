"""One event from several sources about a share and day. Where they contradict each other, neither value is given."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import combinations, product
from typing import Any, NamedTuple

from contracts.reference.notation import long_date

from ..calculation.terms import KINDS
from ..calculation.terms_format import PartJson, figures_of, keys_of
from .comparing import (
    ORDINARY,
    PAYOUT,
    bare_name,
    companions_of,
    families_of,
    family_of,
    is_kind_open,
    same_figures,
    same_total,
    shares_per_old,
    with_kinds_settled,
)
from .facts import label_of, phrase_of
from .reading import StatedEvent
from .versions import are_two_events


class Voice(NamedTuple):
    """What one source states, and the name under which a conflict quotes it."""

    name: str
    stated: StatedEvent
    is_accepted: bool = False  # an accepted source adds nothing more to the event, but can still contradict another


class Conflict(NamedTuple):
    message: str
    readings: list[tuple[str, str]]  # who says what


@dataclass
class Joined:
    event: StatedEvent
    conflicts: list[Conflict] = field(default_factory=list)


_Said = list[tuple[Voice, list[PartJson]]]


def join(voices: Sequence[Voice], entered: StatedEvent | None = None, dropped: Sequence[str] = ()) -> Joined:
    """What the event would be with these sources. It loses the `dropped` families of parts."""
    entered = entered or StatedEvent()
    kept = [part for part in entered.terms or () if family_of(part) not in dropped]
    joined = Joined(replace(entered, terms=kept))
    for name, label in (("ex_date", "ex date"), ("new_name", "new name"), ("new_isin", "new ISIN")):
        _join_value(joined, voices, name, label)
    certain = [
        part
        for voice in voices
        for place, part in enumerate(voice.stated.terms or ())
        if not is_kind_open(voice.stated, place)
    ]
    everyone = [voice.stated for voice in voices]
    said = [
        (voice, with_kinds_settled(voice.stated, [*kept, *certain], companions_of(voice.stated, everyone)))
        for voice in voices
    ]
    for family in dict.fromkeys(family_of(part) for voice, parts in said if not voice.is_accepted for part in parts):
        of_family = [(voice, [part for part in parts if family_of(part) == family]) for voice, parts in said]
        _join_family(joined, family, [(voice, parts) for voice, parts in of_family if parts])
    joined.conflicts += _one_payment_under_two_names(said)
    joined.conflicts += _two_payments_of_one_amount(said)
    return joined


def _join_value(joined: Joined, voices: Sequence[Voice], name: str, label: str) -> None:
    said = [(voice, value) for voice in voices if (value := getattr(voice.stated, name))]
    if all(voice.is_accepted for voice, _value in said):
        return
    values = {bare_name(str(value)) for _voice, value in said}
    if len(values) > 1:
        readings = [(voice.name, long_date(value) if name == "ex_date" else value) for voice, value in said]
        joined.conflicts.append(Conflict(f"The sources differ on the {label}.", readings))
    elif values != {bare_name(str(getattr(joined.event, name) or ""))}:
        setattr(joined.event, name, said[0][1])


def _join_family(joined: Joined, family: str, said: _Said) -> None:
    terms = joined.event.terms or []
    entered = [part for part in terms if family_of(part) == family]
    per_old = shares_per_old(terms)
    parts = _agreed_parts(said)
    if parts is None:
        first = said[0][1][0]
        readings = [(voice.name, phrase_of(own)) for voice, own in said]
        joined.conflicts.append(Conflict(f"The sources differ on the {label_of(first).lower()}.", readings))
        parts = [] if entered else [{"kind": first["kind"]}]
    if same_total(parts, entered, per_old):
        return
    changed = []
    for part in parts:
        if like := next((one for one in entered if _stays(one, part, per_old)), None):
            entered.remove(like)
            if part["kind"] == like["kind"] and (more := _stated(part).keys() - like.keys() - {"currency", "per"}):
                terms[terms.index(like)] = like | {name: part[name] for name in more}
        else:
            changed.append(part)
    for part in changed:
        if entered:
            old = entered.pop(0)
            terms[terms.index(old)] = _overwritten(old, part)
        else:
            terms.append(_stated(part))
    joined.event.terms = terms


def _stays(entered: PartJson, said: PartJson, per_old: Fraction) -> bool:
    """The desk may have entered in the share's currency what a source states in another."""
    is_converted = said.get("currency") and entered.get("currency") and same_figures(said, entered, per_old) is None
    return bool(same_figures(said, entered, per_old) or is_converted)


def _agreed_parts(said: _Said) -> list[PartJson] | None:
    """The parts of one family that the sources give between them, or None if they contradict each other."""
    fullest, *others = sorted(said, key=lambda entry: -len(entry[1]))
    parts = [_stated(part) for part in fullest[1]]
    for voice, own in others:
        # One sender's special dividend and capital return are two payments. Two senders' may be one.
        apart = {part["kind"] for part in companions_of(voice.stated, [other.stated for other, _parts in said])}
        if families_of(own) == {PAYOUT} and {part["kind"] for part in parts} <= apart - {part["kind"] for part in own}:
            parts += map(_stated, own)
            continue
        if same_total(own, parts, shares_per_old(voice.stated.terms or ())):
            continue
        for part in own:
            like = next((one for one in parts if same_figures(part, one) is not False), None)
            if like is None:
                return None
            if like["kind"] == part["kind"] and like.get("currency") in (None, part.get("currency")):
                like.update(_stated(part) | like)
    return parts


def _stated(part: PartJson) -> dict[str, Any]:
    return {name: value for name, value in part.items() if value is not None}


def _overwritten(old: PartJson, new: PartJson) -> PartJson:
    """What only the desk can know, such as an interest rate, stays."""
    if new["kind"] not in KINDS:
        return old
    kind, stated = KINDS[new["kind"]], _stated(new)
    if not stated.keys() & figures_of(kind).keys():
        return old
    return {name: value for name, value in old.items() if name in keys_of(kind)} | stated


def _one_payment_under_two_names(said: _Said) -> Iterator[Conflict]:
    ordinary = [(voice, parts[0]) for voice, parts in said if len(parts) == 1 and families_of(parts) == {ORDINARY}]
    special = [(voice, parts[0]) for voice, parts in said if len(parts) == 1 and families_of(parts) == {PAYOUT}]
    for voice, part in ordinary:
        for other, its_part in special:
            if voice.stated.sender != other.stated.sender and same_figures(part, its_part):
                readings = [(voice.name, phrase_of([part])), (other.name, phrase_of([its_part]))]
                yield Conflict("This may be one payment under two names. If so, keep only one of them.", readings)
                return


def _two_payments_of_one_amount(said: _Said) -> Iterator[Conflict]:
    """Warns where two references of one sender were joined into one payment, as both may be meant to be paid."""
    for (voice, parts), (other, its_parts) in combinations(said, 2):
        if (voice.is_accepted and other.is_accepted) or not are_two_events(voice.stated, other.stated):
            continue
        for part, twin in product(parts, its_parts):
            if family_of(part) in (ORDINARY, PAYOUT) and part["kind"] == twin["kind"] and same_figures(part, twin):
                message = (
                    "One sender gives the same amount under two references, and it is counted once. "
                    "If these are two payments, enter their sum."
                )
                yield Conflict(message, [(voice.name, phrase_of([part])), (other.name, phrase_of([twin]))])
