"""Calculating and storing an adjustment. Callers hold the company's lock."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from contracts.db.bulk import insert_rows
from contracts.db.decimals import CONTRACT_PRICE_DECIMALS, DIGITS, SHARE_PRICE_DECIMALS, TERMS_DECIMALS, fits
from contracts.errors import Refusal
from contracts.services import audit

from ..calculation.engine import Result, calculate
from ..calculation.errors import InvalidInput
from ..calculation.result_format import write_warning, write_working
from ..inputs.gathering import Inputs
from ..models import Adjustment, AdjustmentLine
from ..results.indicative import in_words
from ..results.key_figure import key_figure
from ..results.summary import summarise

_LINE_COLUMNS = (
    *("adjustment_id", "series_id", "contract_id", "adjusted", "expiry", "type", "lepo", "flex"),
    *("old_strike", "old_lot_size", "old_version", "settlement_price", "open_interest", "volatility"),
    *("strike", "lot_size", "version", "reference_price", "equalisation", "position_factor", "fair_value", "close_out"),
    "remainder_lot",
)
_LIMITS = {
    "strike": TERMS_DECIMALS,
    "lot_size": TERMS_DECIMALS,
    "remainder_lot": TERMS_DECIMALS,
    "reference_price": CONTRACT_PRICE_DECIMALS,
    "equalisation": 2,
    "fair_value": 4,
    "close_out": 2,
}


class CannotCalculate(Refusal):
    """All inputs are there, but they admit no adjustment. `field` is the request's that is to blame."""

    def __init__(self, message: str, field: str = "terms") -> None:
        super().__init__(message)
        self.field = field


def adjustment_for(*, inputs: Inputs, now: datetime) -> Adjustment:
    """Reuse the applied or the latest adjustment if its inputs are the same, or else calculate a new one."""
    market_event = inputs.market_event
    latest = market_event.adjustments.order_by("revision").last()
    for known in (market_event.applied, latest):
        if known and known.fingerprint == inputs.fingerprint:
            return known
    result = _calculate(inputs)
    adjustment = Adjustment.objects.create(
        market_event=market_event,
        revision=latest.revision + 1 if latest else 1,
        calculated_at=now,
        fingerprint=inputs.fingerprint,
        inputs=inputs.head,
        ratio=result.ratio,
        working=write_working(result.working),
        summary=summarise(result, inputs.head),
        warnings=[write_warning(warning) for warning in result.warnings],
    )
    insert_rows(AdjustmentLine, _LINE_COLUMNS, _line_rows(adjustment, inputs, result))
    audit.record(
        actor=None,
        now=now,
        action="calculated",
        subject=market_event.outcome_subject,
        summary=f"Calculated revision {adjustment.revision} for {market_event.market}"
        + (f": {figure.key} {figure.value}" if (figure := key_figure(result)) else ""),
        company_id=market_event.company_key,
        before=latest and {"adjustment": latest.pk, "ratio": latest.shown_ratio},
        after={"adjustment": adjustment.pk, "ratio": result.ratio},
    )
    return adjustment


def _calculate(inputs: Inputs) -> Result:
    try:
        result = calculate(inputs.request, check_prices=False)
    except InvalidInput as error:
        raise CannotCalculate(in_words(error), error.field) from None
    for contract_result in result.contracts:
        if not all(fits(portion.weight, SHARE_PRICE_DECIMALS) for portion in contract_result.portions):
            raise CannotCalculate(
                f"The basket of {contract_result.contract.code} would be too large to keep. Check the terms."
            )
        for name, decimals in _LIMITS.items():
            figures = [abs(figure) for line in contract_result.lines if (figure := getattr(line, name))]
            if figures and max(figures).adjusted() >= DIGITS - decimals:
                what = f"a {name.replace('_', ' ')} of {max(figures):f}"
                raise CannotCalculate(
                    f"{contract_result.contract.code} would get {what}, too large to keep. Check the terms."
                )
    return result


def _line_rows(adjustment: Adjustment, inputs: Inputs, result: Result) -> Iterator[tuple[Any, ...]]:
    for contract, contract_result in zip(inputs.contracts, result.contracts, strict=True):
        for old, *new in contract_result.lines:
            yield (
                *(
                    adjustment.pk,
                    int(old.id),
                    contract.pk,
                    contract_result.changes_terms,
                    str(old.expiry),
                    old.type or "",
                ),
                *(old.lepo, old.flex, old.strike, old.lot_size, old.version),
                *(old.settlement_price, old.open_interest, old.volatility, *new),
            )
