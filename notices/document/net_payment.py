"""What a correction or cancellation leaves to be paid: what is now due, less what has really been paid."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from contracts.reference.notation import trimmed
from events.inputs.key_dates import margin_day
from events.models import Adjustment
from events.results.correction_diff import NOTHING, margin_per_contract, replacements
from events.results.lines import FormattedLine
from events.results.wording import day, number, short_day, type_name

from ..models import CashIssue
from ..models.content import Block, Section
from .blocks import columns, payments, section, table, text
from .brief import Brief
from .payment_rows import equalisation_differences


def net_payment(brief: Brief) -> Section:
    return section(_("Net payment"), _net_payment(brief))


def _net_payment(brief: Brief) -> Iterator[Block | None]:
    margins, margin_due = _margins(brief), day(brief.payable_on(margin_day(brief.market_event)))
    has_cash = bool(brief.ended or (brief.rules.equalisation and brief.options) or _has_close_outs(brief))
    if margins or (has_cash and brief.paid):
        sentence = _(
            "Each firm has one net payment on {date}, on its positions of the cum day: what is now due, less what "
            "has been paid. Its statement gives the amount."
        )
        yield text(sentence.format(date=brief.days.payday if has_cash else margin_due))
    elif has_cash and brief.adjustment:
        sentence = _(
            "Nothing has been paid yet. The amounts of this notice take the place of those published before, and "
            "each firm has one payment on {date}."
        )
        yield text(sentence.format(date=brief.days.payday))
    elif has_cash:
        yield text(_("Nothing has been paid under the earlier notices, so nothing is paid or paid back."))
    if margins:
        old_terms = _(
            "The price move of the ex date is still owed, on the old terms: (ex-date price − settlement price of "
            "the cum day) × old lot."
        )
        yield text(
            _("That of the ex date is part of the net payment on {date}.").format(date=margin_due),
            "" if brief.adjustment else old_terms,
            _("The buyer receives a positive amount. The margin of later days is left to the clearing system."),
            lead=_("Variation margin") + ".",
        )
        heads = columns([_("Contract"), _("Expiry")], [_("Ex-date price"), _("Paid"), _("Now due"), _("Difference")])
        yield table(heads, margins, _("In {currency} per contract").format(currency=brief.request.currency))
    elif brief.futures and brief.adjustment:
        sentence = _("That of the ex date is measured from the corrected reference prices, and is paid on {date}.")
        yield text(sentence.format(date=margin_due), lead=_("Variation margin") + ".")


def _has_close_outs(brief: Brief) -> bool:
    return any(notice.current.content["close_outs"] for notice in brief.earlier)


def _margins(brief: Brief) -> list[list[str]]:
    """A row for each future whose margin has been issued."""
    issued = brief.market_event.cash_issues.last()
    if issued is None or not issued.ex_prices:
        return []
    paid = brief.paid_under(margin_day(brief.market_event))
    before = _margins_of(paid, paid.notice.current.replaces, paid.notice.current.adjustment) if paid else {}
    rows = []
    for key, (line, due) in _margins_of(issued, brief.replaces, brief.adjustment).items():
        was = before[key][1] if key in before else NOTHING
        price = number(trimmed(Decimal(issued.ex_prices[str(key)]), 2))
        figures = (number(trimmed(figure, 2)) for figure in (was, due, due - was))
        rows.append([line.code, short_day(line.expiry), price, *figures])
    return rows


def _margins_of(
    issue: CashIssue, old: Adjustment | None, new: Adjustment | None
) -> dict[int, tuple[FormattedLine, Decimal]]:
    prices = {int(key): Decimal(price) for key, price in issue.ex_prices.items()}
    return {
        line.series_id: (line, margin_per_contract(line, prices[line.series_id]) or NOTHING)
        for _was, line in replacements(old, new, list(prices))
    }


def equalisation_difference(brief: Brief) -> Section:
    blocks: list[Block] = []
    if brief.paid and brief.rules.equalisation and brief.options:
        paid = brief.paid.notice.current.adjustment
        differences = equalisation_differences(paid, brief.adjustment)
        numbers = [_("Old strike"), _("Strike now"), _("Paid"), _("Now due"), _("Difference")]
        blocks = [
            {
                **payments("equalisation_difference", contract, numbers, brief.request.currency),
                "paid": paid.pk if paid else None,
            }
            for contract in brief.contracts
            if differences.get(contract["id"])
        ]
        blocks.insert(0, text(_rule(brief) if blocks else _("No equalisation payment changes.")))
    return section(_("Difference in equalisation"), blocks)


def _rule(brief: Brief) -> str:
    return _(
        "The difference is part of the net payment on {date}. Series whose payment is unchanged are not listed."
    ).format(date=brief.days.payday)


def cash_difference(brief: Brief) -> Section:
    """For a notice that corrects or undoes a settlement in cash."""
    lines = replacements(brief.paid.notice.current.adjustment, brief.adjustment) if brief.paid and brief.ended else ()
    changed = [change for change in lines if change.close_out_difference]
    blocks: list[Block | None] = [text(_rule(brief), _("The holder receives a positive amount."))] if changed else []
    heads = columns([_("Expiry"), _("Type")], [_("Strike"), _("Paid"), _("Now due"), _("Difference")])
    for code in dict.fromkeys(change.now.code for change in changed):
        rows = (
            [
                *(short_day(change.now.expiry), type_name(change.now.type, change.now.flex), number(change.now.strike)),
                number((change.was and change.was.close_out) or NOTHING),
                number(change.now.close_out or NOTHING),
                number(change.close_out_difference),
            ]
            for change in changed
            if change.now.code == code
        )
        caption = _("{code}, in {currency} per contract").format(code=code, currency=brief.request.currency)
        blocks.append(table(heads, rows, caption))
    return section(_("Difference in cash"), blocks)


def trades_since(brief: Brief) -> Block | None:
    """Once the market has opened on the published terms, members need to know what becomes of their trades."""
    if brief.now is None or brief.now < brief.market_event.opens_at:
        return None
    wording = brief.market.trades_since_wording or _("How they are treated will be announced separately.")
    return text(wording, lead=_("Trades made since the open on {date}.").format(date=brief.days.ex_date))
