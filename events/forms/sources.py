from typing import Any

from django import forms

from contracts.models import Source

from ..services.sources import SOURCE_KINDS


class SourceForm(forms.ModelForm[Source]):
    kind = forms.ChoiceField(label="Its files hold", choices=[("", "---------"), *SOURCE_KINDS.items()])

    class Meta:
        widgets: dict[str, Any] = {
            "host_key": forms.Textarea({"rows": 4}),
            "port": forms.TextInput({"inputmode": "numeric", "size": 6}),
            "expected_by": forms.TimeInput({"type": "time"}, "%H:%M"),
        }
