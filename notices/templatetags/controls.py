"""The words that the desk's pages put on Django's own form controls."""

import re

from django import forms, template
from django.utils.safestring import SafeString

from contracts.reference.rulebook_names import rulebook_title

register = template.Library()
register.filter("rulebook_title", rulebook_title)

_DASHES = re.compile(r'(<option value=""(?: selected)?>)-{9}(?=</option>)')


@register.filter
def control(field: forms.BoundField) -> SafeString:
    """The field's widget, with a word where Django draws dashes for the empty choice."""
    word = "Choose…" if field.field.required else "None"
    return SafeString(_DASHES.sub(rf"\g<1>{word}", str(field)))
