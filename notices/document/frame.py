"""What every notice has: its head and its closing lines."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from events.calculation.methods import bidder_of
from events.calculation.request import DIVIDEND_FUTURE, FUTURE, OPTION
from events.calculation.terms import Method
from events.inputs.snapshot import write_head
from events.instructions.required import zero_settlements
from events.results.wording import action_name, day, number

from ..models import Notice
from ..models.content import Content, Section
from .blocks import section, text
from .brief import Brief


def content(brief: Brief, lead: str, sections: Iterable[Section]) -> Content:
    market, company = brief.market, brief.company
    remarks = [text(paragraph.strip()) for paragraph in brief.market_event.remarks.splitlines() if paragraph.strip()]
    written: Content = {
        "language": market.language,
        "style": market.style,
        "operator": brief.operator.name,
        "market": market.name,
        "kind": brief.notice.get_kind_display(),
        "company": company.name,
        "isin": company.isin,
        "action": _action(brief),
        "new_name": _new_identity(brief)[0] or company.name,
        "new_isin": _new_identity(brief)[1] or company.isin,
        "ex_date": "" if brief.market_event.is_postponed else str(brief.market_event.ex_date),
        "is_conditional": brief.market_event.event.is_conditional_offer,
        "takes_effect": not brief.market_event.is_called_off,
        # For the portal's calculator and statements, which must know only what was published.
        "request": write_head(brief.request),
        "close_outs": {str(key): f"{amount:f}" for key, amount in close_outs(brief) if amount is not None},
        "specimen": _specimen() if brief.operator.is_demo else "",
        "lead_title": _("Summary") if brief.style.circular else "",
        "lead": lead,
        "head": [[label, value] for label, value in _head(brief) if value],
        "sections": [part for part in (*sections, section(_("Remarks"), remarks)) if part["blocks"]],
        "closing": _closing(brief),
        "contacts": [
            [label, value]
            for label, value in (
                (_("Corporate actions desk"), market.desk_contact or brief.operator.contact),
                (_("Clearing house"), market.clearing_contact),
            )
            if value
        ],
        "disclaimer": market.disclaimer or brief.operator.disclaimer,
    }
    event = brief.market_event.event
    if _("Ex date") in dict(_dates(brief)) and not event.is_date_open:
        written["ex_date_row"] = _("Ex date")
    if event.is_date_open:
        written["is_date_open"] = True
    if brief.notice.is_move:
        written["moved_to"] = str(event.new_ex_date)
    return written


def close_outs(brief: Brief) -> Iterator[tuple[int, Decimal | None]]:
    if adjustment := brief.adjustment:
        yield from (
            (settlement.series_id, settlement.amount) for settlement in zero_settlements(brief.market_event, adjustment)
        )
        yield from adjustment.lines.values_list("series_id", "close_out") if brief.ended else ()


def _action(brief: Brief) -> str:
    if brief.request.method is not Method.NONE:
        return action_name(brief.request.terms)
    event, old = brief.market_event.event, brief.company
    if event.new_name in ("", old.name):
        return _("Change of ISIN")
    return _("Change of name") if event.new_isin in ("", old.isin) else _("Change of name and ISIN")


def _specimen() -> str:
    return _("Specimen from a made-up demo exchange. Prices are illustrative. Do not trade or book on it.")


def _new_identity(brief: Brief) -> tuple[str, str]:
    event = brief.market_event.event
    if brief.market_event.is_called_off:
        return "", ""
    bidder = bidder_of(brief.request.terms)
    return (bidder.name or "", bidder.isin or "") if bidder else (event.new_name, event.new_isin)


def _head(brief: Brief) -> list[tuple[str, str]]:
    new_name, new_isin = _new_identity(brief)
    event, market = brief.market_event.event, brief.market
    rows = [
        *_dates(brief),
        (
            _("ISIN"),
            brief.company.isin
            if brief.request.method.ends_contracts or (brief.replaces and not brief.adjustment)
            else (_("{isin}, changing to {new}") if new_isin else _("{isin} (unchanged)")).format(
                isin=brief.company.isin, new=new_isin
            ),
        ),
        (_("New underlying") if bidder_of(brief.request.terms) else _("New name"), new_name),
        (_("Announced"), day(event.announced_on)),
        (_("Source"), capfirst(brief.market_event.source) or ""),
        (_("Condition"), _condition(brief)),
    ]
    for kind, label in ((OPTION, _("Options")), (FUTURE, _("Futures")), (DIVIDEND_FUTURE, _("Dividend futures"))):
        contracts = [contract for contract in brief.contracts if contract["kind"] == kind]
        codes = ", ".join(contract["code"] for contract in contracts)
        if any(contract["flex"] for contract in contracts):
            codes = _("{codes}, flexible series included").format(codes=codes)
        rows.append((label, codes))
    move = Notice.objects.issued().filter(
        market_event__event=event.moved_from_id or 0, market_event__market=market, kind=Notice.Kind.CANCELLATION
    )
    followed = [*(move if event.moved_from_id else ()), *brief.earlier]
    earlier = (_("{number} of {date}").format(number=n.number, date=day(str(n.issue_date))) for n in followed)
    rows.append((_("Follows"), "; ".join(earlier)))
    if brief.style.circular:
        rows += [
            (_("Audience"), market.audience),
            (_("Rulebook sections"), market.rulebook_sections),
            (_("Attachment"), _("List of series (CSV), inside the PDF")),
        ]
    return rows


def _dates(brief: Brief) -> Iterator[tuple[str, str]]:
    market_event, method = brief.market_event, brief.request.method
    event = market_event.event
    if market_event.is_called_off:
        return
    if event.is_date_open:
        yield _("Ex date"), _("To be announced")
    elif brief.style.circular and not market_event.is_postponed and method is not Method.NONE:
        if method.ends_contracts:
            yield _("Last trading day"), brief.days.settlement_day
        else:
            yield _("Last cum day"), brief.days.cum_day
            yield _("Ex date"), brief.days.ex_date


def _condition(brief: Brief) -> str:
    condition = capfirst(brief.market_event.condition) or ""
    if not condition and brief.market_event.event.is_conditional_offer:
        return _("The offer must be declared unconditional")
    if condition and (brief.adjustment or brief.market_event.event.condition_met):
        # A final notice cannot be approved before the condition is met.
        return _("{condition} (met)").format(condition=condition)
    return condition


def _closing(brief: Brief) -> list[str]:
    market = brief.market
    policy = _("Issued under: {policy}").format(policy=market.policy_reference)
    request = market.pass_on_request or _("Please pass this notice on to your clients who hold these contracts.")
    return [policy, request] if market.policy_reference else [request]


def rounded_to(decimals: int) -> str:
    """Completes a sentence about a lot."""
    return _("rounded to {count} decimals").format(count=number(decimals)) if decimals else _("rounded to whole shares")
