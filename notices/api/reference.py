"""Markets, companies, contracts and series."""

from typing import Any

from django.db.models import Exists, OuterRef, Q
from django.shortcuts import get_object_or_404
from django.utils import timezone
from rest_framework import serializers as s
from rest_framework.response import Response

from contracts import models
from contracts.db.search import searchable
from contracts.queries.deliverables import deliverables_on, worth_on
from events.calculation.closing_out import VALUE

from ..models.embargo import Embargo
from .endpoint import Endpoint, Figure, PageQuery, Strict, documented, key_field, narrowed, page_of


class RulebookEdition(s.Serializer):
    rulebook = s.CharField()
    applies_from = s.DateField()


class Market(s.Serializer):
    code = s.CharField()
    name = s.CharField()
    calendar = s.CharField(help_text="The market identifier code of its calendar.")
    language = s.CharField()
    rulebooks = RulebookEdition(source="editions", many=True)


class MarketList(Endpoint):
    @documented("markets_list", "Markets", page_of(Market), query=PageQuery)
    def get(self, request: Any) -> Response:
        return self.page(models.Market.objects.prefetch_related("editions"), self.query(PageQuery), Market)


class FormerIdentity(s.Serializer):
    name = s.CharField()
    isin = s.CharField()
    until = s.DateField(help_text="The ex date from which the next name and ISIN apply.")


class Company(s.Serializer):
    id = s.IntegerField()
    name = s.CharField()
    isin = s.CharField()
    former_identities = FormerIdentity(many=True)


class CompanyQuery(PageQuery):
    q = s.CharField(required=False, max_length=200, help_text="Part of a present or former name or ISIN.")


class CompanyList(Endpoint):
    @documented("companies_list", "Companies", page_of(Company), query=CompanyQuery)
    def get(self, request: Any) -> Response:
        wanted = self.query(CompanyQuery)
        text = searchable(wanted.get("q", ""))
        former = models.FormerIdentity.objects.filter(search_text__contains=text).values("company")
        companies = models.Company.objects.filter(Q(search_text__contains=text) | Q(pk__in=former))
        return self.page(companies.prefetch_related("former_identities"), wanted, Company)


class CompanyDetail(Endpoint):
    @documented("companies_read", "A company", Company)
    def get(self, request: Any, id: int) -> Response:
        return self.one(get_object_or_404(models.Company, pk=id), Company)


class Contract(s.Serializer):
    id = s.IntegerField()
    code = s.CharField()
    market = s.CharField(source="market.code")
    company = s.IntegerField(source="company_id")
    isin = s.CharField(source="company.isin")
    kind = s.CharField(help_text="`option`, `future` or `dividend_future`.")
    standard_lot = Figure(padded=True)
    strike_decimals = s.IntegerField()
    price_decimals = s.IntegerField()
    tick = Figure(allow_null=True, help_text="Adjusted prices are rounded to a multiple. Null for the rulebook's own.")
    exercise = s.CharField()
    settlement = s.CharField(help_text="`delivery` or `cash`.")
    predecessor = s.IntegerField(source="predecessor_id", allow_null=True)
    first_day = s.DateField(allow_null=True)
    no_new_expiries_from = s.DateField(allow_null=True)
    retired_on = s.DateField(allow_null=True)


class ContractQuery(PageQuery):
    market = s.CharField(required=False, max_length=12)
    company = key_field(required=False)
    code = s.CharField(required=False, max_length=12)


class ContractList(Endpoint):
    @documented("contracts_list", "Contracts", page_of(Contract), query=ContractQuery)
    def get(self, request: Any) -> Response:
        wanted, contracts = self.query(ContractQuery), models.Contract.objects.select_related("market", "company")
        return self.page(
            narrowed(contracts, wanted, market="market__code", company="company", code="code__iexact"), wanted, Contract
        )


class ContractDetail(Endpoint):
    @documented("contracts_read", "A contract", Contract)
    def get(self, request: Any, id: int) -> Response:
        return self.one(get_object_or_404(models.Contract, pk=id), Contract)


class BasketShare(s.Serializer):
    isin = s.CharField()
    name = s.CharField()
    weight = Figure(help_text="Shares for each unit of the lot.")


class Basket(s.Serializer):
    shares = BasketShare(many=True)
    cash = Figure(help_text="For each unit of the lot.")


class Deliverable(Basket):
    is_basket = s.BooleanField()
    value = Figure(allow_null=True, help_text="For each unit of the lot, at the last closes up to that day.")


class AsOf(Strict):
    as_of = s.DateField(required=False, help_text="The day whose terms are wanted. Today if it is left out.")


class DeliverableDetail(Endpoint):
    @documented("contracts_deliverable", "What a contract delivers on a day", Deliverable, query=AsOf)
    def get(self, request: Any, id: int) -> Response:
        contract, day = get_object_or_404(models.Contract, pk=id), self.query(AsOf).get("as_of") or timezone.localdate()
        delivered = deliverables_on([contract], min(day, Embargo(request.user).last_day(contract.pk)))[contract.pk]
        value = worth_on(delivered, contract.market_id, day).value
        named = ((share.company.identity_on(day), share.weight) for share in delivered.shares)
        found = {
            "shares": [{"isin": identity.isin, "name": identity.name, "weight": weight} for identity, weight in named],
            "cash": delivered.cash,
            "is_basket": delivered.is_basket,
            "value": None if value is None else VALUE.fraction(value),
        }
        return self.one(found, Deliverable)


class Series(s.Serializer):
    """A series with the terms of one day."""

    id = s.IntegerField(source="series_id", help_text="Stays with the series for life.")
    market = s.CharField(source="series.contract.market.code")
    contract = s.CharField(source="series.contract.code")
    expiry = s.DateField(source="series.expiry")
    type = s.SerializerMethodField(help_text="`C`, `P`, or null for a future.")
    strike = Figure(source="shown_strike", allow_null=True)
    lot_size = Figure(source="shown_lot")
    version = s.IntegerField()
    lepo = s.BooleanField(source="series.lepo")
    flex = s.BooleanField(source="series.flex")
    adjusted = s.BooleanField(help_text="These terms come from an event that went ex on `valid_from`.")
    valid_from = s.DateField(source="since", allow_null=True)
    suspended_on = s.DateField(source="series.suspended_on", allow_null=True)
    withdrawn_on = s.DateField(source="series.withdrawn_on", allow_null=True)

    def get_type(self, terms: models.SeriesTerms) -> str | None:
        return terms.series.type or None


class SeriesQuery(PageQuery, AsOf):
    market = s.CharField(required=False, max_length=12)
    contract = s.CharField(required=False, max_length=12, help_text="Its code.")
    company = key_field(required=False)
    expiry = s.DateField(required=False)
    adjusted_on = s.DateField(required=False, help_text="Only series whose terms come from an event with this ex date.")
    listed_since = s.DateTimeField(
        required=False,
        help_text="Only series that were entered at or after this moment. Without `as_of`, those that start to trade "
        "on a later day are among them.",
    )


def _terms_on(wanted: dict[str, Any], embargo: Embargo) -> Any:
    day = wanted.get("as_of") or wanted.get("adjusted_on") or timezone.localdate()
    terms = models.SeriesTerms.objects.select_related("series__contract__market")
    if "listed_since" not in wanted or "as_of" in wanted:
        return embargo.on(terms, day), day
    earlier = models.SeriesTerms.objects.filter(series=OuterRef("series"), valid_from__lt=OuterRef("valid_from"))
    to_come = terms.filter(~Exists(earlier), valid_from__gt=day).exclude(embargo.hidden())
    return embargo.on(terms, day) | to_come, day


class SeriesList(Endpoint):
    @documented("series_list", "The series alive on a day, with that day's terms", page_of(Series), query=SeriesQuery)
    def get(self, request: Any) -> Response:
        wanted, embargo = self.query(SeriesQuery), Embargo(request.user)
        terms, day = _terms_on(wanted, embargo)
        alive = terms.alive(day).filter(adjusted=True) if "adjusted_on" in wanted else terms.alive(day)
        lookups = {
            "expiry": "series__expiry",
            "adjusted_on": "valid_from",
            "listed_since": "series__recorded_at__gte",
            "market": "series__contract__market__code",
            "contract": "series__contract__code__iexact",
            "company": "series__contract__company",
        }
        return self.page(
            narrowed(alive, wanted, **lookups),
            wanted,
            Series,
            "series_id",
            lambda rows: embargo.as_published(rows, day),
        )


class SeriesDetail(Endpoint):
    @documented("series_read", "A series with the terms of a day", Series, query=AsOf)
    def get(self, request: Any, id: int) -> Response:
        embargo = Embargo(request.user)
        terms, day = _terms_on(self.query(AsOf), embargo)
        return self.one(embargo.as_published([get_object_or_404(terms, series__pk=id)], day)[0], Series)
