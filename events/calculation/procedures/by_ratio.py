"""The ratio method, and the methods that the same venues use where a ratio will not do.

The arithmetic is in `ratio`, `series`, `baskets` and `closing_out`.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from ..baskets import change_basket
from ..closing_out import close_out
from ..ratio import Working, by_formula, needs_cum_price
from ..request import Contract, Request
from ..series import BASKET, ENDED, ContractResult, adjust_contract
from ..terms import Method, Part
from .procedure import Procedure, refuse_all_but_plain


@dataclass(frozen=True, kw_only=True)
class Ratio(Procedure):
    """Strikes and futures prices are multiplied by R, and lots are divided by it."""

    name = "ratio"
    method = Method.RATIO

    def needs_cum_price(self, terms: Sequence[Part]) -> bool:
        return needs_cum_price(terms)

    def work_out(self, request: Request) -> Working:
        return by_formula(request)

    def treat(self, contract: Contract, working: Working, request: Request) -> ContractResult:
        change = change_basket if self.outcome(contract) == BASKET else adjust_contract
        return change(contract, working.ratio, request)


class RightsFactor(Ratio):
    """India's use of the ratio for a rights issue."""

    name = "rights_factor"
    keeps_futures_value = True

    def treat(self, contract: Contract, working: Working, request: Request) -> ContractResult:
        refuse_all_but_plain(contract, request)
        return super().treat(contract, working, request)


class Renaming(Ratio):
    """No figure changes."""

    name = "renaming"
    method = Method.NONE


class Basket(Ratio):
    """Strikes and lots stay, and the contract delivers the new share too."""

    name = "basket"
    method = Method.BASKET
    leads = True

    def outcome(self, contract: Contract) -> str:
        return BASKET


class FairValue(Ratio):
    """The contracts end, and are settled in cash. One that delivers a basket carries on."""

    name = "fair_value"
    method = Method.FAIR_VALUE
    leads = True

    def outcome(self, contract: Contract) -> str:
        return ENDED if contract.weight is None else BASKET

    def treat(self, contract: Contract, working: Working, request: Request) -> ContractResult:
        if self.outcome(contract) == ENDED:
            return close_out(contract, request)
        return super().treat(contract, working, request)


class IntrinsicValue(FairValue):
    name = "intrinsic_value"
    method = Method.INTRINSIC
