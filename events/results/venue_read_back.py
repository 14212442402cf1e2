"""An event's terms said back for a market whose rules do not go by the ratio."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from contracts.models import ClosingPrice, Listing
from contracts.reference.notation import long_date, plain, trimmed

from ..calculation.currency import ExchangeRate
from ..calculation.engine import calculate, why_not_stored
from ..calculation.errors import InvalidInput
from ..calculation.methods import as_proposed
from ..calculation.request import OPTION, Contract, Request, Series
from ..calculation.rulebooks import Rulebook
from ..calculation.series import ContractResult
from ..calculation.terms import Part
from .indicative import in_words

EXAMPLE_LOT = Decimal(100)


def effect_on(
    listing: Listing,
    rulebook: Rulebook,
    parts: Sequence[Part],
    fx: ExchangeRate | None,
    latest: ClosingPrice | None,
    strike: Decimal,
) -> str:
    """What happens to one option with that strike."""
    option = Contract("the option", OPTION, (Series("", EXAMPLE_LOT, strike),))
    request = Request(rulebook, listing.currency, None, as_proposed(parts, rulebook), (option,), fx)
    if reason := why_not_stored(request):
        return f"{listing.market} is left outside Exdate. {reason}"
    if request.needs_cum_price and latest is None:
        return f"On {listing.market}, the adjustment depends on the cum price"
    close = latest if request.needs_cum_price else None
    try:
        result = calculate(replace(request, cum_price=trimmed(close.price, 2) if close else None), check_prices=False)
    except InvalidInput as error:
        return f"On {listing.market}: {in_words(error)}"
    price = f" at the close of {long_date(close.day)}, {plain(close.price, 2)}" if close else ""
    if not result.contracts[0].adjusted:
        return " ".join([f"On {listing.market}, nothing changes.", *(warning.message for warning in result.warnings)])
    return f"On {listing.market}, {', '.join(_effects(result.contracts[0], listing.currency))}{price}"


def _effects(result: ContractResult, currency: str) -> list[str]:
    (line,) = result.lines
    old, delivery = line.old, result.deliveries.get(EXAMPLE_LOT)
    effects = ["strikes stay" if line.strike == old.strike else f"a strike of {old.strike} becomes {line.strike:f}"]
    if line.position_factor > 1:
        effects.append(f"positions are multiplied by {line.position_factor}")
    if delivery:
        more = [f" and cash for {plain(delivery.fraction)} more"] if delivery.fraction else []
        more += [f" and {currency} {delivery.cash:f}"] if delivery.cash else []
        effects.append(f"a contract delivers {delivery.shares} shares{''.join(more)}")
        effects.append(f"and the symbol {'changes' if result.changes_symbol else 'stays'}")
    else:
        lot = "stays" if line.lot_size == EXAMPLE_LOT else f"becomes {line.lot_size:f}"
        effects.append(f"and a lot of {EXAMPLE_LOT} {lot}")
    return effects
