"""What a contract delivers on a day: its company's share, a bidder's, or a basket."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from django.db.models import QuerySet

from ..models import ClosingPrice, Company, Constituent, Contract, Listing
from ..models.series import LONG_AGO
from ..reference.notation import trimmed


class Share(NamedTuple):
    company: Company
    weight: Decimal
    since: date = LONG_AGO


@dataclass(frozen=True)
class Deliverable:
    """The shares and cash that a contract delivers for each unit of its lot."""

    shares: list[Share]
    cash: Decimal = Decimal(0)

    @property
    def is_basket(self) -> bool:
        return bool(self.cash) or [share.weight for share in self.shares] != [1]

    def weight_of(self, company_id: int) -> Decimal | None:
        return next((share.weight for share in self.shares if share.company.pk == company_id), None)


def delivering(company_id: int, day: date) -> QuerySet[Contract]:
    """The contracts that deliver the company's share on that day, alone or in a basket."""
    unchanged = Contract.objects.filter(company=company_id, constituents=None)
    return _either(unchanged, Constituent.objects.on(day).filter(company=company_id))


def _either(contracts: QuerySet[Contract], constituents: QuerySet[Constituent]) -> QuerySet[Contract]:
    """A union, because with an OR PostgreSQL expects half of all contracts to match, and reads every series."""
    keys = contracts.order_by().values("pk").union(constituents.values("contract"), all=True)
    return Contract.objects.filter(pk__in=keys)


def companies_behind(contracts: Iterable[Contract]) -> dict[int, set[int]]:
    """By contract, every company whose share it has delivered."""
    found = {contract.pk: {contract.company_id} for contract in contracts}
    for key, company_id in (
        Constituent.objects.filter(contract__in=found).exclude(company=None).values_list("contract", "company")
    ):
        found[key].add(company_id)
    return found


def ever_delivering(company_ids: Iterable[int]) -> QuerySet[Contract]:
    return _either(
        Contract.objects.filter(company__in=company_ids), Constituent.objects.filter(company__in=company_ids)
    )


def deliverables_on(contracts: Iterable[Contract], day: date) -> dict[int, Deliverable]:
    listed, rows = list(contracts), defaultdict(list)
    for row in Constituent.objects.on(day).filter(contract__in=listed).select_related("company").order_by("pk"):
        rows[row.contract_id].append(row)
    return {
        contract.pk: summed(rows[contract.pk])
        if rows[contract.pk]
        else Deliverable([Share(contract.company, Decimal(1))])
        for contract in listed
    }


def summed(rows: Iterable[Constituent]) -> Deliverable:
    """A share can come into a basket twice, as when one member takes over another."""
    shares: dict[Company, Share] = {}
    cash = Decimal(0)
    for row in sorted(rows, key=lambda row: not row.leads):
        if row.company is None:
            cash += row.weight
        else:
            known = shares.get(row.company, Share(row.company, Decimal(0)))
            shares[row.company] = Share(
                row.company, trimmed(known.weight + row.weight), max(known.since, row.valid_from)
            )
    return Deliverable(list(shares.values()), trimmed(cash))


class Worth(NamedTuple):
    closes: list[ClosingPrice | None]  # in the order of the shares
    value: Fraction | None  # for each unit of the lot


def worth_on(deliverable: Deliverable, market_id: int, day: date) -> Worth:
    """The deliverable's value at the last closes up to `day`.

    A close from before a share got its weight is not used, because it would count the event twice.
    """
    closes: list[ClosingPrice | None] = []
    for share in deliverable.shares:
        source = Listing.objects.get(company=share.company, market=market_id).source
        closes.append(ClosingPrice.objects.filter(**source, day__range=(share.since, day)).order_by("day").last())
    values = [
        Fraction(share.weight) * Fraction(close.price)
        for share, close in zip(deliverable.shares, closes, strict=True)
        if close
    ]
    return Worth(closes, sum(values, Fraction(deliverable.cash)) if all(closes) else None)
