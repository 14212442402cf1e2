"""Contracts that end early: each series' fair or intrinsic value, and the cash that settles it."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction

from .dividends import dividend_period
from .errors import InvalidInput
from .methods import ending_of
from .ratio import basis_of
from .request import DIVIDEND_FUTURE, OPTION, Contract, Request, Series
from .rounding import CENTS, EXACT, Rounding, expansion
from .series import ENDED, ContractResult, Line
from .terms import Method, Valued

VALUE = Rounding(4)
MAX_YEARS = 50


def share_value(request: Request) -> Fraction:
    """What one share is worth when the contracts end: the offer price, or else the cum price."""
    ending = None if request.method is Method.EARLY_EXPIRY else ending_of(request.terms)
    value = ending.share_value(basis_of(request)) if ending else None
    return Fraction(request.cum_price or 0) if value is None else value


def expected_dividends(request: Request) -> list[tuple[date, Fraction]]:
    """In the share's currency."""
    part, convert = ending_of(request.terms), basis_of(request).convert
    return (
        [(day, convert(amount, own or part.currency)) for day, amount, own in part.dividends]
        if isinstance(part, Valued)
        else []
    )


def check_valuation(request: Request) -> None:
    part = ending_of(request.terms) if request.method is Method.FAIR_VALUE else None
    for key in ("valuation_date", "rate") if isinstance(part, Valued) else ():
        if getattr(part, key) is None:
            raise InvalidInput(f"terms[0].{key}", "is required to work out fair values.")


def close_out(contract: Contract, request: Request) -> ContractResult:
    part = ending_of(request.terms) if request.method is Method.FAIR_VALUE else None
    _check_series(contract, part.valuation_date if isinstance(part, Valued) else None)
    if contract.kind == DIVIDEND_FUTURE:
        values = list(_dividends_of_periods(contract, request))
    elif isinstance(part, Valued):
        values = _fair_values(contract, part, request)
    else:
        price = share_value(request)
        values = [_intrinsic(old, price) for old in contract.series]
    lines = [_line(old, VALUE.fraction(value)) for old, value in zip(contract.series, values, strict=True)]
    return ContractResult(contract, lines, None, ENDED)


def _line(old: Series, value: Decimal) -> Line:
    # A future has been settled daily, so only the step from its last settlement price is still to be paid.
    paid = Decimal(0) if old.strike is not None else old.settlement_price
    cash = None if paid is None else CENTS(EXACT.multiply(EXACT.subtract(value, paid), old.lot_size))
    return Line(old, old.strike, old.lot_size, old.version, fair_value=value, close_out=cash)


def _check_series(contract: Contract, valuation_date: date | None) -> None:
    is_option = contract.kind == OPTION
    needed = ["expiry"] if valuation_date or contract.kind == DIVIDEND_FUTURE else []
    if is_option:
        needed += ["type", "volatility"] if valuation_date else ["type"]
    for place, old in enumerate(contract.series):
        for key in needed:
            if getattr(old, key) is None:
                raise InvalidInput(f"series[{place}].{key}", "is required to value the series.")
        if valuation_date and old.expiry and not 0 <= (old.expiry - valuation_date).days <= MAX_YEARS * 365:
            limits = f"from the valuation date, {valuation_date}, to {MAX_YEARS} years after it"
            raise InvalidInput(f"series[{place}].expiry", f"must be {limits}, but is {old.expiry}.")


def _intrinsic(old: Series, price: Fraction) -> Fraction:
    if old.strike is None:
        return price
    gain = price - Fraction(old.strike)
    return max(gain if old.type == "C" else -gain, Fraction(0))


def _dividends_of_periods(contract: Contract, request: Request) -> Iterator[Fraction]:
    dividends, ending = expected_dividends(request), ending_of(request.terms)
    if contract.dividends_paid is not None and ending and ending.valuation_date:
        dividends = [
            *contract.dividends_paid,
            *(dividend for dividend in dividends if dividend[0] > ending.valuation_date),
        ]
    for old in contract.series:
        assert old.expiry is not None
        start, end = dividend_period(old.expiry)
        yield sum((amount for day, amount in dividends if start <= day <= end), Fraction(0))


def _fair_values(contract: Contract, part: Valued, request: Request) -> list[Fraction]:
    from .pricing import model  # NumPy is imported only where it is needed

    assert part.valuation_date is not None
    assert part.rate is not None
    price, setting = (
        share_value(request),
        model.Setting(part.rate, expected_dividends(request), request.rulebook.tree_steps),
    )
    try:
        return model.fair_values(contract, price, part.valuation_date, setting)
    except model.NothingLeft:
        reason = (
            f"are worth more than the share price of {expansion(price, 8)} by the expiry of "
            f"a series of {contract.code}."
        )
        raise InvalidInput("terms[0].dividends", reason) from None
