from datetime import date

from django.db import models

from ..db.decimals import CONTRACT_PRICE_DECIMALS, SHARE_PRICE_DECIMALS, FigureField
from ..reference.currencies import currency_choices
from ..reference.exchanges import EXCHANGES, exchange_choices
from ..reference.validators import validate_positive
from .companies import Company, PriceName
from .record import Record
from .series import Series


class ClosingPrice(Record):
    company = models.ForeignKey(Company, models.PROTECT, related_name="closing_prices", db_index=False)
    exchange = models.CharField(max_length=4, choices=exchange_choices)
    price_name = models.CharField(max_length=20, choices=PriceName, default=PriceName.OFFICIAL_CLOSE)
    currency = models.CharField(max_length=3, choices=currency_choices)
    day = models.DateField()
    price = FigureField(decimal_places=SHARE_PRICE_DECIMALS, validators=[validate_positive])

    class Meta:
        ordering = ["-day"]
        indexes = [models.Index(fields=["day"])]
        constraints = [
            models.UniqueConstraint(
                fields=["company", "exchange", "price_name", "currency", "day"], name="one_close_a_day"
            ),
            models.CheckConstraint(condition=models.Q(price__gt=0), name="close_is_positive"),
        ]

    def __str__(self) -> str:
        return f"{self.company}, {EXCHANGES[self.exchange]} {self.get_price_name_display()} of {self.day}"

    @property
    def subject(self) -> str:
        return close_subject(self.company_id, self.exchange, self.price_name, self.day)


def close_subject(company_id: int, exchange: str, price_name: str, day: date) -> str:
    return f"close:{company_id}:{exchange}:{price_name}:{day}"


class Settlement(models.Model):
    """A series' settlement price and open interest on one day. Either may be unknown, which is not zero."""

    series = models.ForeignKey(Series, models.PROTECT, related_name="settlements", db_index=False)
    day = models.DateField()
    price = FigureField(decimal_places=CONTRACT_PRICE_DECIMALS, null=True, blank=True)
    open_interest = models.PositiveIntegerField(null=True, blank=True)

    class Meta:
        verbose_name = "settlement price"
        constraints = [
            models.UniqueConstraint(fields=["series", "day"], name="one_settlement_a_day"),
            models.CheckConstraint(condition=models.Q(price__gte=0), name="settlement_is_not_negative"),
        ]

    def __str__(self) -> str:
        return f"Series {self.series_id} on {self.day}"


def settlement_subject(contract_id: int, day: date) -> str:
    return f"settlement:{contract_id}:{day}"


class Dividend(Record):
    """An ordinary dividend, which dividend futures settle on. One that is part of an event needs no entry."""

    company = models.ForeignKey(Company, models.PROTECT, related_name="dividends", db_index=False)
    ex_date = models.DateField()
    amount = FigureField(decimal_places=SHARE_PRICE_DECIMALS, validators=[validate_positive])
    currency = models.CharField(
        max_length=3,
        default="EUR",
        choices=currency_choices,
        help_text="The currency in which the company's dividend futures are quoted.",
    )

    class Meta:
        ordering = ["-ex_date"]
        verbose_name = "ordinary dividend"
        constraints = [models.UniqueConstraint(fields=["company", "ex_date", "currency"], name="one_dividend_a_day")]

    def __str__(self) -> str:
        return f"{self.company}, dividend going ex on {self.ex_date}"

    @property
    def subject(self) -> str:
        return dividend_subject(self.company_id, self.ex_date.year)


def dividend_subject(company_id: int, year: int) -> str:
    return f"dividends:{company_id}:{year}"
