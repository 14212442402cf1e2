"""The notices of an event that ends the contracts, at fair value or at intrinsic value."""

from collections import Counter
from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import cache

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from contracts.reference.notation import plain
from events.calculation.methods import ending_of
from events.calculation.ratio import work_out_ratio
from events.calculation.request import DIVIDEND_FUTURE, FUTURE, OPTION
from events.calculation.terms import Delisting, Ending, Method, ShareExchange, Valued
from events.inputs.gathering import affected_terms
from events.inputs.volatilities import DESK, NEIGHBOURS, OWN, Volatility, volatilities_of, volatilities_used, window
from events.models import Adjustment
from events.results.lines import formatted_lines
from events.results.wording import UNKNOWN, day, joined, money, number, percent, short_day, type_name

from ..models.content import Block, Section
from . import baskets, story
from .blocks import columns, figures, section, table, text
from .brief import Brief
from .formula import Formula
from .instructions import trading_section


def _ending(brief: Brief) -> Ending:
    ending = ending_of(brief.request.terms)
    assert ending is not None
    return ending


def lead(brief: Brief) -> str:
    in_baskets = _("Cash will take the place of {company} in the baskets that hold it.").format(
        company=brief.company.name
    )
    if not brief.ended:
        return baskets.lead(brief) if brief.adjustment else in_baskets
    which = f" ({joined(entry['code'] for entry in brief.ended)})" if brief.baskets else ""
    facts = {"company": brief.company.name + which, "date": brief.days.settlement_day}
    if brief.request.method is Method.FAIR_VALUE:
        sentence = _(
            "The contracts on {company} end after the close on {date}, and are settled in cash at their fair value."
        )
    else:
        sentence = _(
            "The contracts on {company} end after the close on {date}, and are settled in "
            "cash at their intrinsic value."
        )
    news = sentence.format(**facts)
    return f"{news} {in_baskets}" if brief.baskets else news


def first_sections(brief: Brief) -> list[Section]:
    return [
        story.event_section(brief),
        section(_("Method"), _method(brief)),
        baskets.member_section(brief),
        trading_section(brief),
        volatility_section(brief),
    ]


def volatility_section(brief: Brief) -> Section:
    return section(_("Volatilities"), _volatilities(brief) if _has_volatilities(brief) else [])


def final_sections(brief: Brief, adjustment: Adjustment) -> list[Section]:
    key_figures = [(_("Value of a share"), money(adjustment.summary["share_value"], brief.request.currency))]
    ending = _ending(brief)
    if isinstance(ending, Valued) and ending.rate is not None and ending.valuation_date:
        key_figures += [(_("Interest rate"), percent(ending.rate)), (_("Valued on"), day(ending.valuation_date))]
    return [
        section(_("Settlement in cash"), [figures(*key_figures), *story.terms_blocks(brief), *_method(brief)]),
        baskets.member_section(brief),
        trading_section(brief),
        section(_("Values"), _values(brief, adjustment) if brief.ended else []),
    ]


def _has(brief: Brief, kind: str) -> bool:
    return any(contract["kind"] == kind for contract in brief.ended)


def _has_volatilities(brief: Brief) -> bool:
    return brief.request.method is Method.FAIR_VALUE and _has(brief, OPTION)


def _method(brief: Brief) -> Iterator[Block | None]:
    ending, adjustment = _ending(brief), brief.adjustment
    source = _("{source} on {date}, in {currency}").format(
        source=brief.price_source, date=brief.days.cum_day, currency=brief.request.currency
    )
    note = source if isinstance(ending, Delisting) and not ending.price else _("value of a share")
    yield Formula(brief.request, work_out_ratio(brief.request) if adjustment else None, note).share_value(
        adjustment.summary["share_value"] if adjustment else None
    )
    if isinstance(ending, ShareExchange) and adjustment:
        yield from story.other_closes(brief)
    if not brief.ended:
        return
    yield from _model(brief, ending) if isinstance(ending, Valued) else _intrinsic(brief)
    payment = _(
        "Each value is per share, rounded to 4 decimals. The cash per contract is rounded to 2 decimals, and is paid "
        "on {date}."
    )
    if brief.paid:
        payment = _(
            "Each value is per share, rounded to 4 decimals. The cash per contract is rounded to 2 decimals, and only "
            "the difference above is still to be paid."
        )
    yield text(
        payment.format(date=brief.days.payday),
        _("An option's writer pays the holder its value times the lot.") if _has(brief, OPTION) else "",
        (
            _(
                "A future's buyer receives its value less its last settlement price, times the lot. A "
                "negative amount is paid by the buyer."
            )
            if any(entry["kind"] != OPTION for entry in brief.ended)
            else ""
        ),
        lead=_("Payment."),
    )


def _model(brief: Brief, ending: Valued) -> Iterator[Block | None]:
    if _has(brief, OPTION):
        tree = _(
            "Each series is valued in a Cox-Ross-Rubinstein tree on S, with its own volatility, as the mean of the "
            "trees of {steps} and {fewer} steps. The present value of the expected dividends is taken off S, and is "
            "added back when early exercise is tested."
        )
        yield text(tree.format(steps=brief.rules.tree_steps, fewer=brief.rules.tree_steps - 1), lead=_("Options."))
    if _has(brief, FUTURE):
        yield text(
            _("The value is S less the present value of the dividends expected by expiry, with interest until then."),
            lead=_("Futures."),
        )
    if _has(brief, DIVIDEND_FUTURE):
        yield text(
            _("The value is the sum of the ordinary dividends paid and expected in the period."),
            lead=_("Dividend futures."),
        )
    rate = _("{rate} a year, compounded continuously, with 365 days to the year. Time runs from {date}.")
    start = day(ending.valuation_date) if ending.valuation_date else brief.days.settlement_day
    yield text(rate.format(rate=percent(ending.rate or Decimal(0)), date=start), lead=_("Interest."))
    currency = ending.currency or brief.request.currency
    rows = (
        [day(dividend.ex_date), money(plain(dividend.amount, 2), dividend.currency or currency)]
        for dividend in ending.dividends
    )
    yield table(columns([_("Dividend's ex date")], [_("Per share")]), rows, _("Expected dividends")) or text(
        _("None is expected."), lead=_("Dividends.")
    )


def _intrinsic(brief: Brief) -> Iterator[Block]:
    yield text(
        (
            _("A call is worth S less its strike, and a put its strike less S, but never less than 0.")
            if _has(brief, OPTION)
            else ""
        ),
        _("A future is worth S.") if _has(brief, FUTURE) else "",
        (
            _("A dividend future is worth the ordinary dividends paid in its period.")
            if _has(brief, DIVIDEND_FUTURE)
            else ""
        ),
    )


def _source_names() -> dict[str, str]:
    return {OWN: _("own prices"), NEIGHBOURS: _("neighbours"), DESK: _("desk")}


def _about_volatilities(brief: Brief, shown: Mapping[int, Volatility]) -> Iterator[Block]:
    first, *_rest, last = window(brief.market_event, brief.request)
    rule = _(
        "Each volatility is implied by the series' settlement prices from {first} to {last}, the {count} trading days "
        "before the announcement. The highest and the lowest day are dropped, and the others are averaged."
    )
    days, count = max((volatility.days for volatility in shown.values()), default=0), brief.rules.volatility_days
    if days:
        few = _("Prices were available for {count} of these days.").format(count=days)
        yield text(rule.format(first=day(first), last=day(last), count=count), (few if days < count else ""))
    if any(volatility.source == NEIGHBOURS for volatility in shown.values()):
        fallback = _(
            "On at least one day the series had no price, or one that implies no volatility, such as its "
            "intrinsic value. The neighbouring strikes stand in for that day."
        )
        yield text(fallback, lead=_("Marked “neighbours”."))
    for reason, many in Counter(
        volatility.reason for volatility in shown.values() if volatility.source == DESK
    ).items():
        sentence = ngettext(
            "Set by the desk for {count} series: {reason}", "Set by the desk for {count} series: {reason}", many
        )
        yield text(sentence.format(count=many, reason=reason), lead=_("Marked “desk”."))


def _volatilities(brief: Brief) -> Iterator[Block | None]:
    known, sources, date = volatilities_of(brief.market_event), _source_names(), cache(short_day)
    terms = affected_terms(brief.market_event).filter(series__contract__in=[entry["id"] for entry in brief.ended])
    listed = [row for row in terms.select_related("series__contract").in_chain_order() if row.series_id in known]
    yield from _about_volatilities(brief, {row.series_id: known[row.series_id] for row in listed})
    yield text(_("A series that is listed later takes its volatility from the neighbouring strikes."))
    for contract in brief.ended:
        rows = (
            [
                *(date(row.series.expiry), type_name(row.series.type, row.series.flex), number(row.shown_strike)),
                *(number(row.shown_lot), _percentage(known[row.series_id].value), sources[known[row.series_id].source]),
            ]
            for row in listed
            if row.series.contract_id == contract["id"]
        )
        heads = columns([_("Expiry"), _("Type")], [_("Strike"), _("Lot"), _("Volatility, %")], [_("Source")])
        yield table(heads, rows, contract["code"])


def _percentage(volatility: Decimal | None) -> str:
    return UNKNOWN if volatility is None else number(plain(volatility * 100, 2))


def _values(brief: Brief, adjustment: Adjustment) -> Iterator[Block | None]:
    lines, priced, date = list(formatted_lines(adjustment)), _has_volatilities(brief), cache(short_day)
    used, sources = volatilities_used(adjustment), _source_names()
    if priced:
        yield from _about_volatilities(brief, used)
    for contract in brief.ended:
        own = [line for line in lines if line.code == contract["code"]]
        caption = _("{code}, in {currency}").format(code=contract["code"], currency=brief.request.currency)
        results = [_("Value"), _("Per contract")]
        if contract["kind"] == OPTION:
            heads = columns(
                [_("Expiry"), _("Type")],
                [_("Strike"), _("Lot"), *([_("Volatility, %")] if priced else []), *results],
                ([_("Volatility from")] if priced else []),
            )
            rows = [
                [
                    *(
                        date(series.expiry),
                        type_name(series.type, series.flex),
                        number(series.strike),
                        number(series.lot_size),
                    ),
                    *([_percentage(series.volatility)] if priced else []),
                    *(number(series.fair_value), number(series.close_out)),
                    *([sources[used[series.series_id].source]] if priced else []),
                ]
                for series in own
            ]
        else:
            heads = columns([_("Expiry")], [_("Lot"), _("Settlement price"), *results])
            rows = [
                [
                    date(series.expiry),
                    *map(number, (series.lot_size, series.settlement_price, series.fair_value, series.close_out)),
                ]
                for series in own
            ]
        yield table(heads, rows, caption)
