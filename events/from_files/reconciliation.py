"""Reconciling someone else's old and new figures with our own."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, NamedTuple

from contracts.files import known_columns as known
from contracts.files.columns import Column, Conventions, Holds, Layout, RawCell, as_text
from contracts.files.errors import Lacking, RowRefused, UnreadableFile
from contracts.files.table import Table
from contracts.files.words import as_name

from ..calculation.engine import Result, calculate
from ..calculation.errors import InvalidInput, UnknownRule
from ..calculation.procedures.thresholds import USUAL_LOT
from ..calculation.request import OPTION, Contract, Request, Series
from ..calculation.series import ContractResult
from ..calculation.terms import Method
from . import method_columns
from .series_reader import ID, contract_named, series_of

_AGES = {
    "old": (
        "old, previous, current, original, before, cum, ancien, ancienne, avant, alt, alter, alte, bisher, oud, oude, "
        "before adjustment, pre adjustment, avant ajustement, vor anpassung, vor der anpassung, voor aanpassing, "
        "existing"
    ),
    "new": "new, adjusted, adj, after, ex, nouveau, nouvelle, ajusté, ajustée, après, neu, neuer, neue, angepasst, "
    "angepasster, angepasste, nieuw, nieuwe, aangepaste, revised, "
    "after adjustment, post adjustment, après ajustement, nach anpassung, nach der anpassung, na aanpassing",
}


class _Aged(Column):
    def read(self, cell: RawCell, conventions: Conventions) -> Any:
        """In our own CSV, "adjusted" heads a flag and not the new strikes."""
        is_flag = self.key == "new_strike" and as_text(cell).lower() in ("true", "false")
        return None if is_flag else super().read(cell, conventions)


def _aged(column: Column, age: str) -> Column:
    """ "Old strike", "Basispreis alt", "Ancien prix d'exercice" and the like."""
    names = [column.key, *column.names.split(","), *filter(None, column.vague.split(","))]
    headings = (f"{word} {name}, {name} {word}" for word in _AGES[age].split(",") for name in names)
    vague = _AGES[age] if column is known.STRIKE else ""
    return _Aged(f"{age}_{column.key}", column.holds, column.about, ", ".join(headings), vague)


_LOT = replace(known.LOT, names=f"{known.LOT.names}, market lot, market lot size")
_PRICE = replace(
    known.SETTLEMENT_PRICE, names=f"{known.SETTLEMENT_PRICE.names}, futures price, base price, futures base price"
)
_CHANGING = (known.STRIKE, _LOT, known.VERSION)
LAYOUT = Layout(
    (
        *(_aged(column, age) for column in _CHANGING for age in _AGES),
        *_CHANGING,
        replace(_PRICE, names=f"{_PRICE.names}, {_aged(_PRICE, 'old').names}"),
        Column(
            "reference_price",
            Holds.NUMBER,
            "",
            f"referenzpreis, prix de référence, referentieprijs, {_aged(_PRICE, 'new').names}",
        ),
        Column("equalisation", Holds.NUMBER, "", "equalization, equalisation payment, soulte, ausgleichszahlung"),
        Column(
            "ratio",
            Holds.NUMBER,
            "",
            "r factor, r faktor, adjustment ratio, adjustment factor, strike factor, coefficient",
            may_be_percent=True,
        ),
        *(
            replace(known.CONTRACT, names=f"{known.CONTRACT.names}, old contract, old symbol, option symbol"),
            ID,
            known.EXPIRY,
            known.TYPE,
            known.LEPO,
            known.FLEX,
        ),
    ),
    anchors=("old_strike", "strike", "old_lot_size", "lot_size", "settlement_price"),
)
_IDENTITY = ("contract", "id", "expiry", "type", "lepo", "flex", "settlement_price")
_FROM = {
    "strike": "strike",
    "lot_size": "lot_size",
    "version": "version",
    "reference_price": "settlement_price",
    "equalisation": "settlement_price",
    "holder_credit": "settlement_price",
    "theoretical_lot": "lot_size",
    "close_out": "settlement_price",
}
_COMPARABLE = (Method.RATIO, *method_columns.BY_METHOD)
# High enough for any payout to come off it.
_ANY_STRIKE = Decimal(10**14)


def layout_for(request: Request) -> Layout:
    """With the figures of the request's method, whose headings go before the usual ones."""
    own = method_columns.BY_METHOD.get(request.method, ())
    if request.rulebook.has_multiplier:
        own += method_columns.DELIVERY
    taken = {heading for column in own for heading in column.ranks}

    def without_taken(column: Column) -> Column:
        if taken.isdisjoint(column.ranks):
            return column
        return replace(column, names=",".join(name for name in column.names.split(",") if as_name(name) not in taken))

    return replace(LAYOUT, columns=(*map(without_taken, LAYOUT.columns), *own)) if own else LAYOUT


class Discrepancy(NamedTuple):
    row: int
    contract: str
    figure: str
    old: Decimal | None
    theirs: Decimal
    ours: Decimal | None


@dataclass(frozen=True)
class Comparison:
    ratio: Decimal
    compared: int
    differences: list[Discrepancy]
    unchecked: list[int]  # the rows with no new figure
    result: Result | None = None  # of the terms alone, without contracts


def compare(request: Request, table: Table) -> Comparison:
    """Adjust the file's old figures, and compare with its new ones. Gaps are filled from the request's series."""
    if request.method not in (*_COMPARABLE, Method.UNKNOWN):
        raise InvalidInput("terms", "have no ratio, and change no strike or lot that could be compared.")
    result = calculate(replace(request, contracts=()), check_prices=False)
    old_keys, new_keys = _columns(table)
    keys, listed = {**old_keys, **{key: key for key in _IDENTITY}}, _by_strike(request)
    compared, unchecked = 0, []
    differences: list[Discrepancy] = []
    for number, *values in table.rows(*keys.values(), *new_keys.values()):
        old = dict(zip(keys, values, strict=False))
        theirs = {name: value for name, value in zip(new_keys, values[len(keys) :], strict=True) if value is not None}
        theirs = method_columns.with_deliverable_spelt_out(theirs, request)
        if not theirs:
            unchecked.append(number)
            continue
        try:
            contract = _contract(request, old, theirs)
            series = _series(old, theirs, contract, listed, request)
            ours = _treated(series, contract, result)
        except RowRefused as refusal:
            refusal.key = keys.get(refusal.key, refusal.key)
            table.note_refusal(number, refusal)
            continue
        compared += len(theirs)
        differences += _differences(number, ours, result, theirs)
    table.raise_problems()
    if not compared:
        raise UnreadableFile("The file has no new figure to compare.")
    return Comparison(result.ratio, compared, differences, unchecked, result)


def _treated(series: Series, contract: Contract, result: Result) -> ContractResult:
    """The series comes first. With multipliers, the contract's others bear on its threshold and its method."""
    request = result.request
    lots = {other.lot_size for other in contract.series} if request.rulebook.has_multiplier else ()
    beside = (series._replace(lot_size=lot) for lot in lots)
    try:
        return request.procedure.treat(replace(contract, series=(series, *beside)), result.working, request)
    except UnknownRule as error:
        raise RowRefused("contract", f"This row cannot be checked: {error.reason}") from None


def _columns(table: Table) -> tuple[dict[str, str], dict[str, str]]:
    """Each figure's old and new column. A bare "Strike" is the new one beside "Old strike", and else the old one."""
    old, new = {}, {name: name for name in ("reference_price", "equalisation", "ratio")}
    new |= {name: name for name in method_columns.KEYS if table.has(name)}
    for name in (column.key for column in _CHANGING):
        old[name] = f"old_{name}" if table.has(f"old_{name}") else name
        new[name] = name if table.has(f"old_{name}") and not table.has(f"new_{name}") else f"new_{name}"
    if table.has("old_strike") and table.has("strike") and table.heading("new_strike") == "adjusted":
        new["strike"] = "strike"
    if not any(map(table.has, new.values())):
        message = "No column of new figures was found, such as “New strike” or “New lot”."
        raise UnreadableFile(message, list(table.headings))
    return old, new


def _by_strike(request: Request) -> dict[tuple[str, Decimal | None], list[Series]]:
    listed = defaultdict(list)
    for contract in request.contracts:
        for series in contract.series:
            listed[contract.code, series.strike].append(series)
    return listed


def _contract(request: Request, old: dict[str, Any], theirs: dict[str, Any]) -> Contract:
    """Without a code, any contract of the row's kind will do, provided that they all round alike."""
    if not request.contracts:
        return Contract(old["contract"] or "", OPTION if old["strike"] else "future", ())
    if old["contract"] is None:
        is_option = bool(old["strike"] or old["type"] or old["version"] is not None or "version" in theirs)
        fitting = [
            candidate for candidate in request.contracts if (candidate.kind == OPTION) == is_option
        ] or request.contracts
        if (
            len(
                {
                    (
                        candidate.kind == OPTION,
                        candidate.strike_decimals,
                        candidate.price_decimals,
                        candidate.standard_lot,
                        candidate.tick,
                    )
                    for candidate in fitting
                }
            )
            == 1
        ):
            return fitting[0]
    return contract_named(old["contract"], request.contracts, has_column=True)


def _series(
    old: dict[str, Any], theirs: dict[str, Any], contract: Contract, listed: dict[Any, list[Series]], request: Request
) -> Series:
    row = {key: value for key, value in old.items() if key != "contract"}
    same = [
        series
        for series in listed.get((contract.code, row["strike"]), ())
        if all(
            None in (row[key], getattr(series, key)) or row[key] == getattr(series, key)
            for key in ("lot_size", "version")
        )
        and all(row[key] in (None, getattr(series, key)) or not getattr(series, key) for key in ("type", "expiry"))
    ]
    for key in ("lot_size", "version", "lepo", "flex", "settlement_price"):
        if row[key] is None and len(known_values := {getattr(series, key) for series in same}) == 1:
            row[key] = known_values.pop()
    if row["lot_size"] is None and not same and not row["version"]:
        row["lot_size"] = contract.standard_lot
    if row["lot_size"] is None and request.method is not Method.RATIO:
        row["lot_size"] = _only_lot(contract, request)
    for key in _needed(theirs, contract, request):
        if row[key] is None:
            raise Lacking(key, f"The old {key.replace('_', ' ')} is needed to check this row.")
    # Stand-ins for what the row does not give, and what no compared figure depends on.
    row["lot_size"] = Decimal(1) if row["lot_size"] is None else row["lot_size"]
    row["strike"] = _ANY_STRIKE if row["strike"] is None and contract.kind == OPTION else row["strike"]
    if request.method is Method.EARLY_EXPIRY and contract.kind == OPTION:
        row["type"] = "C" if row["type"] is None else row["type"]
    if row["lepo"] and old["strike"] is None:
        raise RowRefused("strike", "The old strike is needed to check a LEPO.")
    return series_of({**row, "id": "theirs"}, contract, request.currency)


def _only_lot(contract: Contract, request: Request) -> Decimal | None:
    """The lot that all of the contract's series have. A memo takes the multiplier of 100 for granted."""
    lots = {series.lot_size for series in contract.series}
    if not lots and request.rulebook.has_multiplier:
        return USUAL_LOT
    return lots.pop() if len(lots) == 1 else None


def _needed(theirs: dict[str, Any], contract: Contract, request: Request) -> list[str]:
    """The old figures that the compared ones depend on."""
    needed = {_FROM[name] for name in theirs if name in _FROM and name != "version"}
    if theirs.keys() & {"equalisation", "holder_credit", "close_out"} or request.rulebook.has_multiplier:
        needed.add("lot_size")
    if "fair_value" in theirs and contract.kind == OPTION:
        needed |= {"strike", "type"}
    return sorted(needed)


def _differences(number: int, ours: ContractResult, result: Result, theirs: dict[str, Any]) -> Iterator[Discrepancy]:
    figures, old_series = method_columns.figures_of(ours, result), ours.lines[0].old
    for name, value in theirs.items():
        if value != figures.get(name):
            old = getattr(old_series, _FROM[name]) if name in _FROM else None
            yield Discrepancy(
                number, ours.contract.code, name, _figure(old), Decimal(value), _figure(figures.get(name))
            )


def _figure(value: Decimal | int | None) -> Decimal | None:
    return None if value is None else Decimal(value)
