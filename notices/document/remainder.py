"""What a notice says about remainder classes, which take the part of a lot above the standard one."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from contracts.reference.notation import plain
from events.inputs.remainder_classes import split_contracts
from events.models.records import ContractSummary, LotChange
from events.results.wording import joined, number

from ..models.content import Block
from .blocks import text
from .brief import Brief


def concerned(brief: Brief) -> list[ContractSummary]:
    """The contracts that are split. Before the ratio is known, those that may be."""
    if brief.adjustment:
        return split_contracts(brief.adjusted)
    return [contract for contract in brief.adjusted if "remainder_class" in contract]


def undivided_lot(row: LotChange) -> str:
    if "remainder_lot" not in row:
        return row["lot_size"]
    return plain(Decimal(row["lot_size"]) + Decimal(row["remainder_lot"]))


def new_lot(row: LotChange) -> str:
    """Such as "100 + 29"."""
    return " + ".join(number(lot) for lot in (row["lot_size"], row.get("remainder_lot")) if lot)


def lead(brief: Brief) -> str:
    if not (contracts := concerned(brief)):
        return ""
    codes = joined(contract["remainder_class"] for contract in contracts)
    return _("The part above the standard lot goes into {codes}.").format(codes=codes)


def paragraphs(brief: Brief) -> Iterator[Block]:
    contracts = concerned(brief)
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
    yield from withdrawn(brief)


def _split(brief: Brief, contract: ContractSummary) -> str:
    facts = {
        "code": contract["code"],
        "new": contract["remainder_class"] or _("code to be announced"),
        "lot": number(contract["standard_lot"]),
        "date": brief.days.ex_date,
    }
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
    published = split_contracts(brief.replaces.summary["contracts"]) if brief.replaces else []
    kept = {contract["id"] for contract in concerned(brief)} if brief.adjustment else set()
    sentence = _("The remainder class {code} is withdrawn, and the positions that it was given are removed.")
    for contract in published:
        if contract["id"] not in kept:
            yield text(sentence.format(code=contract["remainder_class"]))
