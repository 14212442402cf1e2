"""The terms of a rights issue. New shares per share = rights per share × new shares per right."""

from dataclasses import replace

from .draft import Draft
from .facts import Fact, Option, Ratio, values_of
from .options import credited_isins, open_options, price_paid, ratios

DISTRIBUTION, EXERCISE = "distribution", "exercise"
WAITS_FOR = {
    DISTRIBUTION: "This message only hands out the rights. The price and the shares per right come in another (EXRI).",
    EXERCISE: "This message is about the rights. The ex date and the rights per share come in another (RHDI).",
}
_PER_RIGHT_OR_SHARE = "The message does not make clear whether this ratio is per right or per share."


def rights_issue(draft: Draft) -> None:
    """RHTS and PRIO, which have everything in one event."""
    handed_out = [option for option in open_options(draft) if _hands_out_rights(draft, option)]
    per_share = draft.message.rights_per_share + [fact for option in handed_out for fact in _ratios(draft, option)]
    rights = draft.settle("rights.ratio", per_share)
    options = _exercise_options(draft)
    facts = [fact for option in options for fact in _per_share(draft, option, rights, bool(per_share))]
    _part(draft, facts, options)


def distribution(draft: Draft) -> None:
    """RHDI. Its ratio counts rights, not new shares."""
    options = open_options(draft)
    own = values_of(draft.message.isins)
    isins = draft.message.right_isins + [fact for option in options for fact in credited_isins(option)]
    facts = draft.message.rights_per_share + [fact for option in options for fact in _ratios(draft, option)]
    _part(draft, [], [])
    _half(draft, DISTRIBUTION, [fact for fact in isins if fact.value not in own], draft.message.isins, facts)


def exercise(draft: Draft) -> None:
    """EXRI, whose security is the right."""
    options = _exercise_options(draft)
    shares = [fact for option in options for fact in credited_isins(option)]
    _part(draft, [], options)
    _half(draft, EXERCISE, draft.message.isins, shares, [fact for one in options for fact in _ratios(draft, one)])


def _part(draft: Draft, facts: list[Fact[Ratio]], options: list[Option]) -> None:
    draft.begin_part("rights_issue")
    draft.put_ratio("new_shares", "per_held", facts)
    draft.put_money("subscription_price", [fact for option in options for fact in price_paid(draft, option)])


def _half(draft: Draft, step: str, right: list[Fact[str]], share: list[Fact[str]], facts: list[Fact[Ratio]]) -> None:
    ratio = draft.settle("rights.ratio", facts)
    draft.event.rights = {
        "step": step,
        "isin": draft.settle("rights.isin", right),
        "share_isin": draft.settle("rights.share_isin", share),
        "receives": f"{ratio.receives:f}" if ratio else None,
        "per": f"{ratio.per:f}" if ratio else None,
    }
    draft.ask("terms", WAITS_FOR[step])


def _ratios(draft: Draft, option: Option) -> list[Fact[Ratio]]:
    facts = ratios(draft, option, option.credits, lambda figures: figures.ratios)
    if len({movement.isin for movement in option.credits}) > 1:
        stated = [fact for movement in option.credits for fact in movement.figures.ratios]
        return [replace(fact, doubt="Holders receive more than one security. Which ratio applies?") for fact in stated]
    return facts


def _hands_out_rights(draft: Draft, option: Option) -> bool:
    credited = values_of(credited_isins(option))
    return option.kind != "EXER" and bool(credited) and credited <= values_of(draft.message.right_isins)


def _exercise_options(draft: Draft) -> list[Option]:
    options = [one for one in open_options(draft) if one.kind != "CASH" and not _hands_out_rights(draft, one)]
    return [option for option in options if option.kind == "EXER"] or options


def _per_share(draft: Draft, option: Option, rights: Ratio | None, names_rights: bool) -> list[Fact[Ratio]]:
    facts = _ratios(draft, option)
    is_additional = bool(ratios(draft, option, option.credits, lambda figures: figures.additional))
    if rights:
        multiplied = [replace(fact, value=fact.value and fact.value.times(rights)) for fact in facts]
        if is_additional and rights.fraction != 1:
            return [replace(fact, doubt=_PER_RIGHT_OR_SHARE) for fact in multiplied + facts]
        return multiplied
    own = values_of(draft.message.isins)
    has_rights = names_rights or draft.message.right_isins or any(one.isin not in own for one in option.debits)
    is_priority_offer = draft.code and draft.code.value == "PRIO"
    is_subscription = option.kind == "EXER" or price_paid(draft, option)
    if not has_rights and (is_priority_offer or (is_additional and is_subscription)):
        return facts
    doubt = "This ratio may be per right, and the message does not say how many rights a share gets."
    return [replace(fact, doubt=doubt) if fact.value else fact for fact in facts]
