"""How findings are put into words."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

from contracts.reference.notation import trimmed

NAMED_AT_MOST = 10


def first_few(subject: str, problems: Iterable[str]) -> Iterator[str]:
    """One fault can reach every series of a chain, and must not bury the other findings."""
    found = list(problems)
    yield from (f"{subject}: {problem}" for problem in found[:NAMED_AT_MOST])
    if len(found) > NAMED_AT_MOST:
        yield f"{subject}: {len(found) - NAMED_AT_MOST} more like these."


def shown(value: Any) -> str:
    return f"{trimmed(value):f}" if isinstance(value, Decimal) else "none" if value is None else str(value)
