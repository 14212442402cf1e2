"""Why a notice cannot be written or approved yet."""

from enum import StrEnum
from typing import NamedTuple, NewType

from ..models.records import CodedMessage


class WaitCode(StrEnum):
    """These values are stored, and the API gives them."""

    CUM_PRICE = "cum_price"
    SETTLEMENT_PRICES = "settlement_prices"
    VOLATILITIES = "volatilities"
    TERMS = "terms"
    SERIES = "series"
    RULEBOOK = "rulebook"
    ANNOUNCEMENT = "announcement"
    NEW_CODE = "new_code"
    CONDITION = "condition"
    ZERO = "zero"
    LETTER = "letter"
    CLOSED_EX_DATE = "closed_ex_date"
    DATES = "dates"
    CALENDAR = "calendar"
    NOTHING_LEFT = "nothing_left"
    STALE_TERMS = "stale_terms"
    EARLIER_EVENT = "earlier_event"
    LATER_EVENT = "later_event"
    DRIFT = "drift"
    EX_CLOSE = "ex_close"
    SOURCE = "source"
    UNCHANGED = "unchanged"
    VOID = "void"


PRICE_CODES = (WaitCode.CUM_PRICE, WaitCode.SETTLEMENT_PRICES)

# Where the calculation refuses a request, the path of the field to blame serves as the code.
FieldPath = NewType("FieldPath", str)


class Wait(NamedTuple):
    code: WaitCode | FieldPath
    message: str

    def as_json(self) -> CodedMessage:
        return {"code": str(self.code), "message": self.message}
