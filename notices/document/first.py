"""The first notice: what will happen, and how it will be worked out."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from contracts.reference.notation import trimmed
from events.calculation.methods import valued_on
from events.calculation.ratio import needs_cum_price
from events.calculation.request import DIVIDEND_FUTURE, OPTION, Series
from events.calculation.series import NEW_TERMS
from events.calculation.terms import Method
from events.calculation.terms_format import closing_prices
from events.inputs.snapshot import contract_of
from events.models.records import ContractSummary
from events.results.indicative import Indication, indicate
from events.results.summary import basket_after
from events.results.wording import day, joined, money, number

from ..models.content import Block, Content, Section
from . import baskets, dividend_futures, endings, frame, renaming, story
from .blocks import section, text
from .brief import Brief
from .formula import Formula
from .instructions import trading_section


def indication_for(brief: Brief) -> Indication:
    """The event at the latest close, on one series at the standard lot of each contract that lives on."""
    samples = []
    for contract in (*brief.adjusted, *brief.baskets):
        strike = Decimal(1) if contract["kind"] == OPTION else None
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
    return replace(brief, contracts=contracts)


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
    else:
        sentence = _("The contracts on {company} will be adjusted with effect from {ex_date}.")
        news = " ".join(
            [sentence.format(company=brief.company.name, ex_date=brief.days.ex_date), story.new_underlying(brief)]
        ).strip()
    if market_event.event.is_date_open:
        return f"{news} " + _("A further notice will give the dates.")
    if market_event.is_postponed:
        condition = _("The offer for {company} is conditional, and has no date yet.").format(company=brief.company.name)
        return " ".join([condition, _("This notice says what happens once it is declared unconditional."), news])
    last_close = day(max(market_event.cum_day, market_event.settlement_day))
    if method.ends_contracts and brief.ended:
        return f"{news} " + _("A final notice will then give the values.")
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
        section(_("Method"), _method(brief, indication)),
        section(_("Options"), _options(brief) if brief.options else []),
        section(_("Futures"), _futures(brief) if brief.futures else []),
        baskets.member_section(brief),
        trading_section(brief),
    ]


def _method(brief: Brief, indication: Indication) -> Iterator[Block | None]:
    method = _("The contracts are adjusted by the {method}. R is rounded to {count} decimals, and only then applied.")
    yield text(method.format(method=_(brief.style.method_name), count=brief.rules.ratio_decimals))
    source = _("{source} on {date}, in {currency}").format(
        source=brief.price_source, date=brief.days.cum_day, currency=brief.request.currency
    )
    yield Formula(brief.request, None, source).block(stepwise=brief.style.stepwise)
    yield _indicative(brief, indication)
    if brief.request.multiply_positions:
        yield text(
            _(
                "Where the new lot would be a whole multiple of the standard lot, the lot stays, and "
                "open positions are multiplied instead."
            )
        )
    if brief.rules.skips_empty_contracts:
        yield text(_("A contract that has no open interest at the close of the cum day is not adjusted."))


def _indicative(brief: Brief, indication: Indication) -> Block | None:
    result, close = indication.result, indication.close
    if result is None:
        return None
    changes = defaultdict(list)
    for contract_result in result.contracts:
        if contract_result.outcome == NEW_TERMS:
            changes[contract_result.lines[0].old.lot_size, contract_result.lines[0].lot_size].append(
                contract_result.contract.code
            )
    moving, staying = [], []
    for (old, new), codes in changes.items():
        which = f" ({', '.join(codes)})" if len(changes) > 1 else ""
        if old == new:
            staying.append(number(old) + which)
        else:
            moving.append(_("{old} to {new}").format(old=number(old), new=number(new)) + which)
    effects = [
        _("That would take the standard lot from {lots}.").format(lots=joined(moving)) if moving else "",
        _("The standard lot would stay at {lots}.").format(lots=joined(staying)) if staying else "",
    ]
    if close:
        sentence = _("At the close of {date}, {price}, R would be {ratio}.").format(
            date=day(close.day), price=money(trimmed(close.price, 2), close.currency), ratio=number(result.ratio)
        )
    elif closing_prices(brief.request.terms) or needs_cum_price(brief.request.terms):
        sentence = _("At recent prices, R would be {ratio}.").format(ratio=number(result.ratio))
    else:
        sentence = _("On these terms R is {ratio}, whatever the share price.").format(ratio=number(result.ratio))
    return text(sentence, *effects, _("Only the final notice is binding."), lead=_("Indicative only."))


def _options(brief: Brief) -> Iterator[Block]:
    rules = brief.rules
    yield text(*strike_rule(brief), lead=_("Strikes."))
    yield _lots(rules.option_lot_decimals)
    if rules.raises_version:
        yield text(_("The version of each adjusted series rises by 1."), lead=_("Versions."))
    if brief.has_lepo_rule:
        yield text(lepo_rule(), lead=_("LEPOs."))
    if rules.equalisation:
        yield text(*equalisation_rule(brief), lead=_("Equalisation."))
    elif cash := cash_at_exercise(brief):
        yield cash


def _lots(decimals: int) -> Block:
    sentence = _("The lot of each series is divided by R and {rounded}.")
    return text(sentence.format(rounded=frame.rounded_to(decimals)), lead=_("Lots."))


def _futures(brief: Brief) -> Iterator[Block]:
    yield _lots(brief.rules.future_lot_decimals)
    yield text(margin_rule(brief), lead=_("Variation margin."))
    if any(contract["kind"] == DIVIDEND_FUTURE for contract in brief.futures):
        yield text(dividend_rule(brief), lead=_("Dividend futures."))


def strike_rule(brief: Brief) -> list[str]:
    codes = defaultdict(list)
    for contract in brief.options:
        codes[contract["strike_decimals"]].append(contract["code"])
    roundings = joined(
        _strike_rounding(decimals) + (f" ({', '.join(own)})" if len(codes) > 1 else "")
        for decimals, own in codes.items()
    )
    flex = _("Flexible series keep {count} decimals.").format(count=brief.rules.flex_strike_decimals)
    return [
        _("Each strike is multiplied by R and rounded to {decimals}.").format(decimals=roundings),
        flex if any(contract["flex"] for contract in brief.options) else "",
    ]


def _strike_rounding(decimals: int) -> str:
    if not decimals:
        return _("a whole number")
    return ngettext("{count} decimal", "{count} decimals", decimals).format(count=decimals)


def lepo_rule() -> str:
    return _(
        "A low exercise price option keeps its strike X. Its lot is divided by "
        "f = (R × cum price − X) / (cum price − X) instead of by R."
    )


def equalisation_rule(brief: Brief) -> list[str]:
    rule = _(
        "A payment makes good the rounding of the lot. Per contract it is the settlement price of {date} × "
        "(new lot × R − old lot), rounded to {count} decimals. The holder pays a positive amount to the writer, "
        "and the writer a negative one to the holder, on {payday}."
    ).format(
        date=brief.days.settlement_day,
        count=brief.rules.equalisation_decimals,
        payday=brief.days.payday,
    )
    if brief.paid:
        rule = _(
            "A payment makes good the rounding of the lot. Per contract it is the settlement price of {date} × "
            "(new lot × R − old lot), rounded to {count} decimals. These are the whole amounts, of which only the "
            "difference above is still to be paid."
        ).format(date=brief.days.settlement_day, count=brief.rules.equalisation_decimals)
    return [rule, _("For a LEPO, f takes the place of R.") if brief.has_lepo_rule else ""]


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


def margin_rule(brief: Brief) -> str:
    return _(
        "The settlement price of {date} is multiplied by R to give a reference price. Variation margin on "
        "{ex_date} is measured from that reference price, on the new lot."
    ).format(date=brief.days.settlement_day, ex_date=brief.days.ex_date)


def dividend_rule(brief: Brief) -> str:
    return " ".join(dividend_futures.sentences(brief))
