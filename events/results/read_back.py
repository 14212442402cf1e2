"""An event's terms said back in plain words, because "1:10" is a split to some and a consolidation to others."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from contracts.models import ClosingPrice, Listing
from contracts.reference.notation import long_date, trimmed

from ..calculation.currency import ExchangeRate
from ..calculation.engine import calculate
from ..calculation.errors import InvalidInput
from ..calculation.methods import as_proposed, bidder_of, ending_of
from ..calculation.procedures import Ratio
from ..calculation.ratio import basis_of, needs_cum_price, work_out_ratio
from ..calculation.request import FUTURE, Contract, Request
from ..calculation.rounding import CENTS, expansion
from ..calculation.rulebooks import RULEBOOKS, Rulebook
from ..calculation.terms import Method, Part, ShareExchange, Valued
from ..models.records import BasketBefore
from ..models.related_companies import with_names
from .indicative import FIELD_NAMES, in_words
from .summary import basket_after
from .venue_read_back import effect_on
from .wording import cash_share, delivery_phrase, dividends_phrase, method_name, percent, terms_phrase

EXAMPLE_SHARES, EXAMPLE_STRIKE = 100, Decimal("50.00")


def read_back(parts: Sequence[Part], listing: Listing | None, fx: ExchangeRate | None) -> list[str]:
    """The terms in sentences, with one example for all markets that go by the ratio, and one for each other market."""
    parts = list(with_names(parts))
    others = _with_other_methods(listing, parts) if listing else {}
    sentences = [terms_phrase(parts, listing.currency if listing else "EUR")]
    by_ratio = listing.company.listings.exclude(pk__in=[other.pk for other in others]) if listing and others else None
    if by_ratio is None or (listing := by_ratio.first()):
        sentences += _under_the_ratio(parts, listing, fx)
    sentences += [effect_on(other, rules, parts, fx, *_close_and_strike(other)) for other, rules in others.items()]
    return [f"{text[0].upper()}{text[1:].rstrip('.')}." for text in sentences]


def _with_other_methods(listing: Listing, parts: Sequence[Part]) -> dict[Listing, Rulebook]:
    """The company's listings on markets whose newest rulebook does not go by the ratio for these terms."""
    found = {}
    for other in listing.company.listings.select_related("market").order_by("market__name"):
        rulebook = RULEBOOKS.get(other.market.rulebook_on(date.max) or "")
        if rulebook and not isinstance(rulebook.procedure_for(as_proposed(parts, rulebook)), Ratio):
            found[other] = rulebook
    return found


def _close_and_strike(listing: Listing | None) -> tuple[ClosingPrice | None, Decimal]:
    latest = ClosingPrice.objects.filter(**listing.source).order_by("day").last() if listing else None
    return latest, _strike_near(latest.price) if latest else EXAMPLE_STRIKE


def _under_the_ratio(parts: Sequence[Part], listing: Listing | None, fx: ExchangeRate | None) -> list[str]:
    """The example is rounded to cents, so it is the same under each of those rulebooks."""
    currency, (latest, strike) = listing.currency if listing else "EUR", _close_and_strike(listing)
    close = latest if needs_cum_price(parts) else None
    finest = max(RULEBOOKS.values(), key=lambda rulebook: rulebook.ratio_decimals)
    request = Request(finest, currency, trimmed(close.price, 2) if close else None, tuple(parts), fx=fx)
    sentences = list(_offer(parts, finest))
    request = replace(request, terms=as_proposed(parts, finest))
    sentences += [_by_ratio(request, close, strike)] if request.method is Method.RATIO else _without_ratio(request)
    return sentences


def _strike_near(price: Decimal) -> Decimal:
    """The price to two significant digits, as a listed strike might be."""
    step = Fraction(10) ** max(price.adjusted() - 1, -2)
    return CENTS.fraction(max(round(Fraction(price) / step), 1) * step)


def _offer(parts: Sequence[Part], rulebook: Rulebook) -> Iterator[str]:
    for offer in (part for part in parts if isinstance(part, ShareExchange) and (part.cash or part.method)):
        proposed, limit = offer.proposed_method(rulebook.cash_limit_percent), rulebook.cash_limit_percent
        side = "above" if proposed is Method.FAIR_VALUE else "not above"
        yield (
            f"Cash is {cash_share(offer)} of the offer. That is {side} {limit}%, so the rulebook "
            f"proposes: {method_name(proposed)}"
        )
        if offer.method and offer.method != proposed:
            yield f"The desk overrules that with: {method_name(offer.method)}"


def _without_ratio(request: Request) -> Iterator[str]:
    ending = ending_of(request.terms)
    if ending:
        yield f"The contracts end early, and are settled in cash at {method_name(request.method)}"
    if isinstance(ending, Valued) and ending.rate is not None:
        expected = dividends_phrase(ending.dividends, ending.currency or request.currency)
        yield f"The interest rate is {percent(ending.rate)} a year. Expected dividends: {expected}"
    if request.method is Method.NONE:
        yield "No strike, lot or version changes"
    if request.method is Method.BASKET:
        try:
            portions = calculate(replace(request, contracts=(Contract("", FUTURE, ()),))).contracts[0].portions
        except InvalidInput as error:
            yield in_words(error)
            return
        plain_contract: BasketBefore = {"share": {"isin": "", "name": "the old share"}, "other_shares": [], "cash": "0"}
        basket = basket_after(
            plain_contract, (portion._replace(name=portion.name or "the new share") for portion in portions)
        )
        delivered = delivery_phrase(basket, Decimal(EXAMPLE_SHARES), request.currency)
        yield f"A lot of {EXAMPLE_SHARES} delivers {delivered}. Strikes stay"


def _by_ratio(request: Request, close: ClosingPrice | None, strike: Decimal) -> str:
    effects, priced = [], needs_cum_price(request.terms)
    if (shares := basis_of(request).shares_per_old) != 1:
        effects.append(f"{EXAMPLE_SHARES} shares become {expansion(shares * EXAMPLE_SHARES, 4)}")
    is_known = close or not priced
    effects.append(_strike_effect(request, close, strike) if is_known else "the ratio depends on the cum price")
    if bidder := bidder_of(request.terms):
        effects.append(f"and the underlying becomes {bidder.name or bidder.isin}")
    return ", ".join(effects)


def _strike_effect(request: Request, close: ClosingPrice | None, strike: Decimal) -> str:
    try:
        ratio = work_out_ratio(request).unrounded
    except InvalidInput as error:
        return f"{FIELD_NAMES.get(error.field, 'The terms').lower()}: {error.reason}"
    if ratio == 1:
        return "no strike or lot changes"
    effect = f"a strike of {strike} becomes {CENTS.fraction(Fraction(strike) * ratio)}"
    return f"{effect}, at the close of {long_date(close.day)} ({request.cum_price})" if close else effect
