"""The codes by which a file may name a currency. These are more than the desk can choose from."""

CODES = (
    *("EUR", "GBP", "GBX", "USD", "CHF", "SEK", "NOK", "DKK", "PLN", "CZK", "HUF", "RON", "ISK", "TRY", "BGN", "RUB"),
    *("AUD", "BRL", "CAD", "CNY", "HKD", "ILS", "INR", "JPY", "KRW", "MXN", "NZD", "SGD", "TWD", "ZAR", "CNH", "THB"),
    *("IDR", "MYR", "AED", "SAR", "ARS", "CLP"),
)
