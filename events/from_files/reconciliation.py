"""Reconciling someone else's old and new figures with our own."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, NamedTuple

from contracts.files import known_columns as known
from contracts.files.columns import Column, Holds, Layout
from contracts.files.errors import Lacking, RowRefused, UnreadableFile
from contracts.files.table import Table

from ..calculation.errors import InvalidInput
from ..calculation.ratio import work_out_ratio
from ..calculation.request import OPTION, Contract, Request, Series
from ..calculation.series import Line, adjust_contract
from ..calculation.terms import Method
from .series_reader import ID, contract_named, series_of

_AGES = {
    "old": (
        "old, previous, current, original, before, cum, ancien, ancienne, avant, alt, alter, alte, bisher, oud, oude, "
        "before adjustment, pre adjustment, avant ajustement, vor anpassung, vor der anpassung, voor aanpassing"
    ),
    "new": "new, adjusted, adj, after, ex, nouveau, nouvelle, ajusté, ajustée, après, neu, neuer, neue, angepasst, "
    "angepasster, angepasste, nieuw, nieuwe, aangepaste, "
    "after adjustment, post adjustment, après ajustement, nach anpassung, nach der anpassung, na aanpassing",
}


def _aged(column: Column, age: str) -> Column:
    """ "Old strike", "Basispreis alt", "Ancien prix d'exercice" and the like."""
    names = [column.key, *column.names.split(","), *filter(None, column.vague.split(","))]
    headings = (f"{word} {name}, {name} {word}" for word in _AGES[age].split(",") for name in names)
    return replace(
        column,
        key=f"{age}_{column.key}",
        names=", ".join(headings),
        vague=(_AGES[age] if column is known.STRIKE else ""),
    )


_CHANGING = (known.STRIKE, known.LOT, known.VERSION)
LAYOUT = Layout(
    (
        *(_aged(column, age) for column in _CHANGING for age in _AGES),
        *_CHANGING,
        replace(
            known.SETTLEMENT_PRICE,
            names=f"{known.SETTLEMENT_PRICE.names}, {_aged(known.SETTLEMENT_PRICE, 'old').names}",
        ),
        Column(
            "reference_price",
            Holds.NUMBER,
            "",
            f"referenzpreis, prix de référence, referentieprijs, {_aged(known.SETTLEMENT_PRICE, 'new').names}",
        ),
        Column("equalisation", Holds.NUMBER, "", "equalization, equalisation payment, soulte, ausgleichszahlung"),
        Column(
            "ratio",
            Holds.NUMBER,
            "",
            "r factor, r faktor, adjustment ratio, adjustment factor, coefficient",
            may_be_percent=True,
        ),
        *(
            replace(known.CONTRACT, names=f"{known.CONTRACT.names}, old contract"),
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
}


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


def compare(request: Request, table: Table) -> Comparison:
    """Adjust the file's old figures, and compare with its new ones. Gaps are filled from the request's series."""
    if request.method is not Method.RATIO:
        raise InvalidInput("terms", "have no ratio, and only an adjustment by ratio can be compared.")
    ratio, (old_keys, new_keys) = work_out_ratio(request).ratio, _columns(table)
    keys, listed = {**old_keys, **{key: key for key in _IDENTITY}}, _by_strike(request)
    compared, unchecked = 0, []
    differences: list[Discrepancy] = []
    for number, *values in table.rows(*keys.values(), *new_keys.values()):
        old = dict(zip(keys, values, strict=False))
        theirs = {name: value for name, value in zip(new_keys, values[len(keys) :], strict=True) if value is not None}
        if not theirs:
            unchecked.append(number)
            continue
        try:
            contract = _contract(request, old, theirs)
            series = _series(old, theirs, contract, listed, request.currency)
        except RowRefused as refusal:
            refusal.key = keys.get(refusal.key, refusal.key)
            table.note_refusal(number, refusal)
            continue
        (line,) = adjust_contract(replace(contract, series=(series,)), ratio, request).lines
        compared += len(theirs)
        differences += _differences(number, contract.code, line, ratio, theirs)
    table.raise_problems()
    if not compared:
        raise UnreadableFile("The file has no new figure to compare.")
    return Comparison(ratio, compared, differences, unchecked)


def _columns(table: Table) -> tuple[dict[str, str], dict[str, str]]:
    """Each figure's old and new column. A bare "Strike" is the new one beside "Old strike", and else the old one."""
    old, new = {}, {name: name for name in ("reference_price", "equalisation", "ratio")}
    for name in (column.key for column in _CHANGING):
        old[name] = f"old_{name}" if table.has(f"old_{name}") else name
        new[name] = name if table.has(f"old_{name}") and not table.has(f"new_{name}") else f"new_{name}"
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
                    )
                    for candidate in fitting
                }
            )
            == 1
        ):
            return fitting[0]
    return contract_named(old["contract"], request.contracts, has_column=True)


def _series(
    old: dict[str, Any], theirs: dict[str, Any], contract: Contract, listed: dict[Any, list[Series]], currency: str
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
    needed = {_FROM[name] for name in theirs if name not in ("ratio", "version")} | (
        {"lot_size"} if "equalisation" in theirs else set()
    )
    for key in needed:
        if row[key] is None:
            raise Lacking(key, f"The old {key.replace('_', ' ')} is needed to check this row.")
    # Stand-ins for what the row does not give, and what no compared figure depends on.
    row["lot_size"] = Decimal(1) if row["lot_size"] is None else row["lot_size"]
    row["strike"] = Decimal(1) if row["strike"] is None and contract.kind == OPTION else row["strike"]
    if row["lepo"] and old["strike"] is None:
        raise RowRefused("strike", "The old strike is needed to check a LEPO.")
    return series_of({**row, "id": "theirs"}, contract, currency)


def _differences(number: int, code: str, line: Line, ratio: Decimal, theirs: dict[str, Any]) -> Iterator[Discrepancy]:
    for name, value in theirs.items():
        ours, old = (ratio, None) if name == "ratio" else (getattr(line, name), getattr(line.old, _FROM[name]))
        if value != ours:
            yield Discrepancy(number, code, name, _figure(old), Decimal(value), _figure(ours))


def _figure(value: Decimal | int | None) -> Decimal | None:
    return None if value is None else Decimal(value)
