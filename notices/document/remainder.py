"""What a notice says about a class that takes the remainder of a lot that grows, or all of a lot that shrinks."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from contracts.reference.notation import plain
from events.inputs.remainder_classes import moved_contracts, split_contracts, with_a_class
from events.models.records import ContractSummary, LotChange
from events.results.wording import joined, number

from ..models.content import Block
from .blocks import text
from .brief import Brief


def concerned(brief: Brief) -> list[ContractSummary]:
    """The contracts that are split or move. Before the ratio is known, those that may."""
    if brief.adjustment:
        return with_a_class(brief.changed)
    return [contract for contract in brief.changed if "remainder_class" in contract]


def _splitting(brief: Brief) -> list[ContractSummary]:
    if brief.adjustment or brief.rules.has_multiplier:
        return split_contracts(brief.adjusted)
    kinds = {part.kind for part in brief.request.terms}
    return concerned(brief) if kinds - {"consolidation", "ordinary_dividend", "name_change"} else []


def _moving(brief: Brief) -> list[ContractSummary]:
    if brief.adjustment:
        return moved_contracts(brief.changed)
    if brief.rules.has_multiplier:
        return concerned(brief)
    kinds = {part.kind for part in brief.request.terms}
    return concerned(brief) if kinds & {"consolidation", "share_exchange", "given_ratio"} else []


def undivided_lot(row: LotChange) -> str:
    if "remainder_lot" not in row:
        return row["lot_size"]
    return plain(Decimal(row["lot_size"]) + Decimal(row["remainder_lot"]))


def new_lot(row: LotChange) -> str:
    """Such as "100 + 29"."""
    return " + ".join(number(lot) for lot in (row["lot_size"], row.get("remainder_lot")) if lot)


def lead(brief: Brief) -> str:
    if moved := _moving(brief):
        if not all(contract["remainder_class"] for contract in moved):
            return _("The adjusted series and their positions move to a new symbol.")
        codes = joined(contract["remainder_class"] for contract in moved)
        return _("The adjusted series and their positions move to {codes}.").format(codes=codes)
    if not (contracts := _splitting(brief)):
        return ""
    codes = joined(contract["remainder_class"] for contract in contracts)
    return _("The part above the standard lot goes into {codes}.").format(codes=codes)


def paragraphs(brief: Brief) -> Iterator[Block]:
    contracts = _splitting(brief)
    for contract in contracts:
        yield text(_split(brief, contract))
    if contracts:
        yield text(
            _(
                "Its series have the same expiry and the same adjusted strike or reference price, and no new series "
                "are listed in it. Any equalisation and the variation margin of the ex date are calculated on the "
                "undivided lot and paid once, under the existing code."
            ),
            lead=_("Remainder class."),
        )
    for contract in _moving(brief):
        yield text(_move(brief, contract))
    if _moving(brief) and not brief.rules.has_multiplier:
        yield text(
            _(
                "No new series are listed under a new code. Any equalisation and the variation margin of the ex date "
                "are paid under the existing code."
            ),
            lead=_("Moved series."),
        )
    yield from withdrawn(brief)


def _facts(brief: Brief, contract: ContractSummary) -> dict[str, str]:
    return {
        "code": contract["code"],
        "new": contract["remainder_class"] or _("code to be announced"),
        "lot": number(contract["standard_lot"]),
        "date": brief.days.ex_date,
    }


def _move(brief: Brief, contract: ContractSummary) -> str:
    if brief.rules.has_multiplier:
        sentence = _(
            "On {date}, the adjusted series of {code} and all their positions move to a new symbol ({new}). "
            "{code} is listed afresh, with a multiplier of {lot} and a deliverable of {lot} shares."
        )
    elif brief.adjustment:
        sentence = _(
            "On {date}, the adjusted series of {code} and all their positions move to the new code {new}. "
            "{code} is listed afresh with the standard lot of {lot}."
        )
    else:
        sentence = _(
            "If the lot falls below {lot}, the adjusted series of {code} and all their positions move to a new code "
            "({new}) on {date}. {code} is then listed afresh with a lot of {lot}."
        )
    return sentence.format(**_facts(brief, contract))


def _split(brief: Brief, contract: ContractSummary) -> str:
    facts = _facts(brief, contract)
    if not brief.adjustment:
        return _(
            "If the lot grows past {lot}, {code} keeps its code and a lot of {lot}. From {date}, each long or short "
            "contract then comes with one contract of a remainder class ({new}) for the rest."
        ).format(**facts)
    rests = dict.fromkeys(number(row["remainder_lot"]) for row in contract["lots"] if "remainder_lot" in row)
    return _(
        "{code} keeps its code and a lot of {lot}. From {date}, each long or short contract whose lot is split comes "
        "with one contract of the remainder class {new}, which has a lot of {rest}."
    ).format(rest=" / ".join(rests), **facts)


def withdrawn(brief: Brief) -> Iterator[Block]:
    """The classes that a correction or cancellation takes back."""
    published = brief.replaces.summary["contracts"] if brief.replaces else []
    was_split = _("The remainder class {code} is withdrawn, and the positions that it was given are removed.")
    was_moved = _("The move to {code} is reversed: its series and their positions return to {old}.")
    for chosen, sentence in ((split_contracts, was_split), (moved_contracts, was_moved)):
        kept = {contract["id"] for contract in chosen(brief.changed)} if brief.adjustment else set()
        for contract in chosen(published):
            if contract["id"] not in kept:
                yield text(sentence.format(code=contract["remainder_class"], old=contract["code"]))
