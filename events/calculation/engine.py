"""From a request to its result."""

from dataclasses import dataclass, field, replace
from decimal import Decimal

from .checks import check_contract, check_terms
from .closing_out import check_valuation
from .errors import InvalidInput
from .methods import check_together
from .open_questions import OpenQuestion, assumed_for, refuse_open_questions
from .price_checks.of_a_request import unusual_prices
from .procedures import Ratio
from .procedures.thresholds import USUAL_LOT
from .ratio import Working, work_out_ratio
from .request import FUTURE, Contract, Request, Series
from .series import ContractResult
from .terms import Method
from .warnings import CalculationWarning


@dataclass(frozen=True)
class Result:
    request: Request
    working: Working
    contracts: list[ContractResult]
    warnings: list[CalculationWarning]
    assumed: list[OpenQuestion] = field(default_factory=list)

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
    refuse_open_questions(request)
    working = work_out_ratio(request)
    _refuse_unread(request)
    check_valuation(request)
    contracts = [_treat(place, working, request) for place in range(len(request.contracts))]
    warnings = [*request.procedure.check(request, working), *check_terms(request, working)]
    for contract in contracts:
        warnings.extend(check_contract(contract, request))
    if check_prices:
        warnings.extend(unusual_prices(request, contracts, working.ratio))
    return Result(request, working, contracts, warnings, assumed_for(request, working))


def outcome_for(contract: Contract, request: Request) -> str:
    """What becomes of the contract, unless it is left alone."""
    return request.procedure.outcome(contract)


def why_not_stored(request: Request) -> str | None:
    """Why the event cannot be carried out at the cum close under this rulebook, if its terms alone tell."""
    if reason := request.procedure.why_not_stored(request.terms):
        return reason
    if request.method is Method.UNKNOWN or request.procedure.changes_symbol(request.terms):
        plain = Contract("", FUTURE, (Series("", USUAL_LOT),))
        try:
            calculate(replace(request, contracts=(plain,)), check_prices=False)
        except InvalidInput as error:
            if error.field.startswith("terms"):
                return error.reason[0].upper() + error.reason[1:] if error.reason.startswith("the ") else error.reason
    return None


def _refuse_unread(request: Request) -> None:
    """Refuse an input that the method does not use, since whoever gave it expected another method."""
    unread = f"is not used by {request.rulebook.name} for these terms. Leave it out."
    if request.ex_price and request.method is not Method.RIGHTS_STYLE:
        raise InvalidInput("ex_price", unread)
    for place, part in enumerate(request.terms):
        if getattr(part, "cash_in_lieu_price", None) and not request.rulebook.has_multiplier:
            raise InvalidInput(f"terms[{place}].cash_in_lieu_price", unread)
    if request.multiply_positions and not isinstance(request.procedure, Ratio):
        raise InvalidInput("multiply_positions", unread)


def _treat(place: int, working: Working, request: Request) -> ContractResult:
    try:
        return request.procedure.treat(request.contracts[place], working, request)
    except InvalidInput as error:
        is_its_own = error.field.startswith(("series", "kind", "weight"))
        raise error.within(f"contracts[{place}]") if is_its_own else error from None
