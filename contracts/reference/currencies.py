"""The currencies that the desk can choose from. A list, so that a slip of the finger cannot make a new one."""

from typing import Any

from django.utils.translation import gettext_lazy as _

CURRENCIES = (
    *("EUR", "GBP", "GBX", "USD", "CHF", "SEK", "NOK", "DKK", "PLN", "CZK", "HUF", "RON", "ISK", "TRY"),
    *("AUD", "BRL", "CAD", "CNY", "HKD", "ILS", "INR", "JPY", "KRW", "MXN", "NZD", "SGD", "TWD", "ZAR"),
)


def currency_choices() -> list[tuple[str, Any]]:
    return [(code, _("GBX (pence)") if code == "GBX" else code) for code in CURRENCIES]
