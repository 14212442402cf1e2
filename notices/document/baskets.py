"""What a notice says of baskets: what one contract delivers, and what that is worth."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from django.utils.translation import gettext as _

from contracts.reference.notation import plain, trimmed
from events.calculation.baskets import basket_cash, quantity
from events.calculation.closing_out import VALUE
from events.calculation.methods import bidder_of
from events.calculation.rounding import CENTS
from events.calculation.series import deliverable
from events.calculation.terms import Method
from events.models.records import (
    Basket,
    ContractSummary,
    basket_of,
)
from events.results.wording import UNKNOWN, day, delivery_phrase, joined, money, number

from ..models.content import Block, Section
from . import story
from .blocks import columns, section, table, text
from .brief import Brief
from .formula import formula, line
from .instructions import trading_section


def lead(brief: Brief) -> str:
    for contract in brief.baskets[:1]:
        lot = Decimal(contract["standard_lot"])
        sentence = _(
            "From {date}, a contract with a lot of {lot} delivers {basket}. Strikes and lots stay as they are."
        )
        delivered = delivery_phrase(basket_of(contract), lot, brief.request.currency)
        return sentence.format(date=brief.days.ex_date, lot=number(lot), basket=delivered)
    return story.nothing_changes(brief)


def spin_off_sections(brief: Brief) -> list[Section]:
    method = text(
        _("The contracts are adjusted by the basket method."),
        story.terms_stay(brief),
        _("The basket below takes the place of the share."),
    )
    return [
        story.event_section(brief),
        section(_("The basket"), [method, *_baskets(brief)] if brief.baskets else []),
        story.left_alone_section(brief),
        trading_section(brief),
    ]


def member_section(brief: Brief) -> Section:
    """For contracts that already deliver a basket with the event's share in it."""
    if not brief.baskets:
        return section(_("Baskets"), [])
    if brief.request.method.ends_contracts:
        rule = _("{codes}: the contracts carry on, and cash takes the place of {company} in the basket.")
    elif bidder_of(brief.request.terms):
        rule = _("{codes}: the bidder's share takes the place of {company} in the basket, at its weight divided by R.")
    else:
        rule = _("{codes}: the weight of {company} in the basket is divided by R.")
    codes = joined(contract["code"] for contract in brief.baskets)
    opening = text(rule.format(codes=codes, company=brief.company.name), story.terms_stay(brief))
    return section(_("Baskets"), [opening, *_baskets(brief)])


def _baskets(brief: Brief) -> Iterator[Block | None]:
    """Contracts with the same basket are named together."""
    alike: dict[str, list[ContractSummary]] = {}
    for contract in brief.baskets:
        if contract.get("basket"):
            alike.setdefault(repr(contract["basket"]), []).append(contract)
    for contracts in alike.values():
        basket, codes = basket_of(contracts[0]), joined(contract["code"] for contract in contracts)
        yield formula([line(_("Basket"), _sum(basket, brief), note=codes)])
        lots = {Decimal(row["lot_size"]) for contract in contracts for row in contract.get("lots", ())}
        for lot in sorted(lots or {Decimal(contract["standard_lot"]) for contract in contracts}):
            yield _one_contract(basket, lot, brief)
        yield _worth(contracts[0], brief)
    if any(basket_of(contracts[0])["shares"] for contracts in alike.values()):
        yield _settlement(brief)
    if brief.request.method is Method.BASKET and any(
        contract["kind"] == "dividend_future" for contract in brief.baskets
    ):
        yield text(
            _("From the ex date, each share's ordinary dividends count at its weight."), lead=_("Dividend futures.")
        )


def _settlement(brief: Brief) -> Block:
    in_cash = [contract["code"] for contract in brief.baskets if contract["settlement"] == "cash"]
    delivery = _(
        "Whole shares are delivered. A fraction is paid in cash, at that share's closing price on the day of exercise."
    )
    cash = _("{codes}: settlement is in cash, on the value of the whole basket.").format(codes=joined(in_cash))
    return text(delivery if len(in_cash) < len(brief.baskets) else "", cash if in_cash else "")


def _sum(basket: Basket, brief: Brief) -> str:
    terms = [f"{number(share['weight'])} × {share['name']}" for share in basket["shares"]]
    if cash := Decimal(basket["cash"]):
        terms.append(money(plain(cash, 2), brief.request.currency))
    return " + ".join(terms)


def _one_contract(basket: Basket, lot: Decimal, brief: Brief) -> Block | None:
    rows = []
    for share in basket["shares"]:
        whole, rest = deliverable(quantity(Decimal(share["weight"]), lot))
        rows.append([share["name"], share["isin"], number(share["weight"]), number(whole), number(plain(rest))])
    if cash := Decimal(basket["cash"]):
        amount = money(basket_cash(cash, lot), brief.request.currency)
        rows.append([_("Cash amount"), UNKNOWN, number(plain(cash, 2)), amount, UNKNOWN])
    caption = _("One contract with a lot of {lot}").format(lot=number(plain(lot)))
    if not brief.adjustment and brief.request.method is not Method.BASKET:
        caption += " (" + _("indicative") + ")"
    heads = columns([_("Share"), _("ISIN")], [_("Weight"), _("Delivered"), _("Fraction paid in cash")])
    return table(heads, rows, caption)


def _worth(contract: ContractSummary, brief: Brief) -> Block | None:
    closes, value = brief.worth[contract["id"]]
    if value is None:
        return text(_("The basket is worth the sum of its parts, with each share at its price."), lead=_("Value."))
    lot, currency = Decimal(contract["standard_lot"]), brief.request.currency
    prices = joined(
        _("{company} at {price} on {date}").format(
            company=close.company.identity_on(close.day).name,
            price=money(trimmed(close.price, 2), currency),
            date=day(close.day),
        )
        for close in closes
        if close
    )
    sentence = _(
        "With {prices}, the basket was worth {value} before the event, or {total} for a lot of {lot}. "
        "The adjustment keeps that value, less any ordinary dividend."
    )
    total = money(CENTS.fraction(value * Fraction(lot)), currency)
    shown = money(plain(VALUE.fraction(value), 2), currency)
    return text(sentence.format(prices=prices, value=shown, total=total, lot=number(lot)), lead=_("Value."))
