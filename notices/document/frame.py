"""What every notice has: its head, the event in words, and its closing lines."""

from collections.abc import Iterable
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from events.calculation.request import DIVIDEND_FUTURE, FUTURE, OPTION
from events.calculation.terms import GivenRatio
from events.market_steps import zero_settlements
from events.stored_request import write_head
from events.wording import action_name, day, money, number, terms_phrase

from .blocks import Block, Section, section, text
from .brief import Brief


def content(brief: Brief, lead: str, sections: Iterable[Section]) -> dict[str, Any]:
    market, company = brief.market, brief.company
    remarks = [text(paragraph.strip()) for paragraph in brief.market_event.remarks.splitlines() if paragraph.strip()]
    settlements = zero_settlements(brief.market_event, brief.adjustment) if brief.adjustment else []
    return {
        "language": market.language,
        "style": market.style,
        "operator": brief.operator.name,
        "market": market.name,
        "kind": brief.notice.get_kind_display(),
        "company": company.name,
        "isin": company.isin,
        "action": action_name(brief.request.terms),
        "new_name": _new_identity(brief)[0] or company.name,
        "new_isin": _new_identity(brief)[1] or company.isin,
        "ex_date": "" if brief.market_event.is_postponed else str(brief.market_event.ex_date),
        "takes_effect": not brief.market_event.is_called_off,
        # For the portal's calculator and statements, which must know only what was published.
        "request": write_head(brief.request),
        "close_outs": {str(one.series_id): f"{one.amount:f}" for one in settlements if one.amount is not None},
        "specimen": _specimen() if brief.operator.is_demo else "",
        "lead_title": _("Summary") if brief.style.circular else "",
        "lead": lead,
        "head": [[label, value] for label, value in _head(brief) if value],
        "sections": [one for one in (*sections, section(_("Remarks"), remarks)) if one["blocks"]],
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


def _specimen() -> str:
    return _("Specimen from a made-up demo exchange. Prices are illustrative. Do not trade or book on it.")


def _new_identity(brief: Brief) -> tuple[str, str]:
    event = brief.market_event.event
    return ("", "") if brief.market_event.is_called_off else (event.new_name, event.new_isin)


def _head(brief: Brief) -> list[tuple[str, str]]:
    new_name, new_isin = _new_identity(brief)
    event, market = brief.market_event.event, brief.market
    rows = [
        (
            _("ISIN"),
            (_("{isin}, changing to {new}") if new_isin else _("{isin} (unchanged)")).format(
                isin=brief.company.isin, new=new_isin
            ),
        ),
        (_("New name"), new_name),
        (_("Announced"), day(event.announced_on)),
        (_("Condition"), _condition(brief)),
    ]
    for kind, label in ((OPTION, _("Options")), (FUTURE, _("Futures")), (DIVIDEND_FUTURE, _("Dividend futures"))):
        contracts = [contract for contract in brief.contracts if contract["kind"] == kind]
        codes = ", ".join(contract["code"] for contract in contracts)
        if any(contract["flex"] for contract in contracts):
            codes = _("{codes}, flexible series included").format(codes=codes)
        rows.append((label, codes))
    earlier = (_("{number} of {date}").format(number=n.number, date=day(str(n.issue_date))) for n in brief.earlier)
    rows.append((_("Follows"), "; ".join(earlier)))
    if brief.style.circular:
        rows += [
            (_("Audience"), market.audience),
            (_("Rulebook sections"), market.rulebook_sections),
            (_("Attachment"), _("List of series (CSV), inside the PDF")),
        ]
    return rows


def _condition(brief: Brief) -> str:
    condition = capfirst(brief.market_event.condition) or ""
    if condition and (brief.adjustment or brief.market_event.event.condition_met):
        # A final notice cannot be approved before the condition is met.
        return _("{condition} (met)").format(condition=condition)
    return condition


def _closing(brief: Brief) -> list[str]:
    market = brief.market
    policy = _("This notice is issued under: {policy}").format(policy=market.policy_reference)
    request = market.pass_on_request or _("Please pass this notice on to your clients who hold these contracts.")
    return [policy, request] if market.policy_reference else [request]


def terms_blocks(brief: Brief) -> list[Block | None]:
    """The terms in a sentence, with the market's reason and exchange rate if it has them."""
    market_event, request = brief.market_event, brief.request
    event, rate = market_event.event, market_event.rate_source
    announced = _("{company} announced the event on {date}.")
    blocks: list[Block | None] = [
        text(
            announced.format(company=brief.company.name, date=day(event.announced_on)),
            _("The terms: {terms}.").format(terms=terms_phrase(request.terms, request.currency)),
        )
    ]
    departs = market_event.terms or market_event.fx_rate
    if not market_event.is_called_off and (departs or any(isinstance(part, GivenRatio) for part in request.terms)):
        blocks.append(text(market_event.stated_reason, lead=_("Reason.")))
    if request.fx and rate.fx_date:
        conversion = _("Amounts are converted unrounded at {base} = {quote} ({source}, {date}).").format(
            base=money("1", request.fx.base),
            quote=money(request.fx.rate, request.fx.quote),
            source=rate.fx_source,
            date=day(rate.fx_date),
        )
        blocks.append(text(conversion))
    return blocks


def rounded_to(decimals: int) -> str:
    """Completes a sentence about a lot."""
    return _("rounded to {count} decimals").format(count=number(decimals)) if decimals else _("rounded to whole shares")
