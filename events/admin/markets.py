from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from contracts.admin.base import PlainFields, RecordAdmin
from contracts.files.logo import BadLogo, logo_png
from contracts.models import Market, Operator, RulebookEdition
from contracts.reference.rulebook_names import rulebook_title

from ..calculation.rulebooks import RULEBOOKS, Rulebook

LARGEST_LOGO = 300_000


def _described(rules: Rulebook) -> str:
    if not rules.values_offers:  # its methods differ by event, and no few words describe them
        return rulebook_title(rules.name)
    lots = f"option lots to {rules.option_lot_decimals} decimals" if rules.option_lot_decimals else "whole option lots"
    return f"{rulebook_title(rules.name)}: ratio to {rules.ratio_decimals} decimals, {lots}"


class EditionForm(forms.ModelForm[RulebookEdition]):
    rulebook = forms.ChoiceField(
        choices=[("", "Choose…"), *((name, _described(rules)) for name, rules in RULEBOOKS.items())]
    )


class EditionInline(PlainFields, admin.TabularInline[RulebookEdition, Market]):
    model = RulebookEdition
    form = EditionForm
    extra = 0
    min_num = 1
    verbose_name_plural = "Rulebooks: the ex date picks the edition"

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return ["rulebook" if self.has_change_permission(request, obj) else "rules", "applies_from"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return [] if self.has_change_permission(request, obj) else ["rules"]

    @admin.display(description="Rulebook")
    def rules(self, edition: RulebookEdition) -> str:
        return rulebook_title(edition.rulebook)


class MarketForm(forms.ModelForm[Market]):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # A form that leaves these out keeps what the market has.
        for name in {"currency", "price_name", "expiry_days"} & set(self.fields):
            self.fields[name].required = False


@admin.register(Market)
class MarketAdmin(RecordAdmin):
    form = MarketForm
    inlines = [EditionInline]
    list_display = ["name", "code", "calendar", "language", "number_pattern"]
    fieldsets = [
        (None, {"fields": ["name", "code", "calendar", "close_time"]}),
        ("Contracts", {"fields": ["currency", "price_name", "expiry_days", "has_ticks"]}),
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
    new_logo = forms.FileField(
        label="Logo",
        required=False,
        help_text="PNG or JPEG, up to 300 kB. Heads each PDF.",
        widget=forms.FileInput(attrs={"accept": "image/png,image/jpeg"}),
    )
    remove_logo = forms.BooleanField(required=False)

    def clean_new_logo(self) -> bytes:
        upload = self.cleaned_data["new_logo"]
        if not upload:
            return b""
        if upload.size > LARGEST_LOGO:
            raise forms.ValidationError("The logo must be a PNG or JPEG of up to 300 kB.")
        try:
            return logo_png(upload.read())
        except BadLogo as refusal:
            raise forms.ValidationError(str(refusal)) from None


@admin.register(Operator)
class OperatorAdmin(RecordAdmin):
    form = OperatorForm
    fields = ["name", "contact", "disclaimer", "new_logo", "remove_logo"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        can_edit = obj is None or self.has_change_permission(request, obj)
        shown: dict[Any, bool] = {"new_logo": can_edit, "remove_logo": can_edit and bool(obj and obj.logo)}
        return [name for name in super().get_fields(request, obj) if shown.get(name, True)]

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
