"""Which ordinary dividends the ratio reaches, and the maturities of dividend futures that they count for."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from django.utils import dateformat
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from contracts.models import Contract
from contracts.reference.notation import plain
from events.calculation.dividends import dividend_period
from events.calculation.request import DIVIDEND_FUTURE
from events.calculation.rounding import expansion
from events.calculation.terms import OrdinaryDividend
from events.inputs.contract_specs import dividend_history
from events.inputs.gathering import affected_terms
from events.models.records import ContractSummary
from events.results.wording import day, joined, money

from .brief import Brief


def sentences(brief: Brief) -> Iterator[str]:
    for contract in brief.futures:
        if contract["kind"] == DIVIDEND_FUTURE and (dividends := _dividends(brief, contract)):
            sentence = ngettext(
                "The ordinary dividend of {dividends} is multiplied by R, and then counts towards the final "
                "settlement price of {maturity}.",
                "The ordinary dividends of {dividends} are multiplied by R, and then count towards the final "
                "settlement price of {maturity}.",
                len(dividends),
            )
            yield sentence.format(dividends=joined(dividends), maturity=_maturity(brief, contract))
        elif contract["kind"] == DIVIDEND_FUTURE:
            sentence = _(
                "Any ordinary dividend that has gone ex by {date} is multiplied by R, if it counts towards the final "
                "settlement price of {maturity}."
            )
            yield sentence.format(date=brief.days.ex_date, maturity=_maturity(brief, contract))
    yield _("Dividends that go ex after {date} count in full.").format(date=brief.days.ex_date)


def _dividends(brief: Brief, contract: ContractSummary) -> list[str]:
    """Each amount with its ex date: those of the period so far, and the event's own."""
    market_event, request = brief.market_event, brief.request
    own = [
        money(plain(part.amount, 2), part.currency or request.currency)
        for part in request.terms
        if isinstance(part, OrdinaryDividend)
    ]
    if market_event.is_postponed:
        return own
    if brief.adjustment:
        (history,) = (spec for spec in brief.adjustment.inputs["contracts"] if spec["id"] == contract["id"])
        paid = history.get("dividends", {})
    else:
        paid = dividend_history(market_event, Contract.objects.get(pk=contract["id"]), request, {})["dividends"]
    amounts = {ex: money(expansion(Fraction(amount), at_least=2), request.currency) for ex, amount in paid.items()}
    if own:
        amounts[str(market_event.ex_date)] = " + ".join(own)
    return [_("{amount} (ex {date})").format(amount=amounts[ex], date=day(ex)) for ex in sorted(amounts)]


def _maturity(brief: Brief, contract: ContractSummary) -> str:
    """The listed maturities whose dividend period holds the ex date."""
    market_event, expiries = brief.market_event, set[date]()
    if brief.adjustment:
        expiries = {date.fromisoformat(future["expiry"]) for future in contract["futures"]}
    elif not market_event.is_postponed:
        listed = affected_terms(market_event).filter(series__contract=contract["id"])
        expiries = set(listed.values_list("series__expiry", flat=True))
    reached = sorted(expiry for expiry in expiries if dividend_period(expiry)[0] <= market_event.ex_date)
    if not (months := list(dict.fromkeys(dateformat.format(expiry, "F Y") for expiry in reached))):
        return _("the maturity of {code} in whose period the ex date falls").format(code=contract["code"])
    phrase = ngettext("the {months} maturity of {code}", "the {months} maturities of {code}", len(months))
    return phrase.format(months=joined(months), code=contract["code"])
