"""Finding notices, contracts and series."""

from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from contracts.db.decimals import TERMS_DECIMALS, fits
from contracts.db.search import searchable
from contracts.files.errors import BadValue
from contracts.files.numbers import COMMA, POINT, parse_number
from contracts.forms.fields import DateInput
from contracts.models import Company, Contract, FormerIdentity, Market, SeriesTerms
from events.calculation.terms import KINDS
from events.models import MarketEvent

from .models import Notice
from .models.embargo import Embargo

MOST_WORDS = 8
SERIES_SHOWN = 50
FEW_EVENTS = 1000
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
        label=_("Event"), required=False, choices=[*_ANY, *((kind, _(part.label)) for kind, part in KINDS.items())]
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
    words = sorted(wanted.get("q", "").split()[:MOST_WORDS], key=len, reverse=True)
    for place, word in enumerate(words):
        own = Q(search_text__contains=searchable(word)) | Q(number__icontains=word)
        notices = notices.filter(own | _on_an_event_with(word, look_up=place == 0))
    return notices.select_related("market_event__market", "superseded_by").order_by("-published_at", "-id")


def _on_an_event_with(word: str, *, look_up: bool) -> Q:
    """By its company's name or ISIN, now or formerly, or by the code of a contract on its market.

    With `look_up`, the events are read first, so that the database can go straight to their notices. That is
    quicker only if there are few, so it is tried for the longest word alone.
    """
    text, events = searchable(word), MarketEvent.objects.order_by()
    named = Company.objects.filter(search_text__contains=text)
    once_named = FormerIdentity.objects.filter(search_text__contains=text).values("company")
    with_code = events.filter(
        event__company__contracts__code__iexact=word, event__company__contracts__market=F("market")
    )
    if look_up:
        by_name = (events.filter(event__company__in=companies) for companies in (named, once_named))
        keys = list(with_code.union(*by_name, all=True).values_list("pk", flat=True)[: FEW_EVENTS + 1])
        if len(keys) <= FEW_EVENTS:
            return Q(market_event__in=keys)
    by_company = Q(market_event__event__company__in=named) | Q(market_event__event__company__in=once_named)
    return by_company | Q(market_event__in=with_code)


def find_contracts(query: str) -> list[Contract]:
    codes = [word.upper() for word in query.split()[:MOST_WORDS]]
    return list(Contract.objects.filter(code__in=codes).select_related("company", "market"))


def find_series(contracts: list[Contract], query: str) -> list[tuple[SeriesTerms, SeriesTerms]]:
    """The series of these contracts that ever had a strike in the query: with those terms, and as they are now."""
    strikes = {strike for word in query.split()[:MOST_WORDS] for strike in _strikes(word)}
    if not (contracts and strikes):
        return []
    terms, embargo = SeriesTerms.objects.select_related("series__contract"), Embargo()
    found = (
        terms.filter(series__contract__in=contracts, strike__in=strikes)
        .exclude(embargo.hidden())
        .order_by("-series__expiry", "series__type", "-valid_from")
    )
    once = {row.series_id: row for row in found[:SERIES_SHOWN]}
    newest = {row.series_id: row for row in embargo.as_published(embargo.on(terms.filter(series__in=once)))}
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
