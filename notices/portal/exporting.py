"""What the firm's lists share: a filter form, and their rows as a file."""

from collections.abc import Iterable, Sequence
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from contracts.db.search import searchable
from contracts.files.responses import file_response
from contracts.files.writing import Cell, write_csv, write_xlsx
from contracts.models import Position

ANY = [("", _("Any"))]


class FirmFilter(forms.Form):
    """`lookups` gives, for each field, what it is compared with. `contract` is the path to a row's contract."""

    lookups: dict[str, str] = {}
    contract = "contract"

    q = forms.CharField(label=_("Company or contract"), required=False, max_length=200, widget=forms.SearchInput)
    account = forms.ChoiceField(label=_("Account"), required=False, choices=[*ANY, *Position.Account.choices])

    def __init__(self, data: Any, is_export: bool = False, **kwargs: Any) -> None:
        super().__init__(data, **kwargs)
        self.is_export = is_export

    def clean(self) -> dict[str, Any] | None:
        """An export refuses an unknown or repeated filter: unlike a page, a file does not show which ones applied."""
        given: Any = self.data
        for name, values in given.lists() if self.is_export else ():
            if name not in (*self.fields, "page") or len(set(values)) > 1:
                raise forms.ValidationError(_("The filter “%s” is unknown, or given twice.") % name[:40])
        return super().clean()

    def narrow(self, records: QuerySet[Any]) -> QuerySet[Any]:
        if not self.is_valid():
            return records.none()
        wanted = self.cleaned_data
        if wanted["q"]:
            by_code = Q(**{f"{self.contract}__code__iexact": wanted["q"]})
            by_name = Q(**{f"{self.contract}__company__search_text__contains": searchable(wanted["q"])})
            records = records.filter(by_code | by_name)
        lookups = {"account": "account", **self.lookups}
        return records.filter(**{lookup: wanted[name] for name, lookup in lookups.items() if wanted[name]})


def exported(name: str, kind: str, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> HttpResponse:
    content = write_csv(header, rows).encode() if kind == "csv" else write_xlsx(header, rows, name[:31])
    return file_response(content, f"{name}.{kind}")
