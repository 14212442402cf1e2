"""Every approved adjustment, calculated again from its own stored inputs and settings."""

from collections.abc import Iterator
from typing import Any

from contracts.progress.reporting import tracked
from events.calculation.engine import Result, calculate
from events.calculation.result_format import write_working
from events.calculation.series import Line
from events.inputs.snapshot import fingerprint_of, whole_request_of
from events.models import Adjustment
from events.results.summary import summarise

from ..models import Notice
from .wording import first_few, shown

_FIGURES = ("adjusted", *Line._fields[1:])


def wrong_figures() -> Iterator[str]:
    with_figures = Notice.objects.issued().filter(revision__adjustment__isnull=False).order_by("pk")
    for number, key in tracked("Calculating again", list(with_figures.values_list("number", "revision__adjustment"))):
        yield from first_few(f"Notice {number}", _problems_with(Adjustment.objects.get(pk=key)))


def _problems_with(adjustment: Adjustment) -> Iterator[str]:
    try:
        request = whole_request_of(adjustment)
        result = calculate(request, check_prices=False)
        summary = summarise(result, adjustment.inputs)
    except (ArithmeticError, AssertionError, LookupError, TypeError, ValueError) as error:
        yield f"its stored inputs cannot be calculated ({type(error).__name__}: {error})."
        return
    if fingerprint_of(adjustment.inputs, request) != adjustment.fingerprint:
        yield "the inputs of its adjustment are not the ones that it was calculated from."
    if result.ratio != adjustment.ratio:
        yield f"the ratio is stored as {shown(adjustment.ratio)}, but its inputs give {shown(result.ratio)}."
    yield from _wrong_lines(adjustment, result)
    yield from _differences("working", adjustment.working, write_working(result.working))
    yield from _differences("summary", adjustment.summary, summary)


def _wrong_lines(adjustment: Adjustment, result: Result) -> Iterator[str]:
    stored = {row[0]: row[1:] for row in adjustment.lines.values_list("series_id", *_FIGURES)}
    for contract_result in result.contracts:
        for old, *new in contract_result.lines:
            for name, was, due in zip(
                _FIGURES, stored[int(old.id)], (contract_result.changes_terms, *new), strict=True
            ):
                if was != due:
                    what = f"the {name.replace('_', ' ')} of {contract_result.contract.code} series {old.id}"
                    yield f"{what} is stored as {shown(was)}, but its inputs give {shown(due)}."


def _differences(path: str, stored: Any, due: Any) -> Iterator[str]:
    """Only what is stored is compared, as a later version may have more to say."""
    if isinstance(stored, dict) and isinstance(due, dict):
        for key, value in stored.items():
            yield from _differences(f"{path}.{key}", value, due.get(key))
    elif isinstance(stored, list) and isinstance(due, list):
        if len(stored) != len(due):
            yield f"{path} has {len(stored)} entries, but its inputs give {len(due)}."
        for place, pair in enumerate(zip(stored, due, strict=False)):
            yield from _differences(f"{path}[{place}]", *pair)
    elif stored != due:
        yield f"{path} is stored as {shown(stored)}, but its inputs give {shown(due)}."
