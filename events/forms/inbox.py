"""Bringing an announcement in by hand, and saying which company it is about."""

from textwrap import shorten
from typing import TypedDict

from django import forms

from contracts.forms.fields import LongSelect
from contracts.models import Company

from ..announcements.reader import LARGEST_FILE


class Document(TypedDict):
    name: str
    content: bytes


def name_for_pasted(text: str) -> str:
    """Its first line, which is mostly a headline. No word or figure is cut in two."""
    return shorten(text.strip()[:500].partition("\n")[0], 60, placeholder=" …").strip()


class AnnouncementForm(forms.Form):
    file = forms.FileField(
        required=False,
        help_text="An MT564 or seev.031 message, or a notice or press release as PDF, e-mail, HTML or text. "
        f"Up to {LARGEST_FILE // 1_000_000} MB.",
    )
    text = forms.CharField(
        label="Or paste its text", required=False, strip=False, widget=forms.Textarea(attrs={"rows": 14})
    )

    def clean(self) -> None:
        given = [bool(self.cleaned_data.get("file")), bool(self.cleaned_data.get("text", "").strip())]
        if not self.errors and given.count(True) != 1:
            raise forms.ValidationError(f"Choose a file or paste a text{', but not both' if all(given) else ''}.")

    def document(self) -> Document:
        if upload := self.cleaned_data["file"]:
            return {"name": upload.name, "content": upload.read(LARGEST_FILE + 1)}
        return {"name": name_for_pasted(self.cleaned_data["text"]), "content": self.cleaned_data["text"].encode()}


class CompanyChoiceForm(forms.Form):
    company = forms.ModelChoiceField(Company.objects.all(), widget=LongSelect)
