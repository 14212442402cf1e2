"""Whole chains at once: a contract's series with their terms on a day, and their settlement prices."""

from collections.abc import Collection, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from itertools import compress, count
from typing import NamedTuple

from django.db import connection
from django.db.models import F

from ..db.bulk import as_decimals, read_columns, select_columns
from ..db.decimals import CONTRACT_PRICE_DECIMALS, TERMS_DECIMALS
from ..db.unions import ByIndex
from ..models import Contract, Series, Settlement

# All terms of a contract's series that have neither expired nor been withdrawn before a day.
_HISTORY = """
    SELECT valid_from, adjusted, series.id, expiry, type, strike, lot_size, version, flex, lepo, withdrawn_on
    FROM contracts_series series {terms}
    WHERE contract_id = %s AND expiry >= %s AND (withdrawn_on IS NULL OR withdrawn_on >= %s)
    ORDER BY series.id, valid_from
"""
_JOINED = "JOIN contracts_seriesterms ON series_id = series.id"
# For a join, PostgreSQL would read the terms of all contracts. The ORM has no way to ask for this instead.
_LOOKED_UP = ", LATERAL (SELECT * FROM contracts_seriesterms WHERE series_id = series.id OFFSET 0) terms"


class ChainTerms(NamedTuple):
    """A column for each trait, in the order of the series' ids. Those that are withdrawn on the day are among them."""

    keys: Sequence[int]
    expiries: Sequence[date]
    types: Sequence[str]
    strikes: Sequence[Decimal | None]
    lots: Sequence[Decimal]
    versions: Sequence[int]
    flexes: Sequence[bool]
    lepos: Sequence[bool]
    withdrawals: Sequence[date | None]
    adjusted: Collection[int]  # the ids of those that an event adjusts, on whatever day


class Settlements(NamedTuple):
    keys: Sequence[int]
    prices: Sequence[Decimal | None]
    open_interest: Sequence[int | None]


def of_contracts(contract_ids: Collection[int]) -> ByIndex:
    """A filter for the terms, prices or positions of these contracts' series."""
    return ByIndex(F("series_id"), Series.objects.filter(contract__in=contract_ids).values("pk"))


def terms_on(contract_id: int, day: date) -> ChainTerms:
    sql = _HISTORY.format(terms=_LOOKED_UP if connection.vendor == "postgresql" else _JOINED)
    starts, by_events, keys, *traits = select_columns(sql, [contract_id, day.isoformat(), day.isoformat()], 11)
    adjusted = set(compress(keys, by_events))
    latest = dict(compress(zip(keys, count()), map(day.__ge__, starts)))  # by id, the place of its terms on the day
    if len(latest) < len(keys):
        traits = [[column[place] for place in latest.values()] for column in traits]
    expiries, types, strikes, lots, versions, flexes, lepos, withdrawals = traits
    expiries = list(map(cache(lambda expiry: expiry), expiries))  # one object for each, to save memory
    strikes, lots = as_decimals(strikes, TERMS_DECIMALS), as_decimals(lots, TERMS_DECIMALS)
    return ChainTerms(list(latest), expiries, types, strikes, lots, versions, flexes, lepos, withdrawals, adjusted)


def settlements_on(contract_ids: Collection[int], day: date) -> Settlements:
    stored = Settlement.objects.filter(of_contracts(contract_ids), day=day)
    keys, prices, interests = read_columns(stored, "series_id", "price", "open_interest")
    return Settlements(keys, as_decimals(prices, CONTRACT_PRICE_DECIMALS), interests)


def contracts_priced(contracts: Collection[Contract], day: date) -> set[int]:
    """The ids of those that have any price or open interest on that day."""
    stored = Settlement.objects.filter(series__contract__in=contracts, day=day)
    return set(stored.values_list("series__contract", flat=True).distinct())
