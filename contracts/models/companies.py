from datetime import date
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models.functions import Upper
from django.utils.formats import localize
from django.utils.translation import gettext_lazy as _

from ..db.decimals import CONTRACT_PRICE_DECIMALS, TERMS_DECIMALS, FigureField
from ..db.search import SearchField
from ..reference.currencies import currency_choices
from ..reference.exchanges import EXCHANGES, exchange_choices
from ..reference.validators import validate_code, validate_isin, validate_line, validate_positive
from .markets import Market
from .markets import PriceName as PriceName
from .record import Record


class Company(Record):
    name = models.CharField(max_length=150, validators=[validate_line])
    isin = models.CharField("ISIN", max_length=12, unique=True, validators=[validate_isin])
    search_text = SearchField()
    # Companies whose shares meet in a contract, through a spin-off or an offer, have the same number here.
    family = models.BigIntegerField(null=True, editable=False, db_index=True)

    class Meta:
        ordering = ["name"]
        verbose_name_plural = "companies"

    def __str__(self) -> str:
        return self.name

    @property
    def company_key(self) -> int | None:
        return self.pk

    def identity_on(self, day: date) -> "Company | FormerIdentity":
        """The company itself, or the former identity that has its name and ISIN on that day."""
        return self.former_identities.filter(until__gt=day).order_by("until").first() or self

    def clean(self) -> None:
        if former := FormerIdentity.objects.filter(isin=self.isin).exclude(company=self.pk).first():
            raise ValidationError({"isin": f"This was the ISIN of {former.company} until {former.until}."})


class FormerIdentity(models.Model):
    """What a company was called before an event."""

    company = models.ForeignKey(Company, models.PROTECT, related_name="former_identities")
    until = models.DateField(help_text="The ex date, from which the next name and ISIN apply.")
    name = models.CharField(max_length=150)
    isin = models.CharField("ISIN", max_length=12, db_index=True)
    search_text = SearchField()

    class Meta:
        default_permissions = []
        constraints = [models.UniqueConstraint(fields=["company", "until"], name="one_change_of_name_a_day")]

    def __str__(self) -> str:
        return f"{self.name} ({self.isin})"


class Listing(Record):
    """A market lists contracts on a company, and takes the share's price from this source."""

    SOURCE_FIELDS = ("company_id", "exchange", "price_name", "currency")

    company = models.ForeignKey(Company, models.PROTECT, related_name="listings")
    market = models.ForeignKey(Market, models.PROTECT, related_name="listings")
    exchange = models.CharField("share price from", max_length=4, choices=exchange_choices)
    price_name = models.CharField("price", max_length=20, choices=PriceName, default=PriceName.OFFICIAL_CLOSE)
    currency = models.CharField(max_length=3, default="EUR", choices=currency_choices)
    # Terms before this day are settled: a series added to them would miss the adjustment.
    last_ex_date = models.DateField(null=True, editable=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["company", "market"], name="one_listing_a_market")]

    def __str__(self) -> str:
        return f"{self.company} on {self.market}"

    @property
    def source(self) -> dict[str, int | str]:
        """The fields that pick this listing's closing prices."""
        return {name: getattr(self, name) for name in self.SOURCE_FIELDS}

    @property
    def source_name(self) -> str:
        return f"{EXCHANGES[self.exchange]} {self.get_price_name_display()}"


class Contract(Record):
    class Kind(models.TextChoices):
        OPTION = "option", _("Option")
        FUTURE = "future", _("Future")
        DIVIDEND_FUTURE = "dividend_future", _("Dividend future")

    class Exercise(models.TextChoices):
        AMERICAN = "american", _("American")
        EUROPEAN = "european", _("European")

    class Delivery(models.TextChoices):
        SHARES = "delivery", _("Delivery")
        CASH = "cash", _("Cash")

    company = models.ForeignKey(Company, models.PROTECT, related_name="contracts")
    market = models.ForeignKey(Market, models.PROTECT, related_name="contracts")
    code = models.CharField(max_length=12, validators=[validate_code])
    kind = models.CharField(max_length=20, choices=Kind)
    standard_lot = FigureField(decimal_places=TERMS_DECIMALS, default=Decimal(100), validators=[validate_positive])
    strike_decimals = models.PositiveSmallIntegerField(default=2, validators=[MaxValueValidator(TERMS_DECIMALS)])
    price_decimals = models.PositiveSmallIntegerField(
        default=4, validators=[MaxValueValidator(CONTRACT_PRICE_DECIMALS)]
    )
    tick = FigureField(
        decimal_places=TERMS_DECIMALS,
        null=True,
        blank=True,
        validators=[validate_positive],
        help_text="Adjusted strikes or futures prices are rounded to a multiple of it. Empty for the rulebook's own.",
    )
    exercise = models.CharField(max_length=10, choices=Exercise, default=Exercise.AMERICAN)
    settlement = models.CharField(max_length=10, choices=Delivery, default=Delivery.SHARES)

    # Set by the instructions that follow an event.
    predecessor = models.ForeignKey("self", models.PROTECT, null=True, editable=False, related_name="successors")
    remainder_of = models.ForeignKey("self", models.PROTECT, null=True, editable=False, related_name="remainders")
    first_day = models.DateField("first trading day", null=True, editable=False)
    no_new_expiries_from = models.DateField(null=True, editable=False)
    retired_on = models.DateField(null=True, editable=False)

    class Meta:
        ordering = ["code"]
        indexes = [
            models.Index(Upper("code"), name="contract_code_search"),
            models.Index(
                fields=["code"],
                condition=models.Q(no_new_expiries_from__isnull=False, retired_on=None),
                name="contracts_running_off",
            ),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["market", "code"],
                name="one_code_a_market",
                violation_error_message="This market already has a contract with this code.",
            )
        ]

    def __str__(self) -> str:
        return self.code

    @property
    def is_option(self) -> bool:
        return self.kind == self.Kind.OPTION

    @classmethod
    def usual_settlement(cls, kind: str) -> str:
        """A dividend future has nothing that it could deliver."""
        return cls.Delivery.CASH if kind == cls.Kind.DIVIDEND_FUTURE else cls.Delivery.SHARES

    @property
    def style(self) -> str:
        """How it is exercised and settled. A future's row holds an exercise style too, which means nothing."""
        settled = "settled in cash" if self.settlement == self.Delivery.CASH else "delivers shares"
        return f"{self.get_exercise_display()}, {settled}" if self.is_option else settled.capitalize()

    @property
    def status(self) -> str:
        if self.retired_on:
            return _("Retired from %(date)s") % {"date": localize(self.retired_on)}
        if self.remainder_of and not self.series.exclude(remainder_of__withdrawn_on=self.first_day).exists():
            return _("Adjusted series of %(code)s") % {"code": self.remainder_of.code}
        if self.remainder_of:
            return _("Remainder class of %(code)s") % {"code": self.remainder_of.code}
        if self.no_new_expiries_from:
            return str(_("No new expiries"))
        if self.predecessor_id:
            return (
                _("Trades from %(date)s") % {"date": localize(self.first_day)}
                if self.first_day
                else str(_("Not trading yet"))
            )
        return ""

    def inherited_settings(self) -> dict[str, object]:
        """The fields that a successor or a remainder class takes over from this contract."""
        names = ("kind", "strike_decimals", "price_decimals", "tick", "exercise", "settlement")
        return {name: getattr(self, name) for name in names}

    def listing(self) -> Listing:
        return Listing.objects.get(company_id=self.company_id, market_id=self.market_id)

    def last_ex_date(self) -> date | None:
        """The last day on which the contract was adjusted, even if it then belonged to another company."""
        changes = self.constituents.exclude(origin=None).values_list("valid_from", flat=True)
        return max(filter(None, (self.listing().last_ex_date, *changes)), default=None)
