"""Lists that run through every contract of the exchange, read only as far as the page that is asked for."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet

from contracts.models import Contract

ROWS_ON_A_PAGE = 100
FIRST_CONTRACTS, GROWTH = 250, 5


class LongPage(NamedTuple):
    page: Page[Any]
    is_counted_in_part: bool  # then the list has at least the paginator's `count` of rows


def page_through(
    contracts: QuerySet[Contract], rows_of: Callable[[list[int]], Sequence[Any] | QuerySet[Any]], number: str | None
) -> LongPage:
    """`rows_of` is given the ids of the first contracts, and keeps their rows in that order."""
    reach = FIRST_CONTRACTS
    while True:
        keys = list(contracts.values_list("pk", flat=True)[: reach + 1])
        page = Paginator(rows_of(keys[:reach]), ROWS_ON_A_PAGE).get_page(number)
        if page.has_next() or len(keys) <= reach:
            return LongPage(page, len(keys) > reach)
        reach *= GROWTH
