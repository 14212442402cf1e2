"""The currencies as the choices of a field."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from .currency_codes import CURRENCIES


def currency_choices() -> list[tuple[str, Any]]:
    return [(code, _("GBX (pence)") if code == "GBX" else code) for code in CURRENCIES]
