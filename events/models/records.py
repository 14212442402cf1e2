"""The shapes of the JSON that an adjustment stores. Every figure is a string, and every date is in ISO form."""

from typing import Any, NotRequired, TypedDict

from ..calculation.result_format import PortionJson
from ..calculation.terms_format import PartJson


class CodedMessage(TypedDict):
    """A wait, a blocker or a warning, as it is stored and as the API gives it."""

    code: str
    message: str


class Rate(TypedDict):
    base: str
    quote: str
    rate: str


class RequestHead(TypedDict):
    """A request without its contracts."""

    rulebook: dict[str, Any]  # the fields of a `Rulebook`
    method: str
    currency: str
    cum_price: str | None
    terms: list[PartJson]
    multiply_positions: bool
    fx: Rate | None
    announcement_price: NotRequired[str]


class Identity(TypedDict):
    isin: str
    name: str


class WeightedShare(Identity):
    weight: str


class Basket(TypedDict):
    """What a contract delivers for each unit of its lot."""

    shares: list[WeightedShare]
    cash: str


class BasketBefore(TypedDict, total=False):
    """Present if the contract delivers a basket, or is about to."""

    weight: str  # of the event's share
    share: Identity
    other_shares: list[WeightedShare]
    cash: str


class DividendHistory(TypedDict, total=False):
    """Present for a dividend future. Each is by ex date."""

    dividends: dict[str, str]
    earlier_ratios: dict[str, str]
    dividends_paid: dict[str, str]


class ContractSpec(BasketBefore, DividendHistory):
    """What an adjustment must know of a contract besides its series."""

    id: int
    code: str
    kind: str
    strike_decimals: int
    price_decimals: int
    settlement: str
    exercise: str
    standard_lot: str
    remainder_class: NotRequired[str]  # the code for series that are split or move; empty until it is given
    tick: NotRequired[str]
    is_adjusted_class: NotRequired[bool]


class PriceSource(TypedDict):
    exchange: str
    price_name: str


class AdjustmentInputs(RequestHead):
    ex_date: str
    cum_day: str
    settlement_day: str
    new_name: str
    new_isin: str
    price_source: PriceSource
    contracts: list[ContractSpec]
    volatility_notes: dict[str, list[Any]]  # by series: the fields of a `Volatility` after its value
    volatility_days: int


class LotChange(TypedDict):
    lepo: bool
    old_version: int
    version: int
    old_lot_size: str
    lot_size: str
    position_factor: int
    remainder_lot: NotRequired[str]
    theoretical_lot: NotRequired[str]


class FuturePrices(TypedDict):
    expiry: str
    flex: bool
    open_interest: int | None
    lot_size: str
    settlement_price: str | None
    reference_price: str | None


class ContractSummary(ContractSpec):
    """The keys that are not required are there once the adjustment is calculated."""

    outcome: str | None
    flex: bool
    lepo: bool
    left_alone: NotRequired[str | None]
    portions: NotRequired[list[PortionJson]]
    basket: NotRequired[Basket | None]
    values_range: NotRequired[list[str] | None]
    series: NotRequired[int]
    lots: NotRequired[list[LotChange]]
    strikes: NotRequired[list[list[Any]]]  # the old strike, the new one, and whether the series is flexible
    futures: NotRequired[list[FuturePrices]]
    equalised: NotRequired[int]
    changes_symbol: NotRequired[bool]


class CountedDividend(TypedDict):
    ex_date: str
    amount: str
    ratios: list[str]
    counted: str


class DividendLedger(TypedDict):
    code: str
    expiry: str
    total: str
    entries: list[CountedDividend]


class RoundingDifference(TypedDict):
    amount: str
    percent: str
    code: str
    expiry: str
    strike: str | None


class Summary(TypedDict):
    contracts: list[ContractSummary]
    dividends: list[DividendLedger]
    share_value: str | None
    largest_difference: RoundingDifference | None


def basket_of(contract: ContractSummary) -> Basket:
    """For a contract that is known to deliver a basket."""
    basket = contract["basket"]
    assert basket is not None
    return basket
