"""Under rules that keep a multiplier apart: what one contract delivers, and under which symbol."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from events.calculation.baskets import quantity
from events.calculation.series import BASKET
from events.calculation.terms import Method
from events.models.records import Basket, ContractSummary, LotChange
from events.results.wording import delivery_phrase, joined, number

from ..models.content import Block, Section
from . import remainder
from .blocks import columns, section, table, text
from .brief import Brief


def lead(brief: Brief) -> str:
    """For the notice's opening. It speaks of a contract that was listed as a standard one, if there is one."""
    rows = sorted(_rows(brief), key=lambda pair: "is_adjusted_class" in pair[0])
    if not (brief.rules.has_multiplier and rows):
        return ""
    delivers = _("One contract then delivers {delivery}.").format(delivery=_delivery(brief, *rows[0]))
    return f"{delivers} " + (remainder.lead(brief) or _("The symbol stays."))


def section_for(brief: Brief) -> Section:
    return section(_("Symbols and deliverables"), _blocks(brief))


def margin_rule(brief: Brief, futures: Sequence[ContractSummary]) -> str:
    return _(
        "{codes}: the settlement price of {date} stays as it is, and variation margin on {ex_date} is measured from it."
    ).format(
        codes=joined(contract["code"] for contract in futures),
        date=brief.days.settlement_day,
        ex_date=brief.days.ex_date,
    )


def _rows(brief: Brief) -> list[tuple[ContractSummary, LotChange]]:
    return [(contract, row) for contract in brief.changed for row in contract.get("lots", ())]


def _blocks(brief: Brief) -> Iterator[Block | None]:
    rows, moving = _rows(brief), remainder.concerned(brief)
    multiplies = any(row["position_factor"] > 1 for _contract, row in rows)
    cells = (
        [
            contract["code"],
            (contract["remainder_class"] or _("To be announced")) if contract in moving else contract["code"],
            _multiplier(row),
            *([f"× {row['position_factor']}"] if multiplies else []),
            _delivery(brief, contract, row),
        ]
        for contract, row in rows
    )
    numbers = [_("Multiplier"), *([_("Positions")] if multiplies else [])]
    heads = columns([_("Old symbol"), _("New symbol")], numbers, [_("One contract delivers")])
    yield table(heads, cells)
    if rows:
        yield text(_("The multiplier is what a strike or a premium is multiplied by."))
    if brief.baskets and brief.request.method is not Method.DELIVERABLE:
        sentence = _("{codes}: strikes and the multiplier stay, and only the deliverable changes.")
        yield text(sentence.format(codes=joined(contract["code"] for contract in brief.baskets)))
    if any(_has_fraction(brief, contract, row) for contract, row in rows):
        rule = _(
            "The fraction of a share is paid in cash. The clearing house fixes that amount once, at a price from after "
            "the ex date, and announces it separately. Until then, settlement of the cash is delayed."
        )
        yield text(rule, lead=_("Cash in lieu."))


def _multiplier(row: LotChange) -> str:
    old, new = number(row["old_lot_size"]), number(row["lot_size"])
    return old if old == new else f"{old} → {new}"


def _basket(brief: Brief, contract: ContractSummary) -> Basket:
    if contract["outcome"] == BASKET and contract["basket"]:
        return contract["basket"]
    return {"shares": [{**contract["share"], "weight": "1"}], "cash": "0"}


def _delivery(brief: Brief, contract: ContractSummary, row: LotChange) -> str:
    return delivery_phrase(_basket(brief, contract), Decimal(row["lot_size"]), brief.request.currency)


def _has_fraction(brief: Brief, contract: ContractSummary, row: LotChange) -> bool:
    shares = _basket(brief, contract)["shares"]
    return any(quantity(Decimal(share["weight"]), Decimal(row["lot_size"])) % 1 for share in shares)
