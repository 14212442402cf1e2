"""Finding notices, contracts and series."""

from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from contracts.figures import TERMS_DECIMALS, fits
from contracts.files.errors import BadValue
from contracts.files.numbers import COMMA, POINT, parse_number
from contracts.forms import DateInput
from contracts.models import Company, Contract, Market, SeriesTerms
from contracts.searching import searchable
from events.calculation.terms import KINDS

from ..models import Notice

MOST_WORDS = 8
SERIES_SHOWN = 50
_ANY = [("", _("Any"))]


class NoticeFilter(forms.Form):
    q = forms.CharField(
        label=_("Company, ISIN, contract code or number"), required=False, max_length=200, widget=forms.SearchInput
    )
    market = forms.ModelChoiceField(
        Market.objects.all(), label=_("Market"), required=False, to_field_name="code", empty_label=_("Any")
    )
    kind = forms.ChoiceField(label=_("Notice"), required=False, choices=[*_ANY, *Notice.Kind.choices])
    action = forms.ChoiceField(
        label=_("Action"), required=False, choices=[*_ANY, *((kind, _(part.label)) for kind, part in KINDS.items())]
    )
    issued_from = forms.DateField(label=_("Issued from"), required=False, widget=DateInput)
    issued_to = forms.DateField(label=_("Issued until"), required=False, widget=DateInput)
    ex_from = forms.DateField(label=_("Ex date from"), required=False, widget=DateInput)
    ex_to = forms.DateField(label=_("Ex date until"), required=False, widget=DateInput)

    def dates(self) -> list[forms.BoundField]:
        return [self[name] for name in ("issued_from", "issued_to", "ex_from", "ex_to")]

    def has_dates(self) -> bool:
        return any(field.value() for field in self.dates())


_LOOKUPS = {
    "market": "market_event__market",
    "kind": "kind",
    "issued_from": "issue_date__gte",
    "issued_to": "issue_date__lte",
    "ex_from": "ex_date__gte",
    "ex_to": "ex_date__lte",
}


def find_notices(wanted: dict[str, Any]) -> QuerySet[Notice]:
    """`wanted` is a `NoticeFilter`'s cleaned data. Every word of the query must be found."""
    notices = Notice.objects.public().filter(
        **{lookup: wanted[name] for name, lookup in _LOOKUPS.items() if wanted.get(name)}
    )
    if wanted.get("action"):
        notices = notices.filter(part_kinds__contains=f" {wanted['action']} ")
    for word in wanted.get("q", "").split()[:MOST_WORDS]:
        text = searchable(word)
        companies = Company.objects.filter(
            Q(search_text__contains=text) | Q(former_identities__search_text__contains=text)
        )
        same_market = Contract.objects.filter(
            company=OuterRef("market_event__event__company"), market=OuterRef("market_event__market")
        )
        notices = notices.filter(
            Q(search_text__contains=text)
            | Q(number__icontains=word)
            | Q(market_event__event__company__in=companies)
            | Exists(same_market.filter(code=word.upper()))
        )
    return notices.select_related("market_event__market", "superseded_by").order_by("-published_at", "-id")


def find_contracts(query: str) -> list[Contract]:
    codes = [word.upper() for word in query.split()[:MOST_WORDS]]
    return list(Contract.objects.filter(code__in=codes).select_related("company", "market"))


def find_series(contracts: list[Contract], query: str) -> list[tuple[SeriesTerms, SeriesTerms]]:
    """The series of these contracts that ever had a strike in the query: with those terms, and as they are now."""
    strikes = {strike for word in query.split()[:MOST_WORDS] for strike in _strikes(word)}
    terms = SeriesTerms.objects.select_related("series__contract")
    found = terms.filter(series__contract__in=contracts, strike__in=strikes).order_by(
        "-series__expiry", "series__type", "-valid_from"
    )
    once = {one.series_id: one for one in found[:SERIES_SHOWN]}
    newest = {one.series_id: one for one in terms.filter(series__in=once).newest()}
    return [(then, newest[key]) for key, then in once.items()]


def _strikes(word: str) -> set[Decimal]:
    """A search may try both decimal marks, as finding too much does no harm."""
    found = set()
    for convention in (POINT, COMMA):
        try:
            found.add(Decimal(parse_number(word, convention)))
        except BadValue:
            continue
    return {strike for strike in found if fits(strike, TERMS_DECIMALS)}
