"""A result condensed to what a notice prints: lots, strike ladders, reference prices and dividends."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal, localcontext
from fractions import Fraction

from contracts.reference.notation import plain

from ..calculation.closing_out import share_value
from ..calculation.dividends import EDSP, final_settlement_price, ledger
from ..calculation.engine import Result
from ..calculation.request import DIVIDEND_FUTURE
from ..calculation.result_format import write_portion, written
from ..calculation.rounding import CENTS, EXACT, Rounding, expansion
from ..calculation.series import NEW_TERMS, ContractResult, Line, Portion
from ..inputs.dividend_ledger import ordinary_dividend
from ..models.records import (
    AdjustmentInputs,
    Basket,
    BasketBefore,
    ContractSummary,
    DividendLedger,
    FuturePrices,
    LotChange,
    RoundingDifference,
    Summary,
    WeightedShare,
)
from .lines import Decimals


def summarise(result: Result, head: AdjustmentInputs) -> Summary:
    """`head` is that of the result's inputs. Every figure is a string with its final decimals."""
    return {
        "contracts": summarise_contracts(result, head),
        "dividends": list(_dividends(result, head)),
        "share_value": expansion(share_value(result.request), 8, 2) if result.request.method.ends_contracts else None,
        "largest_difference": _largest_difference(result),
    }


def summarise_contracts(result: Result, head: AdjustmentInputs) -> list[ContractSummary]:
    return [
        _contract(contract_result, Decimals(settings, result.request.rulebook))
        for contract_result, settings in zip(result.contracts, head["contracts"], strict=True)
    ]


def _contract(result: ContractResult, style: Decimals) -> ContractSummary:
    lines = result.lines
    lots = sorted(
        {
            (
                line.old.lepo,
                line.old.version,
                line.old.lot_size,
                line.version,
                line.lot_size,
                line.position_factor,
                line.remainder_lot or Decimal(0),
            )
            for line in lines
        }
    )
    values = [line.fair_value for line in lines if line.fair_value is not None]
    keeps_strike = style.rulebook.lepo_rule or bool(result.theoretical_lots)
    strikes = {
        (line.old.flex, line.old.strike, line.strike)
        for line in lines
        if line.old.strike and not (line.old.lepo and keeps_strike)
    }
    summary: ContractSummary = {
        **style.contract,
        "left_alone": result.left_alone,
        "outcome": result.outcome if result.adjusted else None,
        "portions": [write_portion(portion) for portion in result.portions],
        "basket": basket_after(style.contract, result.portions) if result.portions else None,
        "values_range": [written(min(values)), written(max(values))] if values else None,
        "series": len(lines),
        "flex": any(line.old.flex for line in lines),
        "lepo": any(line.old.lepo for line in lines),
        "lots": [
            _with_what_applies(
                {
                    "lepo": lepo,
                    "old_version": old_version,
                    "version": version,
                    "old_lot_size": written(style.lot(old_lot)),
                    "lot_size": written(style.lot(lot)),
                    "position_factor": factor,
                },
                style.lot(rest) if rest else None,
                result.theoretical_lots.get(old_lot),
            )
            for lepo, old_version, old_lot, version, lot, factor, rest in lots
        ],
        "strikes": [
            [written(style.strike(old, flex)), written(style.strike(new, flex)), flex]
            for flex, old, new in sorted(strikes)
            if result.outcome == NEW_TERMS
        ],
        "futures": [] if style.is_option else [_future(line, style) for line in lines],
        "equalised": sum(line.equalisation is not None and line.old.open_interest != 0 for line in lines),
    }
    return {**summary, "changes_symbol": True} if result.changes_symbol else summary


def _with_what_applies(row: LotChange, remainder: Decimal | None, theoretical: Decimal | None) -> LotChange:
    if remainder:
        row["remainder_lot"] = written(remainder)
    if theoretical is not None:
        row["theoretical_lot"] = written(theoretical)
    return row


def basket_after(head: BasketBefore, portions: Iterable[Portion]) -> Basket:
    """All that the contract delivers from the ex date, for each unit of its lot."""
    others = (Portion(Decimal(share["weight"]), share["isin"], share["name"]) for share in head["other_shares"])
    shares: dict[str, WeightedShare] = {}
    cash = Decimal(head["cash"])
    for portion in (*portions, *others):
        if portion.is_cash:
            cash += portion.weight
            continue
        isin, name = (head["share"]["isin"], head["share"]["name"]) if portion.is_own else (portion.isin, portion.name)
        key = isin or f"unnamed {len(shares)}"
        earlier = Decimal(shares[key]["weight"]) if key in shares else 0
        shares[key] = {"isin": isin or "", "name": name or "", "weight": plain(portion.weight + earlier)}
    return {"shares": list(shares.values()), "cash": plain(cash)}


def _future(line: Line, style: Decimals) -> FuturePrices:
    return {
        "expiry": str(line.old.expiry),
        "flex": line.old.flex,
        "open_interest": line.old.open_interest,
        "lot_size": written(style.lot(line.lot_size + (line.remainder_lot or 0))),
        "settlement_price": written(style.price(line.old.settlement_price)),
        "reference_price": written(style.price(line.reference_price)),
    }


def _dividends(result: Result, head: AdjustmentInputs) -> Iterator[DividendLedger]:
    """For each dividend future whose period has begun, what its dividends so far now count as."""
    ex_date = date.fromisoformat(head["ex_date"])
    for contract_result, own in zip(result.contracts, head["contracts"], strict=True):
        if contract_result.contract.kind != DIVIDEND_FUTURE or not contract_result.changes_terms:
            continue
        paid = {date.fromisoformat(day): Fraction(amount) for day, amount in own["dividends"].items()}
        if same_day := ordinary_dividend(result.request):
            paid[ex_date] = same_day
        ratios = {date.fromisoformat(day): Decimal(ratio) for day, ratio in own["earlier_ratios"].items()}
        for expiry in sorted({line.old.expiry for line in contract_result.lines if line.old.expiry}):
            if entries := ledger(expiry, paid, {**ratios, ex_date: result.ratio}):
                yield {
                    "code": contract_result.contract.code,
                    "expiry": str(expiry),
                    "total": written(final_settlement_price(entries)),
                    "entries": [
                        {
                            "ex_date": str(entry.ex_date),
                            "amount": expansion(entry.amount, 8, at_least=2),
                            "ratios": [written(ratio) for ratio in entry.ratios],
                            "counted": written(EDSP.fraction(entry.counted)),
                        }
                        for entry in entries
                    ],
                }


def _largest_difference(result: Result) -> RoundingDifference | None:
    """Rounding's largest effect on one contract's value: strike x lot, or price x lot for a future."""
    deduction = Rounding(12).fraction(result.working.deduction or Fraction(0))
    largest: tuple[Decimal, Decimal, str, Line] | None = None
    with localcontext(EXACT):
        for contract_result in result.contracts:
            for line in contract_result.lines if contract_result.outcome == NEW_TERMS else ():
                old = line.old
                before, after = (
                    (old.strike, line.strike) if old.strike else (old.settlement_price, line.reference_price)
                )
                if not before or after is None or old.lepo:
                    continue
                difference = abs(after * line.whole_lot - (before - deduction) * old.lot_size)
                if largest is None or difference > largest[0]:
                    largest = (difference, before * old.lot_size, contract_result.contract.code, line)
    if largest is None:
        return None
    difference, value, code, line = largest
    return {
        "amount": written(CENTS(difference)),
        "percent": written(CENTS.fraction(Fraction(difference) / Fraction(value) * 100)),
        "code": code,
        "expiry": str(line.old.expiry),
        "strike": written(line.old.strike),
    }
