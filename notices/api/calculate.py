"""Calculating from a request alone, as `exdate calculate` does."""

from typing import Any

from rest_framework.response import Response

from events.calculation import values
from events.calculation.engine import calculate
from events.calculation.errors import InvalidInput
from events.calculation.json_shape import Room
from events.calculation.request_format import read_request
from events.calculation.result_format import write_result

from .calculation_schema import REQUEST, RESULT, one_or_many
from .endpoint import MEGABYTE, Endpoint, documented

MOST_SERIES, MOST_REQUESTS = 100_000, 1000


def _count_series(source: Any) -> int:
    """Before anything is read, so that too many are refused at once. What is malformed counts as none."""
    contracts = source.get("contracts") if isinstance(source, dict) else None
    lists = (
        (contract.get("series") for contract in contracts if isinstance(contract, dict))
        if isinstance(contracts, list)
        else ()
    )
    return sum(max(len(series), 1) for series in lists if isinstance(series, list))


class Calculate(Endpoint):
    largest_body = 40 * MEGABYTE
    # Enough for each series to have a contract of its own, and for both to have every key.
    json_room = Room(items=5 * MOST_SERIES, values=27 * MOST_SERIES)

    @documented(
        "calculate",
        "Calculate an adjustment, without touching stored data",
        {200: one_or_many(RESULT)},
        body={"application/json": one_or_many(REQUEST)},
    )
    def post(self, request: Any) -> Response:
        """A list of requests gives a list of results. A read-only token will do."""
        is_list = isinstance(request.data, list)
        sources = request.data if is_list else [request.data]
        if len(sources) > MOST_REQUESTS:
            raise InvalidInput("", f"A list may hold at most {MOST_REQUESTS:,} requests.")
        if sum(map(_count_series, sources)) > MOST_SERIES:
            raise InvalidInput("contracts", f"may hold at most {MOST_SERIES:,} series in one call.")

        def answer(source: Any) -> dict[str, Any]:
            return write_result(calculate(read_request(source)))

        return Response(values.each(answer)(sources) if is_list else answer(sources[0]))
