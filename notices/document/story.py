"""The event in words, as every kind of notice tells it."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from contracts.reference.notation import plain
from events.calculation.methods import bidder_of
from events.calculation.request import OPTION
from events.calculation.series import BELOW_THRESHOLD, NO_CHANGE, NO_OPEN_INTEREST, RATIO_IS_ONE
from events.calculation.terms import Delisting, GivenRatio, Method, ShareExchange
from events.calculation.terms_format import closing_prices
from events.models.records import (
    ContractSummary,
)
from events.results.wording import cash_share, day, joined, method_name, money, number, percent, terms_phrase

from ..models.content import Block, Section
from .blocks import section, text
from .brief import Brief


def opening(brief: Brief) -> str:
    """The event with its amounts. The verb agrees with the number of parts in German."""
    terms = brief.request.terms
    if any(part.is_offer() or isinstance(part, GivenRatio) for part in terms):  # neither is the company's own doing
        sentence = ngettext(
            "The shares of {company} are subject to {terms}.",
            "The shares of {company} are subject to {terms}.",
            len(terms),
        )
    else:
        sentence = ngettext("{company} has announced {terms}.", "{company} has announced {terms}.", len(terms))
    return sentence.format(company=brief.company.name, terms=terms_phrase(terms, brief.request.currency))


def _announcement(brief: Brief) -> str:
    is_offer = any(part.is_offer() for part in brief.request.terms)  # which the bidder announces
    sentence = _("The offer was announced on {date}.") if is_offer else _("{company} announced the event on {date}.")
    return sentence.format(company=brief.company.name, date=day(brief.market_event.event.announced_on))


def terms_blocks(brief: Brief) -> list[Block | None]:
    """The terms in a sentence, with the market's reason and exchange rate if it has them."""
    market_event, request = brief.market_event, brief.request
    event, rate = market_event.event, market_event.rate_source
    terms = _("The terms: {terms}.").format(terms=terms_phrase(request.terms, request.currency))
    # The head already gives a new name or ISIN, and all there is to say of a delisting without a price.
    is_bare = all(isinstance(part, Delisting) and not part.price for part in request.terms)
    has_terms = request.method is not Method.NONE and not is_bare
    blocks: list[Block | None] = [text(_announcement(brief), terms if has_terms else "")]
    blocks += _choice_of_method(brief)
    departs = (
        market_event.terms
        or market_event.fx_rate
        or any(isinstance(part, ShareExchange) and part.method for part in event.own_parts)
    )
    if not market_event.is_called_off and (departs or any(isinstance(part, GivenRatio) for part in request.terms)):
        blocks.append(reason(market_event.stated_reason))
    if request.fx and rate.fx_date:
        conversion = _("Amounts are converted unrounded at {base} = {quote} ({source}, {date}).").format(
            base=money("1", request.fx.base),
            quote=money(request.fx.rate, request.fx.quote),
            source=rate.fx_source,
            date=day(rate.fx_date),
        )
        blocks.append(text(conversion))
    return blocks


def _choice_of_method(brief: Brief) -> Iterator[Block]:
    limit = brief.rules.cash_limit_percent
    for offer in brief.request.terms if not brief.market_event.is_called_off else ():
        if isinstance(offer, ShareExchange) and (offer.cash or offer.method):
            sentence = _(
                "Cash is {share} of the offer, at a price of {price} for the bidder's share. The rulebook settles "
                "at fair value above {limit}."
            )
            price = money(plain(offer.bidder_price or Decimal(0), 2), offer.currency or brief.request.currency)
            yield text(
                sentence.format(share=cash_share(offer), price=price, limit=percent(Decimal(limit) / 100))
                if offer.cash
                else "",
                _("The method for this offer: {method}.").format(method=method_name(offer.treatment())),
            )


def event_section(brief: Brief) -> Section:
    market_event = brief.market_event
    is_open = market_event.condition and not (market_event.event.condition_met or brief.adjustment)
    proviso = _("The adjustment is made only if the condition named above is met.") if is_open else ""
    if market_event.event.is_date_open:
        dates = text(_("The ex date has not been set. Nothing changes until a further notice gives it."), proviso)
    elif market_event.is_postponed:
        dates = text(
            _("Nothing changes until the offer is declared unconditional. A further notice will then give the dates.")
        )
    else:
        if brief.request.method.ends_contracts:
            days = _("The last trading day is {date}.").format(date=brief.days.settlement_day)
        elif bidder_of(brief.request.terms):
            days = _("The cum day is {cum_day}, and the new underlying applies from {ex_date}.")
            days = days.format(**brief.days._asdict())
        else:
            days = _("The cum day is {cum_day}, and the share trades ex from {ex_date}.").format(**brief.days._asdict())
        dates = text(days, proviso)
    return section(_("The event"), [*terms_blocks(brief), dates])


def reason(words: str) -> Block:
    return text(f"{words}." if words[-1:].isalnum() else words, lead=_("Reason."))


def new_underlying(brief: Brief) -> str:
    bidder = bidder_of(brief.request.terms)
    return _("The underlying becomes {name}.").format(name=bidder.name) if bidder else ""


def terms_stay(brief: Brief) -> str:
    if brief.rules.raises_version:
        return _("Strikes, lots and versions stay as they are.")
    return _("Strikes and lots stay as they are.")


def nothing_changes(brief: Brief) -> str:
    if brief.rules.raises_version:
        return _("No strike, lot or version changes on {date}.").format(date=brief.days.ex_date)
    return _("No strike or lot changes on {date}.").format(date=brief.days.ex_date)


def other_closes(brief: Brief) -> Iterator[Block]:
    for figure, price in closing_prices(brief.request.terms):
        sentence = _("{label} on {date}: {price}.")
        yield text(sentence.format(label=_(figure.label), date=brief.days.cum_day, price=number(plain(price, 2))))


def left_alone_section(brief: Brief) -> Section:
    return section(_("Contracts left alone"), _left_alone(brief))


def _left_alone(brief: Brief) -> Iterator[Block]:
    alone = [contract for contract in brief.contracts if contract.get("left_alone")]
    empty = [contract for contract in alone if contract["left_alone"] == NO_OPEN_INTEREST]
    if empty:
        sentence = _("Not adjusted, as there was no open interest at the close on {date}: {codes}.")
        yield text(sentence.format(date=day(brief.market_event.settlement_day), codes=_codes(empty)))
    if options := [contract for contract in empty if contract["kind"] == OPTION]:
        sentence = _("The series of {codes} are withdrawn, and new ones are listed from {date}.")
        yield text(sentence.format(codes=_codes(options), date=day(brief.market_event.ex_date)))
    for why, sentence in (
        (RATIO_IS_ONE, _("Not adjusted, as R is 1: {codes}.")),
        (BELOW_THRESHOLD, _("Not adjusted, as the payout is below the market's threshold: {codes}.")),
        (NO_CHANGE, _("Not adjusted, as these terms change no figure: {codes}.")),
    ):
        if others := [contract for contract in alone if contract["left_alone"] == why]:
            yield text(sentence.format(codes=_codes(others)))


def _codes(contracts: list[ContractSummary]) -> str:
    return joined(contract["code"] for contract in contracts)


def lot_label(code: str, is_lepo: bool) -> str:
    return f"{code} (LEPO)" if is_lepo else code


def future_label(code: str, is_flex: bool) -> str:
    return f"{code} " + _("flex") if is_flex else code
