"""India's method for a merger or a demerger: the contracts expire on the cum day, at the share's settlement price.

They are settled by delivery, so an option has a value but no cash. A future gets its last variation margin.
"""

from collections.abc import Sequence
from dataclasses import replace

from ..closing_out import close_out
from ..errors import InvalidInput
from ..ratio import Working, without_ratio
from ..request import OPTION, Contract, Request
from ..series import ENDED, ContractResult
from ..terms import Method, Part
from .procedure import MERGER_OR_SPIN_OFF, Procedure, refuse_all_but_plain


class EarlyExpiry(Procedure):
    name = "early_expiry"
    method = Method.EARLY_EXPIRY
    leads = True

    def outcome(self, contract: Contract) -> str:
        return ENDED

    def needs_cum_price(self, terms: Sequence[Part]) -> bool:
        return True

    def why_not_stored(self, terms: Sequence[Part]) -> str:
        return MERGER_OR_SPIN_OFF

    def work_out(self, request: Request) -> Working:
        if request.cum_price is None:
            raise InvalidInput("cum_price", "is required, because the contracts expire at that price.")
        return without_ratio(request)

    def treat(self, contract: Contract, working: Working, request: Request) -> ContractResult:
        refuse_all_but_plain(contract, request)
        result = close_out(contract, request)
        if contract.kind != OPTION:
            return result
        return replace(result, lines=[line._replace(close_out=None) for line in result.lines])
