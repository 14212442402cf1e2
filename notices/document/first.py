"""The first notice: what will happen, and how it will be worked out."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext as _

from contracts.reference.notation import plain
from events.calculation.methods import valued_on
from events.calculation.request import DIVIDEND_FUTURE, OPTION, Series
from events.calculation.series import BELOW_THRESHOLD, NO_CHANGE
from events.calculation.terms import Method
from events.inputs.snapshot import contract_of
from events.models.records import ContractSummary, LotChange
from events.results.indicative import Indication, indicate
from events.results.summary import basket_after
from events.results.wording import day

from ..models.content import Block, Content, Section
from . import baskets, deliverable, dividend_futures, endings, frame, renaming, story
from .blocks import section, text
from .brief import Brief
from .instructions import trading_section
from .methods import wording_of

# Above any payout that could be taken off it.
SAMPLE_STRIKE = Decimal(10**9)


def indication_for(brief: Brief) -> Indication:
    """The event at the latest close, on one series at the standard lot of each contract that lives on."""
    samples = []
    for contract in (*brief.adjusted, *brief.baskets):
        strike = SAMPLE_STRIKE if contract["kind"] == OPTION else None
        sample = contract_of(contract, [Series(contract["code"], Decimal(contract["standard_lot"]), strike)])
        samples.append(replace(sample, remainder_class=None))  # the undivided lot
    terms = valued_on(brief.request.terms, brief.market_event.settlement_day)
    return indicate(brief.market_event, replace(brief.request, terms=terms, contracts=tuple(samples)))


def with_baskets(brief: Brief, indication: Indication) -> Brief:
    """The brief with each contract's basket as the indicative calculation gives it."""
    portions = {
        contract_result.contract.code: contract_result.portions
        for contract_result in (indication.result.contracts if indication.result else ())
    }
    contracts: list[ContractSummary] = [
        {
            **contract,
            "basket": basket_after(contract, portions[contract["code"]]) if portions.get(contract["code"]) else None,
        }
        for contract in brief.contracts
    ]
    return replace(brief, contracts=[_as_indicated(contract, indication) for contract in contracts])


def _as_indicated(contract: ContractSummary, indication: Indication) -> ContractSummary:
    """What depends on no price is known already: whether a payout is too small, and a new multiplier."""
    results = indication.result.contracts if indication.result else ()
    result = next((own for own in results if own.contract.code == contract["code"]), None)
    if result and result.left_alone in (BELOW_THRESHOLD, NO_CHANGE):
        return {**contract, "outcome": None, "left_alone": result.left_alone}
    if not (result and result.deliveries):
        return contract
    (line,) = result.lines
    lots: LotChange = {
        "lepo": False,
        "old_version": 0,
        "version": 0,
        "old_lot_size": plain(line.old.lot_size),
        "lot_size": plain(line.lot_size),
        "position_factor": line.position_factor,
    }
    return {**contract, "outcome": result.outcome, "lots": [lots]}


def write(brief: Brief, indication: Indication) -> Content:
    return frame.content(brief, lead(brief), sections(brief, indication))


def lead(brief: Brief) -> str:
    """What the company does, with its amounts, and then what becomes of the contracts."""
    event = brief.market_event.event
    opening = "" if brief.request.method is Method.NONE else story.opening(brief)
    is_open = _("The ex date is still open.") if event.is_date_open else ""
    moved = _("The ex date has moved from {date}.")
    moved = moved.format(date=day(event.moved_from.ex_date)) if event.moved_from and event.moved_from.ex_date else ""
    return " ".join(filter(None, [opening, moved, is_open, _outlook(brief)]))


def _outlook(brief: Brief) -> str:
    market_event, method = brief.market_event, brief.request.method
    if method is Method.NONE:
        return renaming.lead(brief)
    if method.ends_contracts:
        news = endings.lead(brief)
    elif method is Method.BASKET and all(contract["basket"] for contract in brief.baskets):
        news = baskets.lead(brief)
    elif brief.contracts and not brief.changed:
        news = _("On these terms, the contracts on {company} are not adjusted.").format(company=brief.company.name)
    else:
        sentence = _("The contracts on {company} will be adjusted with effect from {ex_date}.")
        adjusted = sentence.format(company=brief.company.name, ex_date=brief.days.ex_date)
        news = " ".join(filter(None, [adjusted, story.new_underlying(brief), deliverable.lead(brief)]))
    if market_event.event.is_date_open:
        return f"{news} " + _("A further notice will give the dates.")
    if market_event.is_postponed:
        condition = _("The offer for {company} is conditional, and has no date yet.").format(company=brief.company.name)
        return " ".join([condition, _("This notice says what happens once it is declared unconditional."), news])
    last_close = day(max(market_event.cum_day, market_event.settlement_day))
    if method.ends_contracts and brief.ended:
        return f"{news} " + _("A final notice will then give the values.")
    is_left_alone = brief.contracts and not brief.changed and not method.ends_contracts
    if is_left_alone or method is Method.BASKET:
        return f"{news} " + _("A final notice will follow after the close on {date}.").format(date=last_close)
    return f"{news} " + _("A final notice will give the figures after the close on {date}.").format(date=last_close)


def sections(brief: Brief, indication: Indication) -> list[Section]:
    method = brief.request.method
    if method is Method.NONE:
        return renaming.sections(brief)
    if method is Method.BASKET:
        return baskets.spin_off_sections(brief)
    if method.ends_contracts:
        return endings.first_sections(brief)
    return [
        story.event_section(brief),
        section(_("Method"), wording_of(brief).announce(indication)),
        section(_("Options"), _options(brief) if brief.options else []),
        section(_("Futures"), _futures(brief) if brief.futures else []),
        deliverable.section_for(brief) if brief.rules.has_multiplier else baskets.member_section(brief),
        story.left_alone_section(brief),
        trading_section(brief),
    ]


def _options(brief: Brief) -> Iterator[Block | None]:
    rules = brief.rules
    yield text(*strike_rule(brief), lead=_("Strikes."))
    yield wording_of(brief).lot_rule(rules.option_lot_decimals)
    if rules.raises_version:
        yield text(_("The version of each adjusted series rises by 1."), lead=_("Versions."))
    if brief.has_lepo_rule:
        yield text(lepo_rule(), lead=_("LEPOs."))
    if rules.equalisation:
        yield text(*equalisation_rule(brief), lead=_("Equalisation."))
    elif cash := cash_at_exercise(brief):
        yield cash


def _futures(brief: Brief) -> Iterator[Block | None]:
    yield wording_of(brief).lot_rule(brief.rules.future_lot_decimals)
    yield text(margin_rule(brief), lead=_("Variation margin."))
    if any(contract["kind"] == DIVIDEND_FUTURE for contract in brief.futures):
        yield text(dividend_rule(brief), lead=_("Dividend futures."))


def lepo_rule() -> str:
    return _(
        "A low exercise price option keeps its strike X. Its lot is divided by "
        "f = (R × cum price − X) / (cum price − X) instead of by R."
    )


def cash_at_exercise(brief: Brief) -> Block | None:
    if not brief.rules.option_lot_decimals or all(contract["settlement"] == "cash" for contract in brief.options):
        return None
    rule = _(
        "At exercise the whole shares of a lot are delivered. The remaining fraction is settled in cash, "
        "at the difference between the share price and the strike."
    )
    caution = _(
        "For a series of version 2 or higher, the clearing house may divide the lot into shares and cash differently, "
        "so check its figures before you exercise."
    )
    return text(rule, caution if brief.rules.raises_version else "", lead=_("Cash at exercise."))


def dividend_rule(brief: Brief) -> str:
    return " ".join(dividend_futures.sentences(brief))


def strike_rule(brief: Brief) -> list[str]:
    return wording_of(brief).strike_rule()


def equalisation_rule(brief: Brief) -> list[str]:
    return wording_of(brief).equalisation_rule()


def margin_rule(brief: Brief) -> str:
    return wording_of(brief).margin_rule()
