"""OCC's method for a reverse split, a spin-off, a merger, and cash that is not taken off the strike.

Strikes, futures prices, positions and the multiplier stay. The contract delivers what a holder of its shares receives:
whole shares, cash in lieu of a fraction, and any other cash. Its symbol changes.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from ..errors import InvalidInput, UnknownRule
from ..ratio import Working, basis_of, paid_out, without_ratio
from ..request import OPTION, Contract, Request
from ..rounding import CENTS, EXACT, Rounding
from ..series import BASKET, BELOW_THRESHOLD, NO_CHANGE, ContractResult, Delivery, Line, Portion, unchanged
from ..terms import CashOffer, CashPayout, DistributionInKind, Method, Part, Role, ShareExchange, SpinOff
from ..warnings import CalculationWarning, WarningCode
from .procedure import MERGER_OR_SPIN_OFF, refuse_dividend_future
from .thresholds import USUAL_LOT, WithThreshold

FRACTION, WEIGHT = Rounding(4), Rounding(6)


@dataclass(frozen=True, kw_only=True)
class Deliverable(WithThreshold):
    name = "deliverable"
    method = Method.DELIVERABLE

    def outcome(self, contract: Contract) -> str:
        return BASKET

    def changes_symbol(self, terms: Sequence[Part]) -> bool:
        return True

    def why_not_stored(self, terms: Sequence[Part]) -> str | None:
        if any(isinstance(part, ShareExchange | CashOffer | SpinOff | DistributionInKind) for part in terms):
            return MERGER_OR_SPIN_OFF
        if any(getattr(part, "cash_in_lieu_price", None) for part in terms):
            return "Cash in lieu is fixed at a price from after the cum day. Without that price, the event goes ahead."
        return None

    def work_out(self, request: Request) -> Working:
        _entitlement(request)  # so that terms are refused even where there is no contract
        return replace(without_ratio(request), divisor=Decimal(1))

    def treat(self, contract: Contract, working: Working, request: Request) -> ContractResult:
        refuse_dividend_future(contract, request)
        if _entitlement(request).is_as_before:
            return with_plain_deliveries(ContractResult(contract, unchanged(contract), NO_CHANGE))
        if _is_only_a_payout(request) and self.is_below(paid_out(request, Role.PAYOUT), contract, request):
            return with_plain_deliveries(ContractResult(contract, unchanged(contract), BELOW_THRESHOLD))
        return change_deliverable(contract, request)

    def check(self, request: Request, working: Working) -> Iterator[CalculationWarning]:
        if _entitlement(request).is_as_before:
            yield CalculationWarning(WarningCode.NO_ADJUSTMENT, "A holder has what it had, so no deliverable changes.")
        elif _is_only_a_payout(request):
            yield from self.check_threshold(paid_out(request, Role.PAYOUT), request)


@dataclass(frozen=True)
class Entitlement:
    """What the holder of one share has afterwards, with the prices at which fractions are paid."""

    shares: Fraction
    cash: Fraction
    bidder: ShareExchange | None
    shares_price: Fraction | None
    spin_off: SpinOff | DistributionInKind | None
    other_shares: Fraction
    other_price: Fraction | None

    @property
    def is_as_before(self) -> bool:
        return self.shares == 1 and not (self.cash or self.bidder or self.spin_off)


def _is_only_a_payout(request: Request) -> bool:
    return all(isinstance(part, CashPayout) or part.role is Role.ORDINARY for part in request.terms)


def _entitlement(request: Request) -> Entitlement:
    terms, basis = request.terms, basis_of(request)
    spin_offs = [part for part in terms if isinstance(part, SpinOff | DistributionInKind)]
    if len(spin_offs) > 1:
        raise InvalidInput("terms", "only one company can be spun off in a calculation under these rules.")

    def price_in(parts: Sequence[Part]) -> Fraction | None:
        priced = ((getattr(part, "cash_in_lieu_price", None), getattr(part, "currency", None)) for part in parts)
        return next((basis.convert(price, currency) for price, currency in priced if price), None)

    cash = Fraction(0)
    for part in terms:
        if isinstance(part, CashPayout):
            cash += part.value(basis)
        elif isinstance(part, CashOffer):
            cash += basis.convert(part.price, part.currency)
        elif isinstance(part, ShareExchange | SpinOff) and part.cash:
            cash += basis.convert(part.cash, part.currency)
    return Entitlement(
        shares=Fraction(0) if any(isinstance(part, CashOffer) for part in terms) else basis.shares_per_old,
        cash=cash,
        bidder=next((part for part in terms if isinstance(part, ShareExchange)), None),
        shares_price=price_in([part for part in terms if part not in spin_offs]),
        spin_off=next(iter(spin_offs), None),
        other_shares=sum((Fraction(part.shares) / Fraction(part.per_held) for part in spin_offs), Fraction(0)),
        other_price=price_in(spin_offs),
    )


def change_deliverable(contract: Contract, request: Request) -> ContractResult:
    weight, entitlement = Fraction(contract.weight or 1), _entitlement(request)
    lots = {old.lot_size for old in contract.series}
    if contract.weight and any((Fraction(lot) * weight).denominator != 1 for lot in lots):
        raise UnknownRule(
            "terms",
            f"{contract.code} already delivers cash in lieu of a fraction, and the rule of {request.rulebook.name} "
            "for a second event on it is unknown.",
        )
    is_option = contract.kind == OPTION
    lines = [
        Line(old, old.strike, old.lot_size, old.version, None if is_option else old.settlement_price)
        for old in contract.series
    ]
    return ContractResult(
        contract,
        lines,
        outcome=BASKET,
        portions=tuple(_portions(entitlement, weight, request)),
        deliveries={lot: _delivery(entitlement, weight, Fraction(lot)) for lot in lots},
        # Whether a contract that delivers only cash keeps its symbol is unknown.
        changes_symbol=not is_adjusted(contract) if entitlement.shares else None,
    )


def _delivery(entitlement: Entitlement, weight: Fraction, multiplier: Fraction) -> Delivery:
    held = weight * multiplier
    shares, rest = divmod(held * entitlement.shares, 1)
    others, other_rest = divmod(held * entitlement.other_shares, 1)
    fraction, other_fraction = FRACTION.fraction(rest), FRACTION.fraction(other_rest)
    priced = ((fraction, entitlement.shares_price), (other_fraction, entitlement.other_price))
    in_lieu = EXACT.add(*(CENTS.fraction(Fraction(part) * (price or 0)) for part, price in priced))
    cash = EXACT.add(CENTS.fraction(held * entitlement.cash), in_lieu)
    changed = entitlement.other_shares if entitlement.shares == 1 and entitlement.spin_off else entitlement.shares
    return Delivery(
        int(shares),
        int(others),
        fraction or other_fraction,
        cash,
        WEIGHT.fraction(weight * changed),
        other_fraction if fraction and other_fraction else None,
        in_lieu,
        tuple(part for part, price in priced if part and not price),
    )


def _portions(entitlement: Entitlement, weight: Fraction, request: Request) -> Iterator[Portion]:
    rounded, bidder = Rounding(request.rulebook.weight_decimals).fraction, entitlement.bidder
    if entitlement.shares:
        own = rounded(weight * entitlement.shares)
        if not own:
            raise InvalidInput("terms", "the shares that a contract delivers round to 0. Check the figures.")
        yield Portion(own, bidder.isin, bidder.name) if bidder else Portion(own, is_own=True)
    if spin_off := entitlement.spin_off:
        names = (spin_off.isin, spin_off.name) if isinstance(spin_off, SpinOff) else (None, None)
        yield Portion(rounded(weight * entitlement.other_shares), *names)
    if entitlement.cash:
        yield Portion(rounded(weight * entitlement.cash), is_cash=True)


def is_adjusted(contract: Contract) -> bool:
    """Whether an earlier event has left it delivering something other than a standard lot of shares."""
    standard_lot = contract.standard_lot or USUAL_LOT
    has_odd_lots = any(old.lot_size != standard_lot for old in contract.series)
    return contract.weight is not None or contract.is_adjusted_class or has_odd_lots


def with_plain_deliveries(result: ContractResult, *, changes_symbol: bool = False) -> ContractResult:
    """For a contract whose deliverable follows its multiplier."""
    if result.outcome == BASKET:
        return result
    weight, deliveries = Fraction(result.contract.weight or 1), {}
    for old, new in {(line.old.lot_size, line.lot_size) for line in result.lines}:
        shares, rest = divmod(Fraction(new) * weight, 1)
        deliveries[old] = Delivery(int(shares), fraction=FRACTION.fraction(rest), weight=WEIGHT.fraction(weight))
    return replace(result, deliveries=deliveries, changes_symbol=changes_symbol)
