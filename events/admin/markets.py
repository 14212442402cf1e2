import io
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from PIL import Image

from contracts.admin.base import PlainFields, RecordAdmin
from contracts.models import Market, Operator, RulebookEdition

from ..calculation.rulebooks import RULEBOOKS

LARGEST_LOGO = 300_000


class EditionForm(forms.ModelForm[RulebookEdition]):
    rulebook = forms.ChoiceField(choices=[("", "---------"), *((name, name) for name in RULEBOOKS)])


class EditionInline(PlainFields, admin.TabularInline[RulebookEdition, Market]):
    model = RulebookEdition
    form = EditionForm
    extra = 0
    min_num = 1
    verbose_name_plural = "Rulebooks: the ex date picks the edition"


@admin.register(Market)
class MarketAdmin(RecordAdmin):
    inlines = [EditionInline]
    list_display = ["name", "code", "calendar", "language", "number_pattern"]
    fieldsets = [
        (None, {"fields": ["name", "code", "calendar", "close_time"]}),
        ("After an adjustment", {"fields": ["futures", "remainder_class", "block_trade_cutoff", "equalisation_lag"]}),
        ("Notices", {"fields": ["language", "style", "number_pattern", "audience", "rulebook_sections"]}),
        (
            "Closing lines of a notice, in the market's language",
            {
                "fields": [
                    "policy_reference",
                    "pass_on_request",
                    "trades_since_wording",
                    "desk_contact",
                    "clearing_contact",
                    "disclaimer",
                ]
            },
        ),
    ]


class OperatorForm(forms.ModelForm[Operator]):
    new_logo = forms.ImageField(label="Logo", required=False, help_text="PNG or JPEG, up to 300 kB. Heads each PDF.")
    remove_logo = forms.BooleanField(required=False)

    def clean_new_logo(self) -> bytes:
        upload = self.cleaned_data["new_logo"]
        if not upload:
            return b""
        if upload.size > LARGEST_LOGO or upload.image.format not in ("PNG", "JPEG"):
            raise forms.ValidationError("The logo must be a PNG or JPEG of up to 300 kB.")
        picture = io.BytesIO()
        with Image.open(upload) as image:
            image.thumbnail((1200, 400))
            image.convert("RGBA").save(picture, "PNG")
        return picture.getvalue()


@admin.register(Operator)
class OperatorAdmin(RecordAdmin):
    form = OperatorForm
    fields = ["name", "contact", "disclaimer", "new_logo", "remove_logo"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return super().has_add_permission(request) and not Operator.objects.exists()

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if Operator.objects.exists():
            return redirect("admin:contracts_operator_change", 1)
        return redirect("admin:contracts_operator_add" if self.has_add_permission(request) else "admin:index")

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        obj.pk = 1
        if form.cleaned_data["new_logo"] or form.cleaned_data["remove_logo"]:
            obj.logo = form.cleaned_data["new_logo"]
        super().save_model(request, obj, form, change)
