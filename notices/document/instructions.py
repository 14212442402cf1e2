"""What the market does around the ex date: orders, block trades, new series and new contracts."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from contracts.models import Market
from events.instructions.required import ending_with
from events.instructions.successors import empty_expiries, may_get_successor, succeeded
from events.models.records import (
    ContractSummary,
)
from events.results.wording import day, joined, number

from ..models.content import Block, Section
from . import remainder
from .blocks import section, text
from .brief import Brief


def trading_section(brief: Brief) -> Section:
    blocks = [*_orders(brief)] if brief.adjusted or brief.baskets else []
    blocks += [*_options(brief), *_futures(brief), *remainder.paragraphs(brief), *_plain_again(brief), *_end(brief)]
    return section(_("End of trading") if brief.ended else _("Orders and new contracts"), blocks)


def _end(brief: Brief) -> Iterator[Block]:
    if brief.request.method.ends_contracts and (ended := ending_with(brief.market_event)):
        sentence = _(
            "Trading in {codes} ends at the close on {date}. All orders are then cancelled, no series can be "
            "exercised afterwards, and the contracts are delisted."
        )
        yield text(sentence.format(codes=joined(contract.code for contract in ended), date=brief.days.settlement_day))
        yield from () if brief.baskets else _block_trades(brief)


def _plain_again(brief: Brief) -> Iterator[Block]:
    eligible = {contract.pk for contract in may_get_successor(brief.market_event)} if brief.baskets else set()
    sentence = _(
        "Open positions stay in {code}, which gets no new expiries. A new contract ({new}) on the share alone, "
        "with the standard lot of {lot}, starts on {date}."
    )
    for contract in (candidate for candidate in brief.baskets if candidate["id"] in eligible):
        facts = {"new": _new_code(brief, contract), "lot": number(contract["standard_lot"]), "date": brief.days.ex_date}
        yield text(sentence.format(code=contract["code"], **facts), lead=contract["code"] + ".")


def _orders(brief: Brief) -> Iterator[Block]:
    dates = {"date": brief.days.settlement_day, "ex_date": brief.days.ex_date}
    if brief.rules.deletes_quotes:
        orders = _(
            "All orders and quotes in the adjusted contracts are deleted after the close on {date}. "
            "They can be entered again from {ex_date}."
        )
    else:
        orders = _(
            "All orders in the adjusted contracts are cancelled after the close on {date} and lose their "
            "priority. New orders are accepted from {ex_date}."
        )
    yield text(orders.format(**dates), lead=_("Orders."))
    yield from _block_trades(brief)


def _block_trades(brief: Brief) -> Iterator[Block]:
    if brief.market.block_trade_cutoff:
        cutoff = _("On {date}, block trades are accepted only until order-book trading ends.")
        yield text(cutoff.format(date=brief.days.settlement_day), lead=_("Block trades."))


def _options(brief: Brief) -> Iterator[Block]:
    if not brief.options:
        return
    if brief.rules.lists_standard_series:
        lots = joined(f"{contract['code']}: {number(contract['standard_lot'])}" for contract in brief.options)
        sentence = _(
            "From {date}, new series at version 0 and the standard lot ({lots}) trade beside the adjusted ones."
        )
        yield text(sentence.format(date=brief.days.ex_date, lots=lots), lead=_("Options."))
    elif whole := [contract for contract in brief.options if contract not in remainder.concerned(brief)]:
        yield text(_same_code(whole), lead=_("Options."))


def _futures(brief: Brief) -> Iterator[Block]:
    policy = brief.market.futures
    if brief.adjustment:
        followed = succeeded(brief.market_event, brief.futures)
    else:
        eligible = {contract.pk for contract in may_get_successor(brief.market_event)}
        followed = [contract for contract in brief.futures if contract["id"] in eligible]
    split = remainder.concerned(brief)
    followed = [contract for contract in followed if contract not in split]
    if others := [contract for contract in brief.futures if contract not in (*followed, *split)]:
        yield text(_same_code(others), lead=_("Futures."))
    describe = _successor if policy == Market.Futures.SUCCESSOR else _new_contract
    for contract in followed:
        yield text(*describe(brief, contract), lead=contract["code"] + ".")


def _same_code(contracts: list[ContractSummary]) -> str:
    codes = joined(contract["code"] for contract in contracts)
    return _("Trading in {codes} carries on with no change of code, and no new contract is introduced.").format(
        codes=codes
    )


def _new_code(brief: Brief, contract: ContractSummary) -> str:
    succession = brief.successions.get(contract["id"])
    return succession.code if succession else _("code to be announced")


def _new_contract(brief: Brief, contract: ContractSummary) -> list[str]:
    if brief.adjustment:
        sentence = _("A new contract ({new}) with the standard lot of {lot} starts on {date}.")
    elif brief.market.futures == Market.Futures.NEW_IF_ABOVE:
        sentence = _(
            "If the adjusted lot exceeds {lot}, a new contract ({new}) with that standard lot starts on {date}."
        )
    else:
        sentence = _(
            "If the adjusted lot is not {lot}, a new contract ({new}) with that standard lot starts on {date}."
        )
    figures = {"new": _new_code(brief, contract), "lot": number(contract["standard_lot"])}
    return [
        sentence.format(date=brief.days.ex_date, **figures),
        _("Open positions stay in {code}.").format(code=contract["code"]),
    ]


def _successor(brief: Brief, contract: ContractSummary) -> list[str]:
    succession = brief.successions.get(contract["id"])
    figures = {"code": contract["code"], "new": _new_code(brief, contract), "lot": number(contract["standard_lot"])}
    if succession and succession.first_day:
        start = _("Its first trading day is {date}.").format(date=day(succession.first_day))
    else:
        start = _("Its first trading day will be announced separately.")
    return [
        _("A successor ({new}) with the standard lot of {lot} will be listed.").format(**figures),
        start,
        _("{code} gets no new expiries, and is retired once the successor trades and no position is left.").format(
            **figures
        ),
        _suspended(brief, contract),
    ]


def _suspended(brief: Brief, contract: ContractSummary) -> str:
    if not brief.adjustment:
        return _("Its expiries without open interest are suspended.")
    empty = empty_expiries(contract)
    sentence = _("Suspended for lack of open interest: {expiries}.")
    return sentence.format(expiries=joined(map(day, empty))) if empty else ""
