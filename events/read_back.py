"""An event's terms said back in plain words, because "1:10" is a split to some and a consolidation to others."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from contracts.calendars import long_date
from contracts.figures import trimmed
from contracts.models import ClosingPrice, Listing

from .calculation.currency import ExchangeRate
from .calculation.errors import InvalidInput
from .calculation.ratio import basis_of, needs_cum_price, work_out_ratio
from .calculation.request import Request
from .calculation.rounding import CENTS, expansion
from .calculation.rulebooks import RULEBOOKS
from .calculation.terms import Part
from .indication import FIELD_NAMES
from .wording import terms_phrase

EXAMPLE_SHARES, EXAMPLE_STRIKE = 100, Decimal("50.00")


def read_back(parts: Sequence[Part], listing: Listing | None, fx: ExchangeRate | None) -> list[str]:
    """The example is rounded to cents only, so it is the same under every rulebook."""
    currency = listing.currency if listing else "EUR"
    phrase = terms_phrase(parts, currency)
    priced = needs_cum_price(parts)
    close = ClosingPrice.objects.filter(**listing.source).order_by("day").last() if listing and priced else None
    finest = max(RULEBOOKS.values(), key=lambda rulebook: rulebook.ratio_decimals)
    request = Request(finest, currency, trimmed(close.price, 2) if close else None, tuple(parts), fx=fx)
    effects = []
    if (shares := basis_of(request).shares_per_old) != 1:
        effects.append(f"{EXAMPLE_SHARES} shares become {expansion(shares * EXAMPLE_SHARES, 4)}")
    effects.append(_strike_effect(request, close) if close or not priced else "the ratio depends on the cum price")
    return [f"{text[0].upper()}{text[1:].rstrip('.')}." for text in (phrase, ", ".join(effects))]


def _strike_effect(request: Request, close: ClosingPrice | None) -> str:
    try:
        ratio = work_out_ratio(request).unrounded
    except InvalidInput as error:
        return f"{FIELD_NAMES.get(error.field, 'The terms').lower()}: {error.reason}"
    if ratio == 1:
        return "no strike or lot changes"
    effect = f"a strike of {EXAMPLE_STRIKE} becomes {CENTS.fraction(Fraction(EXAMPLE_STRIKE) * ratio)}"
    return f"{effect} at the close of {long_date(close.day)}, {request.cum_price}" if close else effect
