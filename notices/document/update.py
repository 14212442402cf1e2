"""An update: what has changed since members were last told, and then the event as it now stands."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from events.calculation.terms import Method
from events.calculation.terms_format import read_dividends, read_terms
from events.results.indicative import Indication
from events.results.wording import day, dividends_phrase, joined, method_name, percent, terms_phrase

from ..models.content import Block, Content, Facts, Section
from . import endings, first, frame, story
from .announced_facts import changed_volatilities, differences, facts_of
from .blocks import section, text
from .brief import Brief


def write(brief: Brief, told: Facts, indication: Indication) -> Content:
    changes = what_changed(brief, told)
    market_event = brief.market_event
    if market_event.event.is_date_open:
        lead = " ".join(
            [_("The event has changed."), _("This update replaces the earlier notices on it."), first.lead(brief)]
        )
    elif brief.earlier[-1].current.content.get("is_date_open") and not market_event.is_postponed:
        news = _("The ex date has been set.")
        lead = " ".join([news, _("This update replaces the earlier notices on it."), first.lead(brief)])
    elif market_event.event.is_offer or brief.request.method.ends_contracts:
        is_declared = market_event.event.is_offer and not (told["ex_date"] or market_event.is_postponed)
        news = _("The offer is unconditional.") if is_declared else _("The event has changed.")
        lead = " ".join([news, _("This update replaces the earlier notices on it."), first.lead(brief)])
    else:
        lead = _news(brief, told)
        lead += "" if brief.request.method is Method.NONE else f" {story.opening(brief)}"
    return frame.content(brief, lead, [changes, *first.sections(brief, indication)])


def _news(brief: Brief, told: Facts) -> str:
    changed = set(differences(told, facts_of(brief.market_event)))
    if told["ex_date"] and "ex_date" in changed and changed <= {"ex_date", "cum_day", "settlement_day"}:
        moved = _("The ex date has moved from {old} to {new}.").format(old=day(told["ex_date"]), new=brief.days.ex_date)
        return moved + " " + _("This update replaces the earlier notices on the event.")
    sentence = _("The event has changed. This update replaces the earlier notices on it. The ex date is {date}.")
    return sentence.format(date=brief.days.ex_date)


def write_news_only(brief: Brief, told: Facts) -> Content:
    """For a postponement, and for a successor's details after the final notice."""
    if brief.market_event.is_postponed:
        lead = _("The event is postponed, and has no ex date at present. Nothing is adjusted until a further notice.")
        sections = [what_changed(brief, told), section(_("The event"), story.terms_blocks(brief))]
        if changed_volatilities(told, facts_of(brief.market_event)):
            sections.append(endings.volatility_section(brief))
        return frame.content(brief, lead, sections)
    lead = _("This update gives the details of a new contract. The figures of the final notice stand.")
    return frame.content(brief, lead, [section(_("What has changed"), _successors(told, facts_of(brief.market_event)))])


def what_changed(brief: Brief, told: Facts) -> Section:
    return section(_("What has changed"), changed_facts(brief, told))


def changed_facts(brief: Brief, told: Facts) -> Iterator[Block]:
    facts, currency = facts_of(brief.market_event), brief.request.currency
    none = _("none")

    def date(value: str | None) -> str:
        return day(value) if value else _("not set")

    wording: dict[str, tuple[str, Any]] = {
        "terms": (_("Terms."), lambda value: terms_phrase(read_terms(value), currency)),
        "method": (_("Method."), method_name),
        "rate": (_("Interest rate."), lambda value: percent(value) if value else none),
        "dividends": (
            _("Expected dividends."),
            lambda value: dividends_phrase(read_dividends(value[1]), value[0] or currency),
        ),
        "valuation_date": (_("Valuation date."), date),
        "ex_date": (_("Ex date."), date),
        "cum_day": (_("Cum day."), date),
        "settlement_day": (_("Day of the settlement prices."), date),
        "changed_contracts": (_("Contracts that another event has changed."), lambda value: joined(value) or none),
        "condition": (_("Condition."), lambda value: value or none),
        "new_name": (_("New name."), lambda value: value or none),
        "new_isin": (_("New ISIN."), lambda value: value or none),
        "multiply_positions": (
            _("Method."),
            lambda value: _("positions are multiplied") if value else _("lots change"),
        ),
        "ruled_ordinary": (
            _("Decision."),
            lambda value: _("no adjustment") if value else _("the contracts are adjusted"),
        ),
    }
    if brief.request.method.ends_contracts:  # as the head of the notice names them
        wording |= {"ex_date": (_("Effective date."), date), "settlement_day": (_("Last trading day."), date)}
    same_days = all(version["settlement_day"] == version["cum_day"] for version in (told, facts))
    repeated = "cum_day" if brief.request.method.ends_contracts else "settlement_day"
    for name in differences(told, facts):
        if name in wording and not (name == repeated and same_days):
            label, say = wording[name]
            yield was_and_now(label, say(told.get(name)), say(facts.get(name)))
    if count := len(changed_volatilities(told, facts)):
        sentence = ngettext("Changed for {count} series.", "Changed for {count} series.", count)
        yield text(sentence.format(count=count), lead=_("Volatilities."))
    yield from _successors(told, facts)


def was_and_now(label: str, was: str, now: str) -> Block:
    return text(_("Now: {now}. Before: {was}.").format(now=now, was=was), lead=label)


def _successors(told: Facts, facts: Facts) -> Iterator[Block]:
    for old, (code, first_day) in facts["successors"].items():
        if told["successors"].get(old) != [code, first_day]:
            start = _("Its first trading day is {date}.").format(date=day(first_day)) if first_day else ""
            yield text(_("The new contract has the code {code}.").format(code=code), start, lead=f"{old}.")
