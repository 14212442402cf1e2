"""From a request to its result."""

from dataclasses import dataclass
from decimal import Decimal

from .checks import Caution, check_contract, check_terms
from .ratio import Working, work_out_ratio
from .request import Request
from .series import ContractResult, adjust_contract


@dataclass(frozen=True)
class Result:
    request: Request
    working: Working
    contracts: list[ContractResult]
    warnings: list[Caution]

    @property
    def ratio(self) -> Decimal:
        return self.working.ratio


def calculate(request: Request) -> Result:
    """Adjust every series of the request. Raises `InvalidInput` if its figures admit no ratio."""
    working = work_out_ratio(request)
    contracts = [adjust_contract(contract, working.ratio, request) for contract in request.contracts]
    warnings = list(check_terms(request, working))
    for contract in contracts:
        warnings.extend(check_contract(contract, request))
    return Result(request, working, contracts, warnings)
