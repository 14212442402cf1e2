"""Holding what a source states against an event, by value. What the source leaves out is no difference."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from math import prod

from contracts.reference.notation import long_date

from ..calculation.currency import SUBUNITS, main_unit
from ..calculation.terms_format import PartJson
from .facts import AMOUNTS, RATIOS, phrase_of
from .reading import StatedEvent

ORDINARY, PAYOUT, SHARES, IN_KIND = "ordinary_dividend", "payout", "shares", "in_kind"
# A family is the kinds that do the same to a holder. Sources and desks often use different names within one.
_FAMILIES = {
    **dict.fromkeys(("special_dividend", "capital_return"), PAYOUT),
    **dict.fromkeys(("split", "consolidation", "bonus_issue"), SHARES),
    **dict.fromkeys(("spin_off", "distribution_in_kind"), IN_KIND),
}
_ENDINGS = {"cash_offer", "share_exchange", "liquidation"}
# A message may write a third as 0,333333. A figure with this many decimals is taken to be rounded.
ROUNDED_FROM = 4
_LEGAL_FORMS = frozenset(("ab", "ag", "asa", "inc", "kgaa", "limited", "ltd", "nv", "oyj", "plc", "sa", "se", "spa"))


def family_of(part: PartJson) -> str:
    kind: str = part["kind"]
    return _FAMILIES.get(kind, kind)


def families_of(parts: Iterable[PartJson] | None) -> set[str]:
    return {family_of(part) for part in parts or ()}


def bare_name(name: str) -> str:
    """A company's name without its capitals, punctuation and legal form."""
    words = re.findall(r"\w+", name.casefold().replace(".", ""))
    return " ".join(word for word in words if word not in _LEGAL_FORMS)


def is_kind_open(stated: StatedEvent, place: int) -> bool:
    """Whether the reader could not tell an ordinary payment from a special one."""
    return any(question.key == f"terms[{place}].kind" for question in stated.questions)


def _ratio(part: PartJson) -> tuple[Fraction, Fraction] | None:
    """Shares received for one held, and by how much rounding may have moved that."""
    gets, had = (part.get(name) for name in RATIOS.get(part["kind"], ("", "")))
    if not (gets and had and Fraction(had)):
        return None
    ratio, slack = Fraction(gets) / Fraction(had), Fraction(0)
    for figure in map(Decimal, (gets, had)):
        if (decimals := -int(figure.normalize().as_tuple().exponent)) >= ROUNDED_FROM:
            slack += ratio / Fraction(figure) / 10**decimals
    return ratio + (part["kind"] == "bonus_issue"), slack


def _in_main_unit(amount: Fraction, currency: str) -> Fraction:
    return amount / Fraction(SUBUNITS[currency][1]) if currency in SUBUNITS else amount


def _same_money(one: Fraction, its_currency: str | None, other: Fraction, currency: str | None) -> bool | None:
    if not (its_currency and currency):
        return one == other
    if main_unit(its_currency) != main_unit(currency):
        return False if one == other else None  # the very same figure was not converted, but mislabelled
    return _in_main_unit(one, its_currency) == _in_main_unit(other, currency)


def _verdicts(said: PartJson, other: PartJson, shares_per_old: Fraction) -> Iterator[bool | None]:
    if (own := _ratio(said)) and (theirs := _ratio(other)):
        yield own[0] == theirs[0] or abs(own[0] - theirs[0]) < own[1]
    if said.get("isin") and other.get("isin"):
        yield said["isin"] == other["isin"]
    for name in AMOUNTS:
        # The price of a share that is distributed is the desk's own input, and changes every day.
        if said.get(name) is None or other.get(name) is None or (name, family_of(said)) == ("price", IN_KIND):
            continue
        one, another = Fraction(said[name]), Fraction(other[name])
        if not said.get("per") and _same_money(one, said.get("currency"), another, other.get("currency")):
            yield True
            continue
        one *= shares_per_old if said.get("per") == "new_share" else 1
        another *= shares_per_old if other.get("per") == "new_share" else 1
        yield _same_money(one, said.get("currency"), another, other.get("currency"))


def same_figures(said: PartJson, other: PartJson, shares_per_old: Fraction = Fraction(1)) -> bool | None:
    """None if the two have no figure in common, or only amounts in different currencies."""
    verdicts = list(_verdicts(said, other, shares_per_old))
    if False in verdicts:
        return False
    return True if verdicts and all(verdicts) else None


def shares_per_old(parts: Iterable[PartJson]) -> Fraction:
    ratios = (_ratio(part) for part in parts if family_of(part) == SHARES)
    return prod((ratio[0] for ratio in ratios if ratio), start=Fraction(1))


def _total(parts: Sequence[PartJson], per_old: Fraction) -> tuple[str, Fraction] | None:
    """The parts' unit and total, since one source may give as a sum what another gives in pieces."""
    if parts and families_of(parts) == {SHARES}:
        return (SHARES, shares_per_old(parts)) if all(map(_ratio, parts)) else None
    currencies = {main_unit(part.get("currency") or "") for part in parts}
    if len(currencies) != 1 or any(part.get("amount") is None for part in parts):
        return None
    amounts = (
        _in_main_unit(Fraction(part["amount"]), part.get("currency") or "")
        * (per_old if part.get("per") == "new_share" else 1)
        for part in parts
    )
    return currencies.pop(), sum(amounts, Fraction(0))


def same_total(said: Sequence[PartJson], entered: Sequence[PartJson], per_old: Fraction) -> bool:
    return (total := _total(said, per_old)) is not None and total == _total(entered, per_old)


@dataclass
class Comparison:
    agreed: list[str] = field(default_factory=list)  # such as "the ex date"
    differences: list[str] = field(default_factory=list)  # each follows the source's name
    unchecked: list[str] = field(default_factory=list)


def companions_of(stated: StatedEvent, others: Iterable[StatedEvent]) -> list[PartJson]:
    """The parts that its sender gives under other references. They are other payments, even of the same amount."""
    apart = (other for other in others if other.reference not in (None, stated.reference))
    return [part for other in apart if stated.reference and other.sender == stated.sender for part in other.terms or ()]


def compare(stated: StatedEvent, event: StatedEvent, companions: Sequence[PartJson] = ()) -> Comparison:
    """`event` is the desk's, with a currency on every amount."""
    found = Comparison()
    _compare_terms(stated, event.terms or [], companions, found)
    if stated.ex_date and stated.ex_date == event.ex_date:
        found.agreed.append("the ex date")
    elif stated.ex_date and (event.ex_date or not families_of(event.terms) & _ENDINGS):
        own = long_date(event.ex_date) if event.ex_date else "none"
        found.differences.append(f"gives the ex date as {long_date(stated.ex_date)}, but the event has {own}")
    names = (("name", stated.new_name, event.new_name), ("ISIN", stated.new_isin, event.new_isin))
    for what, said, entered in names:
        if said and bare_name(said) == bare_name(entered or ""):
            found.agreed.append(f"the new {what}")
        elif said:
            found.differences.append(f"gives the new {what} as {said}, but the event has {entered or 'none'}")
    return found


def with_kinds_settled(
    stated: StatedEvent, others: Sequence[PartJson], companions: Sequence[PartJson]
) -> list[PartJson]:
    """Where the source leaves open what kind a payment is, it takes the kind of an equal one among the others."""
    parts, own = [], stated.terms or []
    for place, part in enumerate(own):
        taken = {one["kind"] for one in (*companions, *own)} - {part["kind"]}
        payments = [other for other in others if family_of(other) in (ORDINARY, PAYOUT) and other["kind"] not in taken]
        equal = [other["kind"] for other in payments if same_figures(part, other)]
        is_settled = is_kind_open(stated, place) and equal and part["kind"] not in equal
        parts.append({**part, "kind": equal[0]} if is_settled else part)
    return parts


def _compare_terms(
    stated: StatedEvent, terms: list[PartJson], companions: Sequence[PartJson], found: Comparison
) -> None:
    parts, present, per_old = with_kinds_settled(stated, terms, companions), families_of(terms), shares_per_old(terms)
    kinds = {part["kind"] for part in parts}
    for family in dict.fromkeys(map(family_of, parts)):
        said = [part for part in parts if family_of(part) == family]
        # A payment that the event has under a companion's name cannot serve for this one too.
        beside = [part for part in companions if family_of(part) == family == PAYOUT and part["kind"] not in kinds]
        entered = [part for part in terms if family_of(part) == family]
        if _is_beside_the_point(family, present):
            continue
        free = [part for part in entered if part["kind"] not in {one["kind"] for one in beside}]
        adds_up = same_total([*said, *beside], entered, per_old) or same_total(said, free, per_old)
        # The desk may have added up what one sender pays under several references.
        alike = [part for part in companions if family_of(part) == family and family in (ORDINARY, PAYOUT)]
        adds_up = adds_up or same_total([*said, *alike], entered, per_old)
        verdict = adds_up or _each_has_its_like(said, free, per_old)
        if "given_ratio" in present or verdict is None:
            found.unchecked.append(f"the {phrase_of(said)}")
        elif verdict:
            found.agreed.append(f"the {phrase_of(said)}")
        else:
            own = phrase_of(entered) if entered else f"only {phrase_of(terms)}"
            found.differences.append(f"gives {phrase_of(said)}, but the event has {own}")


def _is_beside_the_point(family: str, present: set[str]) -> bool:
    """Whether a source's parts of this family need no comparing, given the families that the event has."""
    if family == "name_change":  # the name itself is compared
        return True
    if family == ORDINARY:  # it moves the ratio only beside something else that is taken off the price
        return not present & {ORDINARY, PAYOUT, IN_KIND, "rights_issue"}
    return family == "delisting" and bool(present & _ENDINGS)


def _each_has_its_like(said: list[PartJson], entered: list[PartJson], per_old: Fraction) -> bool | None:
    """Whether each stated part has an entered one with the same figures. None if some cannot be compared."""
    left, outcome = list(entered), True
    for part in said:
        # An optional amount that is missing means zero in the desk's event, but unknown in a source.
        verdicts = [same_figures(part, {"cash": "0", "dividend_disadvantage": "0"} | one, per_old) for one in left]
        if True not in verdicts and None not in verdicts:
            return False
        outcome = outcome and True in verdicts
        del left[verdicts.index(True if True in verdicts else None)]
    return outcome or None
