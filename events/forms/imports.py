from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from django import forms

from contracts.files.conventions import DATES, NUMBERS, Question
from contracts.files.limits import MAX_BYTES, TOO_LARGE
from contracts.files.table import Choices
from contracts.forms.fields import DateInput, IsinField
from contracts.models import Market, SourceFile, Upload

from ..imports import KINDS
from ..services.imports import GivenFile

ENCODINGS = {
    "cp1250": "Windows-1250 (Central Europe)",
    "cp850": "DOS (Western Europe)",
    "mac_roman": "Mac Roman",
    "iso8859_15": "ISO 8859-15",
}


class AboutTheFile(forms.Form):
    kind = forms.ChoiceField(
        label="It holds", choices=[("", "---------"), *((name, kind.label) for name, kind in KINDS.items())]
    )
    day = forms.DateField(label="Trading day", required=False, widget=DateInput, help_text="If it has no date column.")
    market = forms.ModelChoiceField(
        Market.objects.all(), required=False, empty_label="Any", help_text="If codes alone do not say."
    )
    isin = IsinField(label="The share's ISIN", required=False, help_text="If the rows do not name their share.")
    skip_unknown = forms.BooleanField(
        label="Skip unknown shares and contracts", required=False, help_text="For a whole market's file."
    )


class UploadForm(AboutTheFile):
    file = forms.FileField(
        help_text="CSV, text or an Excel workbook, also as zip or gz, of up to 50 MB.",
        error_messages={"empty": "The file is empty."},
    )
    field_order = ["file"]

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > MAX_BYTES:
            raise forms.ValidationError(TOO_LARGE)
        return self.cleaned_data["file"]


def _choice(label: str, choices: Mapping[str, str]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, choices=[("", "As the file shows"), *choices.items()])


def _answers(question: Question) -> dict[str, str]:
    return {choice: label.capitalize() for choice, label in question.choices.items()}


class ReadingForm(AboutTheFile):
    """The preview's settings. Headings and their columns come in pairs, under the names `heading` and `column`."""

    decimal = _choice("Numbers have", _answers(NUMBERS))
    dates = _choice("Dates have", _answers(DATES))
    encoding = _choice("Text is in", ENCODINGS)
    sheet = forms.CharField(required=False, strip=False)
    only_now = forms.BooleanField(
        label="Do not save these choices",
        required=False,
        help_text="They are otherwise kept for files with these headings.",
    )

    @property
    def mapping(self) -> dict[str, str]:
        data: Any = self.data
        return {
            heading: key for heading, key in zip(data.getlist("heading"), data.getlist("column"), strict=False) if key
        }

    @property
    def reading(self) -> dict[str, Any]:
        """The settings that bear on what is imported."""
        return {name: value for name, value in self.cleaned_data.items() if name != "only_now"}

    def says_the_same_as(self, other: "ReadingForm") -> bool:
        both_valid = self.is_valid() and other.is_valid()
        return both_valid and (self.reading, self.mapping) == (other.reading, other.mapping)

    def as_query(self) -> str:
        pairs = [(name, self.data[name]) for name in self.fields if self.data.get(name)]
        for heading, key in self.mapping.items():
            pairs += [("heading", heading), ("column", key)]
        return urlencode(pairs)

    def given(self, upload: Upload | SourceFile) -> GivenFile:
        data = self.cleaned_data
        choices = Choices(data["decimal"], data["dates"], data["sheet"], data["encoding"], self.mapping)
        about = {name: data[name] for name in ("day", "market", "skip_unknown", "isin")}
        about |= {"is_previewed": True, "saves_choices": not data["only_now"]}
        return GivenFile(data["kind"], upload.name, bytes(upload.content), choices, **about)
