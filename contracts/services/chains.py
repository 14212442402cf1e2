"""Listing the series of several contracts in one go."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import NamedTuple

from django.db import transaction

from ..models import Contract, User
from .series import NewSeries, list_series


class NewChain(NamedTuple):
    contract: Contract
    series: Sequence[NewSeries]
    listed_on: date | None


@transaction.atomic
def list_chains(
    *, chains: Sequence[NewChain], confirmed: bool = False, actor: User, now: datetime
) -> dict[Contract, int]:
    """List what each contract lacks, and count it. If one contract is refused, nothing is listed."""
    return {
        chain.contract: list_series(
            contract=chain.contract,
            series=chain.series,
            listed_on=chain.listed_on,
            confirmed=confirmed,
            actor=actor,
            now=now,
        )
        for chain in chains
    }
