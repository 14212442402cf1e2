"""Fields and widgets that the forms of every app use."""

import re
from html import escape
from typing import Any

from django import forms
from django.forms.utils import flatatt
from django.utils.html import format_html
from django.utils.safestring import SafeString
from stdnum import isin


class DateInput(forms.DateInput):
    """The browser's own date picker."""

    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


class LongSelect(forms.Select):
    """For thousands of choices. Django's own renders two templates for each, which then takes seconds."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        chosen = self.format_value(value) or [""]

        def option(key: str, label: str) -> str:
            selected = " selected" if key in chosen else ""
            return f'<option value="{escape(key)}"{selected}>{escape(label)}</option>'

        options = "".join(option(str(key), str(label)) for key, label in self.choices)
        own = flatatt({"name": name, **self.build_attrs(self.attrs, attrs)})
        return format_html("<select{}>{}</select>", own, SafeString(options))


class CapitalsField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").upper()


class IsinField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return isin.compact(super().to_python(value) or "")


class SeveralField(forms.CharField):
    """Several values of one field, separated by spaces, semicolons or a comma and a space."""

    def __init__(self, one: forms.Field, **kwargs: Any) -> None:
        super().__init__(widget=forms.Textarea(attrs={"rows": 2}), **kwargs)
        self.item_field = one

    def words(self, text: str) -> list[str]:
        return list(filter(None, re.split(r",?\s+|;|,$", text)))

    def clean(self, value: Any) -> list[Any]:
        values = []
        for word in self.words(super().clean(value)):
            try:
                values.append(self.item_field.clean(word))
            except forms.ValidationError as error:
                raise forms.ValidationError(f"“{word[:30]}”: {error.messages[0]}") from None
        return list(dict.fromkeys(values))


class SeveralFigures(SeveralField):
    """A comma between digits is a decimal mark only if the rest of the list shows that it separates nothing."""

    def words(self, text: str) -> list[str]:
        words = super().words(text)
        if len(words) == 1 or "." in text:
            for word in words:
                if pair := re.fullmatch(r"([1-9][0-9]{0,14}),([1-9][0-9]{0,14})", word):
                    first, second = pair.groups()
                    raise forms.ValidationError(
                        f"{word} can be one figure or two. Write {first}.{second} for one, or {first} {second} for two."
                    )
        return words
