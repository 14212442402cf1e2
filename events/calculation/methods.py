"""Which method an event's parts call for, and which parts can go together."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, TypeGuard

from .errors import InvalidInput
from .terms import CashPayout, Ending, LeavesFraction, Method, Part, Role, ShareExchange, SpinOff

if TYPE_CHECKING:
    from .rulebooks import Rulebook


def method_of(terms: Iterable[Part]) -> Method:
    return next((part.treatment() for part in terms if part.treatment() is not Method.RATIO), Method.RATIO)


def ending_of(terms: Iterable[Part]) -> Ending | None:
    """The part that ends the contracts, if one does."""
    return next((part for part in terms if isinstance(part, Ending) and part.treatment().ends_contracts), None)


def converted_from(part: Part) -> str | None:
    """The currency that the part's amounts must be converted from. In a ratio, an offer's currency cancels out."""
    return None if part.role is Role.SHARE_CHANGE and not ending_of([part]) else getattr(part, "currency", None)


def bidder_of(terms: Iterable[Part]) -> ShareExchange | None:
    """The offer whose share becomes the underlying, if one does."""
    offers = (part for part in terms if isinstance(part, ShareExchange) and part.isin)
    return next((offer for offer in offers if offer.treatment() is Method.RATIO), None)


def as_proposed(terms: Iterable[Part], rulebook: "Rulebook") -> tuple[Part, ...]:
    """A company's terms as one market reads them.

    An offer that names no method goes to fair value if it is mostly cash. What only other rulebooks read is left out.
    """
    return tuple(_as_proposed(part, rulebook) for part in terms)


def _as_proposed(part: Part, rulebook: "Rulebook") -> Part:
    if is_left_to_fair_value(part, rulebook):
        part = replace(part, method=Method.FAIR_VALUE.value)
    if rulebook.has_multiplier:
        return part
    if isinstance(part, CashPayout):
        return replace(part, method=None)
    return replace(part, cash_in_lieu_price=None) if isinstance(part, LeavesFraction) else part


def depends_on_rulebook(terms: Iterable[Part]) -> bool:
    """Whether `as_proposed` can change the terms."""
    keys = ("method", "cash_in_lieu_price")
    return any(part.is_offer() or any(getattr(part, key, None) for key in keys) for part in terms)


def is_left_to_fair_value(part: Part, rulebook: "Rulebook") -> TypeGuard[ShareExchange]:
    return (
        isinstance(part, ShareExchange)
        and not part.method
        and rulebook.values_offers
        and part.proposed_method(rulebook.cash_limit_percent) is Method.FAIR_VALUE
    )


def valued_on(terms: Iterable[Part], day: date) -> tuple[Part, ...]:
    """The terms with `day` as their valuation date, unless they give their own."""
    return tuple(
        replace(ending, valuation_date=ending.valuation_date or day) if (ending := ending_of([part])) else part
        for part in terms
    )


def check_together(parts: Sequence[Part]) -> None:
    roles, method = [part.role for part in parts], method_of(parts)
    if len(parts) == 1:
        return
    if Role.GIVEN in roles:
        raise InvalidInput("", "a given ratio stands alone. Remove it, or the other parts.")
    if roles.count(Role.RIGHT) > 1:
        raise InvalidInput("", "no rule covers two rights issues on one day. Enter a given ratio instead.")
    if ending_of(parts):
        raise InvalidInput("", "a part that ends the contracts stands alone. Count any other payment into its price.")
    if any(part.treatment() is Method.NONE for part in parts):
        raise InvalidInput("", "any event can bring a new name or ISIN, so remove the part that only says so.")
    offers = [part for part in parts if isinstance(part, ShareExchange)]
    if sum(bool(offer.isin) for offer in offers) > 1:
        raise InvalidInput("", "only one bidder's share can become the underlying.")
    if method is Method.BASKET and (Role.PAYOUT in roles or Role.RIGHT in roles or offers):
        raise InvalidInput(
            "",
            "a spin-off goes only with an ordinary dividend, a split, a consolidation or a bonus issue. "
            "Give cash in the spin-off itself, or use a distribution in kind.",
        )


def delivered_isins(parts: Iterable[Part]) -> list[str]:
    """The other shares that the contracts will deliver."""
    naming = (part for part in parts if isinstance(part, SpinOff | ShareExchange) and not ending_of([part]))
    return [part.isin for part in naming if part.isin]


def is_plain(parts: Sequence[Part]) -> bool:
    """Whether the event leaves a plain contract alive and on the same share."""
    return not delivered_isins(parts) and all(part.treatment() in (Method.RATIO, Method.NONE) for part in parts)
