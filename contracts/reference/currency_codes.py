"""The currencies' codes. The readers of files and announcements use them too, so this needs no Django."""

# What the desk can choose from. A list, so that a slip of the finger cannot make a new currency.
CURRENCIES = (
    *("EUR", "GBP", "GBX", "USD", "CHF", "SEK", "NOK", "DKK", "PLN", "CZK", "HUF", "RON", "ISK", "TRY"),
    *("AUD", "BRL", "CAD", "CNY", "HKD", "ILS", "INR", "JPY", "KRW", "MXN", "NZD", "SGD", "TWD", "ZAR"),
)
# In a file's titles and cell formats, these are recognised as currencies too.
KNOWN_CURRENCIES = (*CURRENCIES, "BGN", "RUB", "CNH", "THB", "IDR", "MYR", "AED", "SAR", "ARS", "CLP")
