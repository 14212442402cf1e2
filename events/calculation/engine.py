"""From a request to its result."""

from dataclasses import dataclass
from decimal import Decimal

from .baskets import change_basket
from .checks import check_contract, check_terms
from .closing_out import check_valuation, close_out
from .errors import InvalidInput
from .methods import check_together
from .price_checks.of_a_request import unusual_prices
from .ratio import Working, work_out_ratio
from .request import Contract, Request
from .series import BASKET, ENDED, NEW_TERMS, ContractResult, adjust_contract
from .terms import Method
from .warnings import CalculationWarning


@dataclass(frozen=True)
class Result:
    request: Request
    working: Working
    contracts: list[ContractResult]
    warnings: list[CalculationWarning]

    @property
    def ratio(self) -> Decimal:
        return self.working.ratio


def calculate(request: Request, *, check_prices: bool = True) -> Result:
    """Adjust every series of the request. Raises `InvalidInput` if its figures admit no result.

    Turn `check_prices` off where nobody reads the warnings, or where the prices are not all from one day.
    """
    try:
        check_together(request.terms)
    except InvalidInput as error:
        raise error.within("terms") from None
    working = work_out_ratio(request)
    check_valuation(request)
    contracts = [_treat(place, working.ratio, request) for place in range(len(request.contracts))]
    warnings = list(check_terms(request, working))
    for contract in contracts:
        warnings.extend(check_contract(contract, request))
    if check_prices:
        warnings.extend(unusual_prices(request, contracts, working.ratio))
    return Result(request, working, contracts, warnings)


def outcome_for(contract: Contract, request: Request) -> str:
    """What becomes of the contract, unless it is left alone."""
    if contract.weight is not None or request.method is Method.BASKET:
        return BASKET
    return ENDED if request.method.ends_contracts else NEW_TERMS


def _treat(place: int, ratio: Decimal, request: Request) -> ContractResult:
    contract = request.contracts[place]
    if (outcome := outcome_for(contract, request)) == BASKET:
        return change_basket(contract, ratio, request)
    if outcome == NEW_TERMS:
        return adjust_contract(contract, ratio, request)
    try:
        return close_out(contract, request)
    except InvalidInput as error:
        raise error.within(f"contracts[{place}]") if error.field.startswith("series") else error from None
