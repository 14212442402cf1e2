"""What one option gives for a share. Its movements add up, and what is stated above them must agree with them."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import reduce

from .draft import Draft
from .facts import Fact, Figures, Money, Movement, Option, Ratio, T, values_of

# Each set divides a dividend in its own way, so rates from two of them may overlap.
_COMPONENTS = (
    {"TXBL", "TXFR", "TXDF"},
    {"FLFR", "UNFR", "CDFI"},
    {"INCO", "CAPO", "INTR", "LTCG", "STCG", "REES", "SOIC"},
)
_REPEATED = "Two movements have the same figure. Do they add up, or does one repeat the other?"
_IN_PARTS = "The message states several amounts. They may be parts of one payment, or the same payment stated twice."
# To do nothing, to trade the rights, or to ask for more than one is entitled to.
_BESIDE_THE_TERMS = {"NOAC", "LAPS", "SLLE", "BUYA", "OVER", "ABST", "CONN", "CONY", "MKDW", "MKUP"}


def open_options(draft: Draft) -> list[Option]:
    """The options that state terms. If there is none, an empty one, through which the event's own figures are read."""
    found = [option for option in draft.message.options if option.kind not in _BESIDE_THE_TERMS]
    return found or [Option("", (draft.code or draft.message.function).origin)]


def gross(figures: Figures) -> list[Fact[Money]]:
    return figures.gross


def proceeds(figures: Figures) -> list[Fact[Money]]:
    return figures.price_received + figures.gross


def cash_received(draft: Draft, option: Option, pick: Callable[[Figures], list[Fact[Money]]]) -> list[Fact[Money]]:
    """Every reading of the amount per share."""
    paid = [_whole(draft, pick(movement.figures)) for movement in option.cash if not movement.is_debit]
    above = [*(movement.figures for movement in option.securities), option.figures]
    stated = _added(draft, paid, _sum_of_money) + [fact for place in above for fact in _whole(draft, pick(place))]
    overall = [fact for place in draft.message.figures for fact in _whole(draft, pick(place))]
    return stated + overall


def cash_beside_shares(draft: Draft, option: Option) -> list[Fact[Money]]:
    """In an option of shares alone, a price that no cash movement pays may be what those shares are worth."""
    facts = cash_received(draft, option, proceeds)
    if option.kind == "CASE" or any(not movement.is_debit for movement in option.cash):
        return facts
    return [replace(fact, doubt="Is this cash on top of the shares, or what they are worth?") for fact in facts]


def price_paid(draft: Draft, option: Option) -> list[Fact[Money]]:
    places = [*(movement.figures for movement in option.cash + option.securities), option.figures]
    return [fact for place in places + draft.message.figures for fact in place.price_paid]


def ratios(
    draft: Draft, option: Option, credits_: list[Movement], pick: Callable[[Figures], list[Fact[Ratio]]]
) -> list[Fact[Ratio]]:
    """Every reading of what `credits_` give. Some senders put the ratio beside the shares that are taken away."""
    moved = _added(draft, [pick(movement.figures) for movement in credits_], lambda all_: reduce(Ratio.plus, all_))
    if not any(movement.figures.ratios for movement in credits_):
        moved = [fact for movement in option.debits for fact in pick(movement.figures)]
    return moved + [fact for place in (option.figures, *draft.message.figures) for fact in pick(place)]


def credited_isins(option: Option) -> list[Fact[str]]:
    return [fact for movement in option.credits for fact in movement.isins] or option.isins


def takes_the_old_shares(draft: Draft, option: Option) -> bool:
    return any(movement.isin in values_of(draft.message.isins) for movement in option.debits)


def _sum_of_money(amounts: list[Money]) -> Money | None:
    if len({money.currency for money in amounts}) > 1:
        return None
    total = sum((money.amount for money in amounts), Decimal(0))
    return Money(total, amounts[0].currency, is_indicative=any(money.is_indicative for money in amounts))


def _whole(draft: Draft, facts: list[Fact[Money]]) -> list[Fact[Money]]:
    """The rates of one place, with tax components added up."""
    parts = [fact for fact in facts if fact.value and fact.value.component]
    amounts = [fact.value for fact in parts if fact.value]
    total = _sum_of_money(amounts) if len(amounts) > 1 else None
    if not total:
        return facts
    rest = [fact for fact in facts if not (fact.value and fact.value.component)]
    codes = {money.component for money in amounts}
    if total in values_of(rest):
        return rest
    if len(codes) == len(amounts) and any(codes <= family for family in _COMPONENTS):
        return [*rest, Fact(total, draft.across(parts))]
    return [*facts, Fact(total, draft.across(parts), _IN_PARTS)]


def _added(draft: Draft, movements: list[list[Fact[T]]], add: Callable[[list[T]], T | None]) -> list[Fact[T]]:
    movements = [facts for facts in movements if facts]
    everything = [fact for facts in movements for fact in facts]
    if len(movements) < 2 or any(fact.doubt or fact.value is None for fact in everything):
        return everything
    if any(len(values_of(facts)) > 1 for facts in movements):
        return everything
    values = [value for facts in movements for value in values_of(facts)]
    total = add(values)
    if total is None:
        return everything
    added = Fact(total, draft.across(everything))
    return [everything[0], replace(added, doubt=_REPEATED)] if len(set(values)) < len(values) else [added]
