"""An adjustment's stored figures with the decimals that notices, files and screens all show them in."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache
from typing import Any, NamedTuple, cast

from django.db.models import QuerySet

from contracts.db.bulk import as_decimals, read_columns
from contracts.db.decimals import FigureField
from contracts.reference.notation import trimmed

from ..calculation.engine import Result
from ..calculation.request import OPTION
from ..calculation.rulebooks import Rulebook
from ..calculation.series import shrinks_below
from ..inputs.remainder_classes import moved_contracts
from ..models import Adjustment, AdjustmentLine
from ..models.records import ContractSpec

_padded = lru_cache(maxsize=4096)(trimmed)


@dataclass(frozen=True)
class Decimals:
    """One contract's decimals. Zeros are added up to them, and a digit is never dropped."""

    contract: ContractSpec
    rulebook: Rulebook

    def strike(self, value: Decimal | None, flex: bool) -> Decimal | None:
        decimals = self.rulebook.flex_strike_decimals if flex else self.contract["strike_decimals"]
        return None if value is None else _padded(value, decimals)

    def lot(self, value: Decimal) -> Decimal:
        rules = self.rulebook
        return _padded(value, rules.option_lot_decimals if self.is_option else rules.future_lot_decimals)

    def price(self, value: Decimal | None) -> Decimal | None:
        decimals = self.contract["strike_decimals" if self.is_option else "price_decimals"]
        return None if value is None else _padded(value, decimals)

    @property
    def is_option(self) -> bool:
        return self.contract["kind"] == OPTION


class FormattedLine(NamedTuple):
    code: str
    kind: str
    series_id: int
    adjusted: bool
    expiry: date
    type: str
    lepo: bool
    flex: bool
    old_version: int
    version: int
    open_interest: int | None
    equalisation: Decimal | None
    position_factor: int
    volatility: Decimal | None
    fair_value: Decimal | None
    close_out: Decimal | None
    old_strike: Decimal | None
    strike: Decimal | None
    old_lot_size: Decimal
    lot_size: Decimal
    settlement_price: Decimal | None
    reference_price: Decimal | None
    remainder_lot: Decimal | None = None
    remainder_code: str | None = None
    moved_to: str | None = None  # the new code, where the series leaves its contract
    keeps_value: bool = False  # a future that is carried forward at old lot x old price

    @property
    def new_code(self) -> str:
        return self.moved_to or self.code

    @property
    def undivided_lot(self) -> Decimal:
        """The new lot before any remainder is split off."""
        return self.lot_size + (self.remainder_lot or 0)


_STORED = ("contract_id", *FormattedLine._fields[2 : FormattedLine._fields.index("remainder_code")])


def formatted_lines(adjustment: Adjustment, lines: QuerySet[AdjustmentLine] | None = None) -> Iterator[FormattedLine]:
    """All of the adjustment's lines in chain order, or the chosen ones in their own order."""
    specs = {spec["id"]: spec for spec in adjustment.inputs["contracts"]}
    styles = {key: Decimals(spec, adjustment.rulebook) for key, spec in specs.items()}
    moves = {moved["id"]: moved["remainder_class"] for moved in moved_contracts(adjustment.summary["contracts"])}
    stored = _columns(adjustment.lines.order_by("id") if lines is None else lines)
    contracts = stored.pop("contract_id")

    # A chain repeats its strikes and lots, so each is padded once.
    strike = cache(lambda key, value, flex: styles[key].strike(value, flex))
    lot = cache(lambda key, value: styles[key].lot(value))
    price = cache(lambda key, value: styles[key].price(value))
    remainders = list(zip(contracts, stored["remainder_lot"], strict=True))
    columns: dict[str, Iterable[Any]] = {
        **stored,
        **{name: [specs[key][name] for key in contracts] for name in ("code", "kind")},
        **{name: map(strike, contracts, stored[name], stored["flex"]) for name in ("old_strike", "strike")},
        **{name: map(lot, contracts, stored[name]) for name in ("old_lot_size", "lot_size")},
        **{name: map(price, contracts, stored[name]) for name in ("settlement_price", "reference_price")},
        "remainder_lot": [lot(key, rest) if rest else None for key, rest in remainders],
        "remainder_code": [specs[key]["remainder_class"] if rest else None for key, rest in remainders],
        "moved_to": [moves.get(key) if new else None for key, new in zip(contracts, stored["lot_size"], strict=True)],
        "keeps_value": [adjustment.procedure.keeps_futures_value] * len(contracts),
    }
    return map(FormattedLine._make, zip(*(columns[name] for name in FormattedLine._fields), strict=True))


def _columns(lines: QuerySet[AdjustmentLine]) -> dict[str, Sequence[Any]]:
    fields = [AdjustmentLine._meta.get_field(name) for name in _STORED]
    columns = zip(_STORED, fields, read_columns(lines, *_STORED), strict=True)
    return {
        name: as_decimals(column, field.decimal_places) if isinstance(field, FigureField) else column
        for name, field, column in columns
    }


def lines_of(result: Result) -> Iterator[FormattedLine]:
    """Like `formatted_lines`, for a result that is not stored. Its series' ids must be numbers."""
    for contract_result in result.contracts:
        contract = contract_result.contract
        names = ("kind", "strike_decimals", "price_decimals")  # all that `Decimals` reads
        settings = cast(ContractSpec, {name: getattr(contract, name) for name in names})
        style = Decimals(settings, result.request.rulebook)
        standard_lot = contract.standard_lot or Decimal(0)
        moves = contract_result.changes_symbol or any(
            shrinks_below(standard_lot, line.old.lot_size, line.lot_size) for line in contract_result.lines
        )
        for line in contract_result.lines:
            old, rest = line.old, line.remainder_lot
            yield FormattedLine._make(
                (
                    *(contract.code, contract.kind, int(old.id), contract_result.changes_terms),
                    *(old.expiry, old.type or "", old.lepo, old.flex),
                    *(old.version, line.version, old.open_interest, line.equalisation, line.position_factor),
                    *(old.volatility, line.fair_value, line.close_out),
                    *(style.strike(old.strike, old.flex), style.strike(line.strike, old.flex)),
                    *(style.lot(old.lot_size), style.lot(line.lot_size)),
                    *(style.price(old.settlement_price), style.price(line.reference_price)),
                    *((style.lot(rest), contract.remainder_class) if rest else (None, None)),
                    contract.remainder_class if moves and line.lot_size else None,
                    result.request.procedure.keeps_futures_value,
                )
            )
