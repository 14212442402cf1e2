"""The cum day's prices, strikes, lots and open interest, held against each other and against what is on record."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from contracts.reference.notation import long_date, plain, trimmed
from contracts.services.prices import close_before, close_on

from ..calculation.engine import calculate
from ..calculation.errors import InvalidInput
from ..calculation.price_checks.evidence import Evidence
from ..calculation.price_checks.findings import Finding, Outcome, Topic
from ..calculation.price_checks.of_a_request import with_its_stake
from ..calculation.price_checks.run import check_prices
from ..calculation.price_checks.stakes import CashPerPoint, effect_on_ratio
from ..calculation.request import Request
from ..calculation.rounding import Rounding
from ..calculation.series import ContractResult
from ..inputs.event_payments import payments_of
from ..inputs.gathering import Inputs
from .day_records import DayRecords
from .price_tolerance import UNCONFIRMED_MOVE, USUAL_MOVE, expected_close, ratios_of, unconfirmed_move, unusual_move
from .stored_evidence import PRICE, with_stored_evidence


def check_evening(inputs: Inputs) -> Iterator[Finding]:
    market_event, request = inputs.market_event, inputs.request
    payments = payments_of(market_event, request)
    evidence = Evidence(
        request.contracts,
        request.currency,
        request.cum_price,
        PRICE.fraction(payments.ordinary),
        possible_move=UNCONFIRMED_MOVE if market_event.cum_day != market_event.settlement_day else Decimal(0),
        cash_per_point=CashPerPoint(lambda: _results(inputs)),
    )
    records = DayRecords({inputs.listing: inputs.contracts}, market_event.settlement_day)
    evidence = with_stored_evidence(evidence, inputs.listing, records, payments)
    for finding in check_prices(evidence):
        if finding.topic is not Topic.CUM_PRICE:
            yield finding
            continue
        message, previous = with_its_stake(finding, request), _against_previous_close(inputs, finding.outcome)
        if finding.outcome is Outcome.FAILED and previous.outcome is Outcome.AGREED:
            yield replace(finding, message=f"{message} {previous.message}")
        else:
            yield from (replace(finding, message=message), previous)


def _results(inputs: Inputs) -> tuple[list[ContractResult], Decimal]:
    """While the cum price is missing, the latest close is near enough to tell what is at stake."""
    request, market_event = inputs.request, inputs.market_event
    if request.cum_price is None:
        close = close_on(inputs.listing, market_event.cum_day) or close_before(inputs.listing, market_event.cum_day)
        request = replace(request, cum_price=close.price if close else None)
    try:
        result = calculate(request, check_prices=False)
    except InvalidInput:
        return [], Decimal(1)
    return result.contracts, result.ratio


def _against_previous_close(inputs: Inputs, of_the_derivatives: Outcome) -> Finding:
    listing, request, day = inputs.listing, inputs.request, inputs.market_event.cum_day
    assert request.cum_price is not None
    price, previous = request.cum_price, close_before(listing, day)
    if previous is None:
        return Finding(Topic.PREVIOUS_CLOSE, Outcome.UNCHECKED, "No earlier close is on record.")
    events = ratios_of(listing)
    expected = expected_close(listing, (previous.day, previous.price), day, events)
    move = Fraction(price) / expected - 1
    percent = Rounding(1).fraction(abs(move) * 100)
    other = f"the close of {long_date(previous.day)} ({plain(previous.price, 2)}"
    other += ")" if expected == previous.price else ", adjusted by the ratio)"
    said = f"The cum price of {price:f} is {percent}% {'below' if move < 0 else 'above'} {other}."
    usual = unconfirmed_move(previous.day, day)
    # Where the derivatives object already, the same slip does not get a second warning unless it is a gross one.
    if abs(move) <= (USUAL_MOVE if of_the_derivatives is Outcome.FAILED else usual):
        return Finding(Topic.PREVIOUS_CLOSE, Outcome.AGREED, said)
    if of_the_derivatives is Outcome.AGREED:
        return Finding(Topic.PREVIOUS_CLOSE, Outcome.AGREED, f"{said} The derivatives confirm that move.")
    if far := unusual_move(listing, (previous.day, previous.price), (day, price), events):
        said = f"The cum price of {far}"
    stake = effect_on_ratio(request, _at(request, expected), "At that close")
    return Finding(Topic.PREVIOUS_CLOSE, Outcome.FAILED, f"{said} No derivative confirms that move. {stake}".strip())


def _at(request: Request, price: Fraction) -> Request:
    return replace(request, cum_price=trimmed(PRICE.fraction(price), 2))
