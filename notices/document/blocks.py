"""The pieces that a notice's sections are made of."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.utils.translation import gettext as _

from events.models.records import (
    ContractSummary,
)
from events.results.wording import number

from ..models.content import (
    Block,
    Column,
    Content,
    FiguresBlock,
    Gist,
    LadderBlock,
    PaymentKind,
    PaymentsBlock,
    Section,
    TableBlock,
    TextBlock,
)

GIST_ROWS = 24


def section(title: str, blocks: Iterable[Block | None]) -> Section:
    return {"title": title, "blocks": [block for block in blocks if block]}


def text(*sentences: str, lead: str = "") -> TextBlock:
    """A paragraph, perhaps opened by a word or two in bold."""
    return {"type": "text", "lead": lead, "text": " ".join(filter(None, sentences))}


def figures(*pairs: tuple[str, str]) -> FiguresBlock:
    """The few figures that a reader looks for first."""
    return {"type": "figures", "rows": [list(pair) for pair in pairs]}


def columns(words: Sequence[str], numbers: Sequence[str] = (), after: Sequence[str] = ()) -> list[Column]:
    labels = [(label, False) for label in words] + [(label, True) for label in numbers]
    labels += [(label, False) for label in after]
    return [{"label": label, "numeric": numeric} for label, numeric in labels]


def table(heads: list[Column], rows: Iterable[Sequence[str]], caption: str = "") -> TableBlock | None:
    body = [list(row) for row in rows]
    return {"type": "table", "caption": caption, "columns": heads, "rows": body} if body else None


def ladders(code: str, labels: Sequence[str], strikes: Iterable[Sequence[Any]], currency: str) -> Iterator[LadderBlock]:
    """Pairs of strikes, each with whether it is flexible. Those have more decimals, and get a ladder of their own."""
    rows = list(strikes)
    for flex, name in ((False, code), (True, _("{code}, flexible series").format(code=code))):
        if pairs := [[number(left), number(right)] for left, right, is_flex in rows if is_flex == flex]:
            yield {"type": "ladder", "caption": f"{name} ({currency})", "labels": list(labels), "pairs": pairs}


def payments(source: PaymentKind, contract: ContractSummary, numbers: Sequence[str], currency: str) -> PaymentsBlock:
    """A row for each series of a contract. There can be tens of thousands, so `layout` reads them from `source`."""
    return {
        "type": source,
        "contract": contract["id"],
        "caption": _("{code}, in {currency} per contract").format(code=contract["code"], currency=currency),
        "columns": columns([_("Expiry"), _("Type")], numbers, [_("Paid by")]),
        "words": {"C": _("Call"), "P": _("Put"), "flex": _("flex"), "holder": _("holder"), "writer": _("writer")},
    }


def paragraphs(content: Content) -> Iterator[str]:
    """The notice's words without its tables, to compare one revision with another."""
    yield from (content["company"], content["action"], content["lead"])
    for label, value in (*content["head"], *content["contacts"]):
        yield f"{label}: {value}"
    for part in content["sections"]:
        yield from (block["text"] for block in part["blocks"] if block["type"] == "text")
    yield from (*content["closing"], content["disclaimer"])


def gist(content: Content) -> Gist:
    """The lead, and the sections as far as the one with the formula, without their long tables."""
    sections = content["sections"]
    with_formula = [
        place for place, part in enumerate(sections) if any(block["type"] == "formula" for block in part["blocks"])
    ]
    shown = sections[: with_formula[0] + 1] if with_formula else sections[:2]
    return {
        "lead": content["lead"],
        "sections": [section(part["title"], [block for block in part["blocks"] if _is_short(block)]) for part in shown],
    }


def _is_short(block: Block) -> bool:
    if block["type"] == "table" or block["type"] == "figures":
        return len(block["rows"]) <= GIST_ROWS
    return block["type"] in ("text", "formula")
