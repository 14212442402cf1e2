"""What a correction or cancellation leaves to be paid: what is now due, less what has really been paid."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from contracts.reference.notation import trimmed
from events.inputs.key_dates import margin_day
from events.models import Adjustment
from events.results.correction_diff import NOTHING, margin_per_contract, replacements
from events.results.lines import FormattedLine
from events.results.wording import day, money, number, short_day, type_name

from ..models import CashIssue
from ..models.content import Block, Section
from .blocks import columns, payments, section, table, text
from .brief import Brief
from .frame import close_outs
from .payment_rows import equalisation_differences


def net_payment(brief: Brief) -> Section:
    return section(_("Net payment"), _net_payment(brief))


def _net_payment(brief: Brief) -> Iterator[Block | None]:
    margins, margin_due = _margins(brief), day(brief.payable_on(margin_day(brief.market_event)))
    yield from map(text, _what_is_paid(brief, margin_due if margins else None))
    lead = _("Variation margin") + "."
    if margins:
        old_terms = _(
            "The price move of the ex date is still owed, on the old terms: (ex-date price − settlement price of "
            "the cum day) × old lot."
        )
        not_listed = _("Futures that are not listed here also owe the ex date's margin on their old terms.")
        lacks_prices = len(margins) < sum(len(contract["futures"]) for contract in brief.futures)
        yield text(
            _("The ex date's margin is part of the net payment on {date}.").format(date=margin_due),
            "" if brief.adjustment else old_terms,
            _("The buyer receives a positive amount. The margin of later days is left to the clearing system."),
            not_listed if lacks_prices and not brief.adjustment else "",
            lead=lead,
        )
        heads = columns([_("Contract"), _("Expiry")], [_("Ex-date price"), _("Paid"), _("Now due"), _("Difference")])
        yield table(heads, margins, _("In {currency} per contract").format(currency=brief.request.currency))
    elif brief.futures and brief.adjustment and brief.request.procedure.keeps_futures_value:
        sentence = _("The ex date's margin is calculated on the corrected lots, and is paid on {date}.")
        yield text(sentence.format(date=margin_due), lead=lead)
    elif brief.futures and brief.adjustment:
        sentence = _("The ex date's margin is measured from the corrected reference prices, and is paid on {date}.")
        yield text(sentence.format(date=margin_due), lead=lead)
    elif brief.futures:
        sentence = _(
            "No margin has been issued on the adjusted terms, and none will be. The reference prices no longer apply. "
            "The clearing system calls the margin for {date} as on any other day: from the settlement price of the "
            "cum day, and on the old lot."
        )
        yield text(sentence.format(date=brief.days.ex_date), lead=lead)


def _what_is_paid(brief: Brief, margin_due: str | None) -> Iterator[str]:
    """`margin_due` is given if margin has been issued. A market that pays later has two value dates."""
    has_cash = bool(brief.ended or (brief.rules.equalisation and brief.options) or _has_close_outs(brief))
    pays_cash = has_cash and (bool(brief.adjustment) or _has_moved_money(brief))
    payday = brief.days.payday
    if margin_due and pays_cash and margin_due != payday:
        yield _(
            "Each firm has two net payments, on its positions of the cum day: variation margin on {margin_date}, and "
            "all other amounts on {date}. Each is what is now due, less what has been paid. Its statement gives the "
            "amounts."
        ).format(margin_date=margin_due, date=payday)
    elif margin_due or (pays_cash and brief.paid):
        yield _(
            "Each firm has one net payment on {date}, on its positions of the cum day: what is now due, less what "
            "has been paid. Its statement gives the amount."
        ).format(date=margin_due or payday)
        if has_cash and not pays_cash:
            yield _("Apart from variation margin, nothing has been paid, and nothing is paid or paid back.")
    elif pays_cash:
        yield _(
            "Nothing has been paid yet. The amounts of this notice take the place of those published before, and "
            "are paid on {date}."
        ).format(date=payday)
    elif has_cash:
        yield _("Nothing has been paid under the earlier notices, so nothing is paid or paid back.")


def _has_close_outs(brief: Brief) -> bool:
    return any(notice.current.content["close_outs"] for notice in brief.earlier) or bool(_close_outs_due(brief))


def _has_moved_money(brief: Brief) -> bool:
    """Whether the equalisation or close-outs that have fallen due were more than zero."""
    paid = brief.paid.notice.current.adjustment if brief.paid else None
    is_equalised = paid is not None and any(paid.lines.values_list("equalisation", flat=True))
    return is_equalised or any(_close_outs_paid(brief).values())


def _close_outs_paid(brief: Brief) -> dict[int, Decimal]:
    """By series, per contract. A series that the desk closed out has its amount in the notice, not in its line."""
    stated = brief.paid.notice.current.content["close_outs"] if brief.paid else {}
    return {int(key): Decimal(amount) for key, amount in stated.items()}


def _close_outs_due(brief: Brief) -> dict[int, Decimal]:
    return {key: amount for key, amount in close_outs(brief) if amount is not None}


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
    """For a notice that corrects or undoes a settlement in cash, of whole contracts or of single series."""
    if not brief.paid:
        return section(_("Difference in cash"), [])
    paid, due = _close_outs_paid(brief), _close_outs_due(brief)
    amounts = {key: (paid.get(key, NOTHING), due.get(key, NOTHING)) for key in {*paid, *due}}
    changed = {key: pair for key, pair in amounts.items() if pair[0] != pair[1]}
    lines = replacements(brief.paid.notice.current.adjustment, brief.adjustment) if changed else ()
    rows = defaultdict(list)
    for _was, line in lines:
        if line.series_id in changed:
            was, now = changed[line.series_id]
            figures = (number(trimmed(figure, 2)) for figure in (was, now, now - was))
            name = short_day(line.expiry), type_name(line.type, line.flex), number(line.old_strike)
            rows[line.code].append([*name, *figures])
    blocks: list[Block | None] = [text(_rule(brief), _("The holder receives a positive amount."))] if rows else []
    heads = columns([_("Expiry"), _("Type")], [_("Strike"), _("Paid"), _("Now due"), _("Difference")])
    for code, own in rows.items():
        caption = _("{code}, in {currency} per contract").format(code=code, currency=brief.request.currency)
        blocks.append(table(heads, own, caption))
    if any(not amount and key not in due for key, amount in paid.items()):
        sentence = _("Nothing is paid back for a series that was closed out at {amount}.")
        blocks.append(text(sentence.format(amount=money(NOTHING, brief.request.currency))))
    return section(_("Difference in cash"), blocks)


def trades_since(brief: Brief) -> Block | None:
    """Once the market has opened on the published terms, members need to know what becomes of their trades."""
    if brief.now is None or brief.now < brief.market_event.opens_at:
        return None
    wording = brief.market.trades_since_wording or _("How they are treated will be announced separately.")
    return text(wording, lead=_("Trades made since the open on {date}.").format(date=brief.days.ex_date))
