"""A stated event in words, fact by fact, so that two can be laid side by side. Any figure may be missing."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from contracts.reference.notation import long_date, plain

from ..calculation.terms import KINDS
from ..calculation.terms_format import PartJson
from .reading import StatedEvent

# For each kind, the figure for what the holder gets and the one for what the holder had.
_RESHAPED = ("shares_after", "shares_before")
RATIOS = {
    **dict.fromkeys(("split", "consolidation", "share_exchange"), _RESHAPED),
    **dict.fromkeys(("bonus_issue", "rights_issue"), ("new_shares", "per_held")),
    **dict.fromkeys(("spin_off", "distribution_in_kind"), ("shares", "per_held")),
}
AMOUNTS = {
    "amount": "{}",
    "price": "at {}",
    "subscription_price": "at {}",
    "cash": "plus {} in cash",
    "dividend_disadvantage": "with a dividend disadvantage of {}",
}
NOT_STATED = "not stated"


def label_of(part: PartJson) -> str:
    return KINDS[part["kind"]].label if part.get("kind") in KINDS else "Payment of an unknown kind"


def figures_in(part: PartJson) -> str:
    """Such as "2 for every 7 held, at EUR 58.00"."""
    words = []
    gets, had = (part.get(name) for name in RATIOS.get(part["kind"], ("", "")))
    if gets and had:
        gets, had = plain(Decimal(gets)), plain(Decimal(had))
        words.append(f"{had} old into {gets} new" if "shares_after" in part else f"{gets} for every {had} held")
    for name, pattern in AMOUNTS.items():
        if part.get(name) is not None:
            words.append(pattern.format(f"{part.get('currency') or ''} {plain(Decimal(part[name]), 2)}".strip()))
    if part.get("ratio"):
        words.append(part["ratio"])
    if part.get("per") == "new_share":
        words.append("per new share")
    if part.get("isin"):
        words.append(f"in {part['isin']}")
    return ", ".join(words)


def phrase_of(parts: Iterable[PartJson]) -> str:
    """Such as "special dividend (EUR 1.50) and share split (1 old into 2 new)"."""
    labels = ((label_of(part), figures_in(part)) for part in parts)
    return " and ".join(label[0].lower() + label[1:] + (f" ({text})" if text else "") for label, text in labels)


def facts_of(stated: StatedEvent) -> dict[str, str]:
    facts: dict[str, str] = {}
    for part in stated.terms or ():
        label, figures = label_of(part), figures_in(part) or ("yes" if len(part) == 1 else "no figure stated")
        facts[label] = f"{facts[label]}; {figures}" if label in facts else figures
    others = {
        "Ex date": stated.ex_date and long_date(stated.ex_date),
        "Effective date": stated.effective_date and long_date(stated.effective_date),
        "New name": stated.new_name,
        "New ISIN": stated.new_isin,
        "Narrative": stated.narrative,
    }
    return facts | {label: value for label, value in others.items() if value}


class ChangedFact(NamedTuple):
    what: str
    old: str
    new: str


def changed_facts(old: StatedEvent, new: StatedEvent) -> list[ChangedFact]:
    before, after = facts_of(old), facts_of(new)
    return [
        ChangedFact(label, before.get(label, NOT_STATED), after.get(label, NOT_STATED))
        for label in {**after, **before}
        if before.get(label) != after.get(label)
    ]
