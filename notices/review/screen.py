"""What the approver needs beside the notice: who entered what, and what changed since the last revision."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import NamedTuple, TypedDict

from contracts.models import AuditEntry, ClosingPrice
from contracts.reference.notation import trimmed
from contracts.services import audit
from contracts.services.prices import close_before
from events.calculation.rounding import CENTS
from events.models import Adjustment
from events.results.correction_diff import Replacement, replacements
from events.results.key_figure import key_figure
from events.results.lines import FormattedLine, formatted_lines

from ..document.blocks import paragraphs
from ..models import Revision
from ..models.content import InputRow

CHANGED_LINES_SHOWN = 12


class Input(NamedTuple):
    label: str
    value: str
    hands: list[AuditEntry]  # who entered it: each person's latest audit entry
    link: str = ""
    attachment: str = ""


def inputs_with_authors(rows: list[InputRow], until: datetime | None) -> list[Input]:
    entries = audit.entries_about(subject for row in rows for subject in row["subjects"]).exclude(actor=None)
    known = list(entries.filter(at__lte=until) if until else entries)
    found = []
    for row in rows:
        subjects = set(row["subjects"])
        hands = {entry.actor_id: entry for entry in known if entry.subject in subjects}
        if row["value"] or hands:
            source = row.get("link", ""), row.get("attachment", "")
            found.append(Input(row["label"], row["value"], list(hands.values()), *source))
    return found


class PriceCheck(NamedTuple):
    cum_price: Decimal
    previous: ClosingPrice | None
    previous_price: Decimal | None = None
    percent: Decimal | None = None


def price_check(adjustment: Adjustment) -> PriceCheck | None:
    if not adjustment.inputs["cum_price"]:
        return None
    market_event, price = adjustment.market_event, Decimal(adjustment.inputs["cum_price"])
    previous = close_before(market_event.listing(), market_event.cum_day)
    if previous is None:
        return PriceCheck(price, None)
    move = CENTS.fraction((Fraction(price) / Fraction(previous.price) - 1) * 100)
    return PriceCheck(price, previous, trimmed(previous.price, 2), move)


@dataclass(frozen=True)
class Difference:
    since: int
    values: list[tuple[str, str, str]]
    lines: list[tuple[FormattedLine | None, FormattedLine | None]]
    changed_lines: int
    removed: list[str]
    added: list[str]


def difference(revision: Revision, seen: int | None = None) -> Difference | None:
    """What has changed since the revision that the approver last saw, or else since the previous one."""
    earlier = revision.notice.revisions.filter(number__lt=revision.number)
    previous = earlier.filter(number=seen or 0).first() or earlier.order_by("number").last()
    if previous is None:
        return None
    lines = list(_changed_lines(previous.adjustment, revision.adjustment))
    old_text, new_text = list(paragraphs(previous.content)), list(paragraphs(revision.content))
    return Difference(
        since=previous.number,
        values=list(_changed_values(previous, revision)),
        lines=list(islice(lines, CHANGED_LINES_SHOWN)),
        changed_lines=len(lines),
        removed=[paragraph for paragraph in old_text if paragraph and paragraph not in new_text],
        added=[paragraph for paragraph in new_text if paragraph and paragraph not in old_text],
    )


class ReplacedLines(TypedDict):
    lines: list[Replacement]  # the first few
    changed_lines: int


def replaced_lines(revision: Revision) -> ReplacedLines | None:
    """How a correction or cancellation changes the published figures."""
    if revision.replaces is None:
        return None
    lines = [change for change in replacements(revision.replaces, revision.adjustment) if change.was != change.now]
    return {"lines": lines[:CHANGED_LINES_SHOWN], "changed_lines": len(lines)}


def _changed_values(previous: Revision, revision: Revision) -> Iterator[tuple[str, str, str]]:
    old, new = (_values(version) for version in (previous, revision))
    for label in {**new, **old}:
        if old.get(label) != new.get(label):
            yield label, old.get(label) or "–", new.get(label) or "–"


def _values(revision: Revision) -> dict[str, str]:
    values = {row["label"]: row["value"] for row in revision.inputs}
    figure = revision.adjustment and key_figure(revision.adjustment)
    return {**values, figure.label: figure.value} if figure else values


def _changed_lines(
    old: Adjustment | None, new: Adjustment | None
) -> Iterator[tuple[FormattedLine | None, FormattedLine | None]]:
    if old is None or new is None or old == new:
        return
    before = {line.series_id: line for line in formatted_lines(old)}
    for line in formatted_lines(new):
        if (was := before.pop(line.series_id, None)) != line:
            yield was, line
    yield from ((was, None) for was in before.values())
