"""The checks on an event's terms, and on what they do to each contract."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from contracts.reference.notation import plain

from .errors import InvalidInput
from .methods import bidder_of, ending_of, is_left_to_fair_value
from .ratio import Working, basis_of
from .request import OPTION, Request
from .rounding import expansion
from .series import ENDED, NEW_TERMS, ContractResult, Line
from .terms import CashPayout, Method, Part, Role, Valued
from .warnings import CalculationWarning, WarningCode

USUAL_SHARE_OF_PRICE = (Fraction(1, 1000), Fraction(1, 2))
USUAL_RATE = Decimal("0.15")
LEPO_STRIKE = Decimal("0.01")
NAMED_AT_MOST = 8


class Terms(NamedTuple):
    strike: Decimal | None
    lot_size: Decimal
    version: int


class Change(NamedTuple):
    old: Terms
    new: Terms


def check_terms(request: Request, working: Working) -> Iterator[CalculationWarning]:
    yield from _check_offer(request)
    if working.ratio == 1 and request.method.has_ratio and not bidder_of(request.terms):
        yield CalculationWarning(WarningCode.NO_ADJUSTMENT, "The ratio is 1, so no strike, lot or version changes.")
    payouts = [part.value(basis_of(request)) for part in request.terms if isinstance(part, CashPayout)]
    if payouts and working.s1:
        share = sum(payouts) / working.s1
        if not USUAL_SHARE_OF_PRICE[0] <= share <= USUAL_SHARE_OF_PRICE[1]:
            percent = expansion(share * 100, 4)
            yield CalculationWarning(
                WarningCode.UNUSUAL_AMOUNT, f"The payout is {percent}% of the cum price. Check its currency and unit."
            )
    for part in request.terms:
        try:
            part.check_direction()
        except InvalidInput as error:
            yield CalculationWarning(WarningCode.REVERSED_TERMS, f"The figures look reversed: {error.reason}")
        if part.role is Role.GIVEN and working.unrounded != Fraction(working.ratio):
            decimals = request.rulebook.ratio_decimals
            yield CalculationWarning(
                WarningCode.RATIO_ROUNDED, f"The given ratio is rounded to the rulebook's {decimals} decimals."
            )


def _check_offer(request: Request) -> Iterator[CalculationWarning]:
    for part in request.terms:
        if is_left_to_fair_value(part, request.rulebook):
            share, limit = expansion(part.cash_share() * 100, 2), request.rulebook.cash_limit_percent
            yield CalculationWarning(
                WarningCode.MOSTLY_CASH,
                f"The offer is {share}% cash. Above {limit}%, the rulebook settles at fair value.",
            )
    part = ending_of(request.terms) or Part()
    if isinstance(part, Valued) and part.rate and abs(part.rate) > USUAL_RATE:
        yield CalculationWarning(
            WarningCode.UNUSUAL_RATE, f"The interest rate is {plain(part.rate * 100)}% a year. 0.025 would be 2.5%."
        )


def check_contract(result: ContractResult, request: Request) -> Iterator[CalculationWarning]:
    rules, lines, is_option = request.rulebook, result.lines, result.contract.kind == OPTION
    treats_lepos = rules.lepo_rule or request.method in (Method.LOT_FIRST, Method.RIGHTS_STYLE)
    # A long chain has few distinct changes. Its lines are searched only if one of those is wrong.
    changes = _distinct_changes(lines)
    found = {}
    if result.outcome == ENDED:
        found[WarningCode.MISSING_PRICE, "lacks the last settlement price that its cash is measured from"] = [
            line for line in lines if not is_option and line.close_out is None and line.old.open_interest != 0
        ]
    elif treats_lepos and is_option and result.outcome == NEW_TERMS and _has_lepo_strike(changes):
        found[WarningCode.POSSIBLE_LEPO, "has a strike of 0.01 that is not marked as a LEPO"] = [
            line for line in lines if line.old.strike == LEPO_STRIKE and not line.old.lepo
        ]
    if result.changes_terms:
        if any(_is_zero(change.new) for change in changes):
            found[WarningCode.ROUNDS_TO_ZERO, "has a strike or lot that rounds to 0"] = list(filter(_is_zero, lines))
        colliding = _collisions(lines, changes)
        found[WarningCode.STRIKE_COLLISION, "has series that differed and now share their terms"] = colliding
        if rules.equalisation or not is_option:
            figure = "equalisation" if is_option else "reference price"
            found[WarningCode.MISSING_PRICE, f"lacks a settlement price that the {figure} needs"] = [
                line for line in lines if line.old.settlement_price is None and line.old.open_interest != 0
            ]
    for (code, problem), affected in found.items():
        if affected:
            message = f"{result.contract.code} {problem}: {_listed(affected)}."
            yield CalculationWarning(code, message, tuple(line.old.id for line in affected))


def _distinct_changes(lines: Sequence[Line]) -> list[Change]:
    figures = {
        (old.strike, old.lot_size, old.version, line.strike, line.lot_size, line.version)
        for line in lines
        for old in (line.old,)
    }
    return [Change(Terms(*row[:3]), Terms(*row[3:])) for row in figures]


def _has_lepo_strike(changes: Sequence[Change]) -> bool:
    return any(change.old.strike == LEPO_STRIKE for change in changes)


def _is_zero(terms: Terms | Line) -> bool:
    return terms.strike == 0 or not terms.lot_size


def _collisions(lines: Sequence[Line], changes: Sequence[Change]) -> list[Line]:
    # Only terms that several old terms turn into can collide, and most chains have none.
    shared = {terms for terms, sources in Counter(change.new for change in changes).items() if sources > 1}
    groups = defaultdict(list)
    for line in lines if shared else ():
        if line[1:4] in shared:
            groups[line.old.expiry, line.old.type, line[1:4]].append(line)
    return [
        line
        for group in groups.values()
        if len({(twin.old.strike, twin.old.lot_size, twin.old.version) for twin in group}) > 1
        for line in group
    ]


def _listed(lines: Sequence[Line]) -> str:
    names = "; ".join(_name(line) for line in lines[:NAMED_AT_MOST])
    return f"{names}; and {len(lines) - NAMED_AT_MOST} more" if len(lines) > NAMED_AT_MOST else names


def _name(line: Line) -> str:
    old = line.old
    words = [str(old.expiry or old.id), old.type or ""]
    if old.strike is not None and line.strike is not None:
        words.append(f"{plain(old.strike, 2)} → {line.strike:f}")
    return " ".join(filter(None, words))
