"""The terms of splits, consolidations, bonus issues, spin-offs and changes of name."""

from dataclasses import replace

from .draft import Draft
from .facts import Fact, Movement, Option, Ratio, values_of
from .options import (
    cash_beside_shares,
    cash_received,
    credited_isins,
    open_options,
    proceeds,
    ratios,
    takes_the_old_shares,
)

_AGAINST_THE_CODE = (
    "The ratio runs against the kind of event. Has the sender swapped its figures, or used the wrong field?"
)
_TOTAL_OR_ADDITIONAL = "The ratio is not in the field for this kind of event. Does it count the old shares too?"


def split(draft: Draft) -> None:
    facts = []
    for option in _share_options(draft):
        for fact in _new_for_old(draft, option):
            is_backwards = fact.value and fact.value.fraction <= 1
            facts += _doubted(fact, _AGAINST_THE_CODE, _swapped(fact), _total(fact)) if is_backwards else [fact]
        for fact in _additional(draft, option):
            is_misused = fact.value and takes_the_old_shares(draft, option)
            facts += _doubted(fact, _TOTAL_OR_ADDITIONAL, _total(fact)) if is_misused else [_total(fact)]
    _reshape(draft, "split", facts)


def consolidation(draft: Draft) -> None:
    facts = []
    for option in _share_options(draft):
        for fact in _new_for_old(draft, option):
            is_backwards = fact.value and fact.value.fraction >= 1
            facts += _doubted(fact, _AGAINST_THE_CODE, _swapped(fact)) if is_backwards else [fact]
        for fact in _additional(draft, option):
            facts += _doubted(fact, _AGAINST_THE_CODE, _swapped(fact)) if fact.value else [fact]
    _reshape(draft, "consolidation", facts)


def bonus_issue(draft: Draft) -> None:
    facts = []
    options = _share_options(draft)
    for option in options:
        additional = _additional(draft, option)
        facts += additional
        for fact in _new_for_old(draft, option):
            if not fact.value:
                facts.append(fact)
            elif fact.value.fraction <= 1:
                facts += _doubted(fact, _AGAINST_THE_CODE, _swapped(fact))
            elif additional or takes_the_old_shares(draft, option):
                facts.append(_gain(fact))
            else:
                facts += _doubted(fact, _TOTAL_OR_ADDITIONAL, _gain(fact))
    if any(one.value and one.value.fraction != 1 for one in draft.message.rights_per_share):
        facts = [
            replace(fact, doubt="The issue is made through rights. Is the ratio per right or per share?")
            for fact in facts
        ]
    draft.begin_part("bonus_issue")
    draft.put_ratio("new_shares", "per_held", facts)
    if others := _other_isins(draft, options):
        draft.ask("", "The new shares have another ISIN. Check that they are of the same class.", others)
    _mention_cash(draft, options)


def spin_off(draft: Draft) -> None:
    """One part for each company whose shares are given."""
    options = _share_options(draft)
    own = values_of(draft.message.isins)
    by_isin: dict[str | None, dict[int, list[Movement]]] = {}
    for place, option in enumerate(options):
        for movement in option.credits:
            if movement.isin not in own:
                by_isin.setdefault(movement.isin, {}).setdefault(place, []).append(movement)
    if any(len(places) < len(options) for places in by_isin.values()):
        draft.ask("terms", "Holders can choose between different shares. Which apply?", _other_isins(draft, options))
        return
    without_movements: dict[int, list[Movement]] = {place: [] for place in range(len(options))}
    for number, places in enumerate(list(by_isin.values()) or [without_movements]):
        credited = [(options[place], movements) for place, movements in places.items()]
        isins = [fact for _, movements in credited for movement in movements for fact in movement.isins]
        facts = [
            fact for option, movements in credited for fact in ratios(draft, option, movements, lambda one: one.ratios)
        ]
        if len(by_isin) > 1 and not all(one.figures.ratios for _, movements in credited for one in movements):
            facts = [replace(fact, doubt="To which of the companies does this ratio belong?") for fact in facts]
        draft.begin_part("spin_off")
        draft.put_isin(isins if by_isin else _other_isins(draft, options))
        draft.put_ratio("shares", "per_held", facts)
        if not number and (cash := [fact for option in options for fact in cash_beside_shares(draft, option)]):
            draft.put_money("cash", cash)
    if any(takes_the_old_shares(draft, option) for option in options):
        draft.ask("", "The old shares are taken away, which a spin-off does not do. Check what holders are left with.")


def change(draft: Draft) -> None:
    types = draft.message.change_types
    names = [fact for fact in types if fact.value == "NAME"]
    if not names:
        draft.ask("terms", "This change is not one of name. Check whether it concerns the contracts.", types)
        return
    draft.begin_part("name_change", names[0].origin)
    options = open_options(draft)
    draft.event.new_isin = draft.settle("new_isin", _other_isins(draft, options))
    facts = [fact for option in options for fact in _new_for_old(draft, option)]
    if uneven := [fact for fact in facts if fact.value and fact.value.fraction != 1]:
        draft.ask("", "The number of shares changes too. Add that to the terms.", uneven)


def _share_options(draft: Draft) -> list[Option]:
    options = open_options(draft)
    return [option for option in options if option.kind != "CASH"] or options


def _new_for_old(draft: Draft, option: Option) -> list[Fact[Ratio]]:
    return _of_one_share(option, ratios(draft, option, option.credits, lambda figures: figures.new_for_old))


def _additional(draft: Draft, option: Option) -> list[Fact[Ratio]]:
    return _of_one_share(option, ratios(draft, option, option.credits, lambda figures: figures.additional))


def _of_one_share(option: Option, facts: list[Fact[Ratio]]) -> list[Fact[Ratio]]:
    if len({movement.isin for movement in option.credits}) < 2:
        return facts
    stated = [fact for movement in option.credits for fact in movement.figures.ratios]
    return [
        replace(fact, doubt="Holders receive more than one security. Which ratio is the share's?") for fact in stated
    ]


def _other_isins(draft: Draft, options: list[Option]) -> list[Fact[str]]:
    own = values_of(draft.message.isins)
    return [fact for option in options for fact in credited_isins(option) if fact.value not in own]


def _reshape(draft: Draft, kind: str, facts: list[Fact[Ratio]]) -> None:
    options = _share_options(draft)
    draft.begin_part(kind)
    draft.put_ratio("shares_after", "shares_before", facts)
    others = _other_isins(draft, options)
    # Beside old shares that stay, another ISIN is that of interim shares.
    if any(_additional(draft, option) for option in options):
        if others:
            draft.ask("new_isin", "The additional shares have another ISIN. Does the share's ISIN change?", others)
    else:
        draft.event.new_isin = draft.settle("new_isin", others)
    _mention_cash(draft, options)


def _mention_cash(draft: Draft, options: list[Option]) -> None:
    if cash := [fact for option in options for fact in cash_received(draft, option, proceeds)]:
        draft.ask("", "The message also names cash per share. Check whether it belongs to the terms.", cash)


def _doubted(fact: Fact[Ratio], doubt: str, *others: Fact[Ratio]) -> list[Fact[Ratio]]:
    return [replace(one, doubt=fact.doubt or doubt) for one in (fact, *others)]


def _swapped(fact: Fact[Ratio]) -> Fact[Ratio]:
    return replace(fact, value=fact.value and Ratio(fact.value.per, fact.value.receives))


def _total(fact: Fact[Ratio]) -> Fact[Ratio]:
    return replace(fact, value=fact.value and Ratio(fact.value.receives + fact.value.per, fact.value.per))


def _gain(fact: Fact[Ratio]) -> Fact[Ratio]:
    return replace(fact, value=fact.value and Ratio(fact.value.receives - fact.value.per, fact.value.per))
