"""The shapes of the JSON that a revision stores: what the notice says, its facts and its inputs."""

from typing import Any, Literal, NotRequired, TypedDict

from events.calculation.terms_format import PartJson
from events.models.records import CodedMessage, RequestHead


class TextBlock(TypedDict):
    type: Literal["text"]
    lead: str
    text: str


class FiguresBlock(TypedDict):
    type: Literal["figures"]
    rows: list[list[str]]


class Column(TypedDict):
    label: str
    numeric: bool


class TableBlock(TypedDict):
    type: Literal["table"]
    caption: str
    columns: list[Column]
    rows: list[list[str]]
    # These are added when the table is laid out, and are not stored.
    count: NotRequired[int]
    more: NotRequired[int]
    cells: NotRequired[list[list[tuple[str, bool]]]]


PaymentKind = Literal["equalisation", "equalisation_difference"]


class PaymentsBlock(TypedDict):
    """A table whose rows are read from the adjustment when it is laid out."""

    type: PaymentKind
    contract: int
    caption: str
    columns: list[Column]
    words: dict[str, str]
    paid: NotRequired[int | None]  # the adjustment that differences are taken from, if not the one that is replaced


class LadderBlock(TypedDict):
    type: Literal["ladder"]
    caption: str
    labels: list[str]
    pairs: list[list[str]]
    more: NotRequired[int]


class Piece(TypedDict, total=False):
    """Part of a formula's right-hand side: plain text, or a fraction's top and bottom."""

    text: str
    top: str
    bottom: str


class FormulaLine(TypedDict):
    left: str
    pieces: list[Piece]
    note: str


class FormulaBlock(TypedDict):
    type: Literal["formula"]
    lines: list[FormulaLine]


Block = TextBlock | FiguresBlock | TableBlock | PaymentsBlock | LadderBlock | FormulaBlock


class Section(TypedDict):
    title: str
    blocks: list[Block]


class Gist(TypedDict):
    lead: str
    sections: list[Section]


class Content(TypedDict):
    language: str
    style: str
    operator: str
    market: str
    kind: str
    company: str
    isin: str
    action: str
    new_name: str
    new_isin: str
    ex_date: str
    is_conditional: bool
    is_date_open: NotRequired[bool]
    ex_date_row: NotRequired[str]  # the label of the row of `head` that gives the ex date, if one does
    moved_to: NotRequired[str]  # the new ex date, in a cancellation that moves the event
    takes_effect: bool
    request: RequestHead
    close_outs: dict[str, str]  # by series
    specimen: str
    lead_title: str
    lead: str
    head: list[list[str]]
    sections: list[Section]
    closing: list[str]
    contacts: list[list[str]]
    disclaimer: str
    gist: NotRequired[dict[str, Gist]]  # by language, added once the notice is written in each


class Facts(TypedDict):
    """What members are told of an event. A change to any of these calls for an update."""

    terms: list[PartJson]
    method: str
    rate: str | None
    dividends: list[Any]  # their currency, and the list of them
    valuation_date: str | None
    volatilities: dict[str, list[str]]  # by series: the figure and its source
    ex_date: str | None
    cum_day: str | None
    settlement_day: str | None
    changed_contracts: list[str]
    condition: str
    new_name: str
    new_isin: str
    multiply_positions: bool
    ruled_ordinary: bool
    successors: dict[str, list[str | None]]  # by contract: the new code and its first day


class LinkedWarning(CodedMessage):
    link: NotRequired[str]  # the desk page on which the input is mended


class Check(CodedMessage):
    """One input held against something else. If it has failed, it is also a warning with the same code."""

    label: str
    outcome: str
    series: list[str]
    link: str


class InputRow(TypedDict):
    """An input in words, with the audit subjects that say who entered it."""

    label: str
    value: str
    subjects: list[str]
    link: NotRequired[str]
    attachment: NotRequired[str]  # its SHA-256
