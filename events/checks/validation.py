"""Why an event cannot be saved as it is."""

from collections.abc import Sequence
from datetime import date, timedelta

from django.db.models import QuerySet

from contracts.models import Company, Listing
from contracts.queries.calendars import NoCalendar, exchange_calendar, market_calendar
from contracts.queries.deliverables import delivering
from contracts.reference.notation import long_date

from ..calculation.methods import as_proposed, bidder_of, delivered_isins, ending_of, method_of
from ..calculation.rulebooks import RULEBOOKS, Rulebook
from ..calculation.terms import Method, Part, ShareExchange, SpinOff, Valued
from ..models import Event, MarketEvent
from ..models.events import why_not_carried_out
from ..models.related_companies import company_with

VOLATILITIES_REACH = timedelta(days=31)


def listings_with_contracts(company: Company) -> QuerySet[Listing]:
    contracts = delivering(company.pk, date.max).filter(retired_on=None)
    return company.listings.filter(market__in=contracts.values("market")).select_related("market")


def problems_with(event: Event, stored: Event | None, today: date) -> dict[str, list[str]]:
    """By field, why the event cannot be saved as it is."""
    # An event can end its contracts or hand them to a bidder, and must stay open to correction.
    reached = event.company.listings.filter(market__market_events__event=stored.pk if stored else 0)
    listings = list({*listings_with_contracts(event.company), *reached})
    listings.sort(key=lambda listing: listing.pk)
    if not listings:
        return {"company": [f"No market lists contracts on {event.company}. Add them to the company first."]}
    if other := event.new_isin and Company.objects.filter(isin=event.new_isin).exclude(pk=event.company_id).first():
        return {"new_isin": [f"This is the ISIN of {other}."]}
    if problems := _problems_with_kind(event, listings) or _problems_with_announcement(event, listings, today):
        return problems
    if event.ex_date and event.announced_on > event.ex_date:
        return {"announced_on": ["The announcement cannot come after the ex date."]}
    if stored and stored.ex_date == event.ex_date:
        return {}
    if stored and stored.markets.filter(state=MarketEvent.State.APPLIED).exists():
        advice = "Use “Move the ex date”. Withdraw the event only if it does not take place."
        return {"ex_date": [f"Series have been changed from this day. {advice}"]}
    try:
        problem = event.ex_date and problem_with_ex_date(listings, event.ex_date)
    except NoCalendar as refusal:
        problem = str(refusal)
    return {"ex_date": [problem]} if problem else {}


def _problems_with_kind(event: Event, listings: list[Listing]) -> dict[str, list[str]]:
    parts, is_renamed = event.own_parts, bool(event.new_name or event.new_isin)
    if method_of(parts) is Method.NONE and not is_renamed:
        return {"new_name": ["Give the new name, the new ISIN or both."]}
    if is_renamed and (bidder_of(parts) or ending_of(parts)):
        return {
            "new_name" if event.new_name else "new_isin": [
                "The share is gone after this event, so it gets no new name or ISIN."
            ]
        }
    if event.is_offer and event.ex_date and event.condition and not event.condition_met:
        return {"ex_date": ["An offer has no date until it is declared unconditional. Leave this empty for now."]}
    for listing in listings:
        if problem := problem_with_terms(parts, listing, event.ex_date or event.announced_on):
            return {"terms": [problem]}
    return {}


def _problems_with_announcement(event: Event, listings: list[Listing], today: date) -> dict[str, list[str]]:
    """Check the announcement date of an event, which may have no ex date to be compared with."""
    if event.goes_ahead_undated and event.announced_on > today:
        return {"announced_on": ["This day is still to come."]}
    try:
        if event.is_offer or ending_of(event.own_parts):
            market_calendar(listings[0].market).before(
                event.announced_on - min(VOLATILITIES_REACH, event.announced_on - date.min)
            )
    except NoCalendar as refusal:
        return {"announced_on": [str(refusal)]}
    return {}


def problem_with_terms(parts: tuple[Part, ...], listing: Listing, day: date) -> str | None:
    """None on a market where the event is left outside Exdate, so that this market cannot hold up the others."""
    rulebook = RULEBOOKS.get(listing.market.rulebook_on(day) or "")
    return None if rulebook and why_not_carried_out(parts, rulebook) else problem_on_market(parts, listing, rulebook)


def problem_with_ex_date(listings: list[Listing], ex_date: date) -> str | None:
    sources = [exchange_calendar(listing.exchange) for listing in listings]
    if not any(source.is_open(ex_date) for source in sources):
        closed, following = f"{ex_date:%A} {long_date(ex_date)}", long_date(sources[0].after(ex_date))
        return f"{sources[0].name} is closed on {closed}. Its next trading day is {following}."
    for listing in listings:
        if listing.last_ex_date and ex_date < listing.last_ex_date:
            adjusted = f"{listing} is already adjusted for {long_date(listing.last_ex_date)}"
            return f"{adjusted}, and events apply in the order of their ex dates."
        if not listing.market.rulebook_on(ex_date):
            return f"{listing.market} has no rulebook for this day. An administrator adds one to the market."
    return None


def problem_on_market(parts: Sequence[Part], listing: Listing, rulebook: Rulebook | None) -> str | None:
    """Why these terms cannot be carried out for the listing's contracts."""
    parts = as_proposed(parts, rulebook) if rulebook else parts
    if any(isinstance(part, SpinOff) and not part.isin for part in parts):
        return "Name the company that is spun off, by its ISIN."
    if isinstance(ending := ending_of(parts), Valued):
        why = "This offer is mostly cash, so it is settled at fair value. " if isinstance(ending, ShareExchange) else ""
        if len(parts) > 1:
            return f"{why}It must stand alone: count any other payment into its cash."
        if ending.rate is None:
            return f"{why}Give the interest rate, which a fair value needs."
        alike = sum(dividend.amount for dividend in ending.dividends if dividend.currency in (None, ending.currency))
        if (price := getattr(ending, "price", None)) and alike >= price:
            return f"The expected dividends come to {alike:f}, which is at least the offer price. Check their unit."
    return next(filter(None, (_problem_with_share(isin, listing) for isin in delivered_isins(parts))), None)


def _problem_with_share(isin: str, listing: Listing) -> str | None:
    company = company_with(isin)
    if company is None:
        return f"No company has the ISIN {isin}. Add it first, with its share price source for {listing.market}."
    if company.pk == listing.company_id:
        return f"{isin} is the ISIN of {company} itself. Name the other company."
    source = company.listings.filter(market=listing.market).first()
    if source is None:
        return f"{company} has no share price source for {listing.market}. Add it to the company."
    if source.currency != listing.currency:
        return (
            f"{company} is priced in {source.currency}, but the contracts on {listing.market} are in "
            f"{listing.currency}. If the share trades in that currency too, make that its source for this market. "
            "If not, settle an offer at fair value, or treat a spin-off as a distribution in kind."
        )
    return None
