"""The terms of offers, mergers, delistings and liquidations."""

from dataclasses import replace

from .draft import Draft
from .facts import Fact, Money, Option, Ratio, values_of
from .options import (
    cash_beside_shares,
    cash_received,
    credited_isins,
    open_options,
    price_paid,
    proceeds,
    ratios,
    takes_the_old_shares,
)

_CHOICE = "Holders can choose between different terms. Which does the market apply?"


def offer(draft: Draft) -> None:
    options = [option for option in open_options(draft) if _gives_shares(draft, option) or _gives_cash(draft, option)]
    with_shares = [option for option in options if _gives_shares(draft, option)]
    if not options:
        draft.ask("terms", "The message does not say what holders are offered.")
    elif not with_shares:
        draft.begin_part("cash_offer")
        draft.put_money("price", _cash(draft, options))
    elif len(with_shares) < len(options):
        draft.ask("terms", _CHOICE, [Fact(_described(draft, option), option.origin) for option in options])
    else:
        _share_exchange(draft, options)


def delisting(draft: Draft) -> None:
    draft.begin_part("delisting")


def liquidation(draft: Draft) -> None:
    options = open_options(draft)
    draft.begin_part("liquidation")
    draft.put_money("price", _cash(draft, options))
    if any(option.credits for option in options):
        draft.ask("", "Holders also receive securities. Add their value to the proceeds.")


def _share_exchange(draft: Draft, options: list[Option]) -> None:
    isins = [fact for option in options for fact in credited_isins(option)]
    facts = [fact for option in options for fact in _ratios(draft, option)]
    if len(values_of(isins)) > 1:
        stated = [fact for option in options for movement in option.credits for fact in movement.figures.ratios]
        facts = [replace(fact, doubt="More than one security is offered. Which ratio applies?") for fact in stated]
    draft.begin_part("share_exchange")
    draft.put_ratio("shares_after", "shares_before", facts)
    draft.put_isin(isins)
    if any(_gives_cash(draft, option) for option in options):
        amounts = [cash_beside_shares(draft, option) or [Fact(None, option.origin)] for option in options]
        draft.put_money("cash", [fact for facts in amounts for fact in facts])
    if paid := [fact for option in options for fact in price_paid(draft, option)]:
        draft.ask("", "Holders also pay cash, which the terms do not show.", paid)


def _ratios(draft: Draft, option: Option) -> list[Fact[Ratio]]:
    facts = ratios(draft, option, option.credits, lambda figures: figures.ratios)
    is_additional = ratios(draft, option, option.credits, lambda figures: figures.additional)
    if is_additional and not takes_the_old_shares(draft, option):
        doubt = "The ratio is one of additional shares. Do holders give up their old shares, or keep them?"
        return [replace(fact, doubt=doubt) for fact in facts]
    return facts


def _gives_shares(draft: Draft, option: Option) -> bool:
    if option.credits or option.kind in ("SECU", "CASE"):
        return True
    return option.kind != "CASH" and bool(_ratios(draft, option))


def _gives_cash(draft: Draft, option: Option) -> bool:
    return option.kind in ("CASH", "CASE") or bool(cash_received(draft, option, proceeds))


def _cash(draft: Draft, options: list[Option]) -> list[Fact[Money]]:
    """An option without an amount disagrees with one that has an amount."""
    return [
        fact for option in options for fact in cash_received(draft, option, proceeds) or [Fact(None, option.origin)]
    ]


def _described(draft: Draft, option: Option) -> str:
    shares = _ratios(draft, option) if _gives_shares(draft, option) else []
    figures = [str(fact.value) for fact in shares if fact.value]
    figures += [str(fact.value) for fact in cash_received(draft, option, proceeds) if fact.value]
    return (" and ".join(dict.fromkeys(figures)) or option.kind) + (" (the default)" if option.is_default else "")
