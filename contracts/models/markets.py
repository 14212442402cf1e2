from calendar import SATURDAY
from datetime import date, time

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from ..db.remembered import remembered
from ..reference.currencies import currency_choices
from ..reference.exchanges import EXCHANGES, exchange_choices, home_currency
from ..reference.expiries import THIRD_FRIDAY, expiry_choices
from ..reference.number_patterns import validate_pattern
from ..reference.rulebook_names import rulebook_title
from ..reference.sessions import NoCalendar, sessions_of
from ..reference.validators import validate_code, validate_line
from .record import Record


class Operator(Record):
    """Who issues the notices. There is one."""

    name = models.CharField(max_length=100, validators=[validate_line])
    contact = models.CharField(
        max_length=200, blank=True, validators=[validate_line], help_text="Shown at the foot of the portal."
    )
    disclaimer = models.TextField(
        blank=True, max_length=2000, help_text="Printed in the notices of any market that has no disclaimer of its own."
    )
    logo = models.BinaryField(default=b"")
    is_demo = models.BooleanField(default=False, editable=False)

    class Meta:
        verbose_name_plural = "operator"
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_operator")]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> "Operator":
        return cls.objects.defer("logo").first() or cls(id=1, name="Exdate")


def language_choices() -> list[tuple[str, str]]:
    return list(settings.LANGUAGES)


class PriceName(models.TextChoices):
    OFFICIAL_CLOSE = "official_close", _("official close")
    REFERENCE_CLOSE = "reference_close", _("reference close")
    CLOSING_AUCTION = "closing_auction", _("closing auction")
    VWAP = "vwap", _("volume-weighted average price")


class Market(Record):
    class Style(models.TextChoices):
        EURONEXT = "euronext", "Euronext style: a notice with one formula"
        EUREX = "eurex", "Eurex style: a circular with a summary and S1, S2, S3"

    class Futures(models.TextChoices):
        CARRY_ON = "carry_on", "Carry on under the same code"
        NEW_IF_ABOVE = "new_if_above", "A new contract if the adjusted lot exceeds the standard lot"
        NEW_IF_DIFFERENT = ("new_if_different", "A new contract if the adjusted lot differs from the standard lot")
        SUCCESSOR = "successor", "A successor contract, and the old one runs off"

    code = models.CharField(max_length=12, unique=True, validators=[validate_code])
    name = models.CharField(max_length=100, unique=True, validators=[validate_line])
    calendar = models.CharField(
        max_length=4,
        choices=exchange_choices,
        help_text="The exchange whose trading days and time zone this market follows.",
    )
    close_time = models.TimeField(
        "close", default=time(17, 30), help_text="Local time. On a short day the calendar's close applies."
    )
    currency = models.CharField(
        "usual currency",
        max_length=3,
        default="EUR",
        choices=currency_choices,
        help_text="A company that is added to this market gets it, unless another is chosen.",
    )
    price_name = models.CharField(
        "usual share price",
        max_length=20,
        choices=PriceName,
        default=PriceName.OFFICIAL_CLOSE,
        help_text="A company that is added to this market gets it, unless another is chosen.",
    )
    expiry_days = models.CharField(
        max_length=20,
        choices=expiry_choices,
        default=THIRD_FRIDAY.name,
        help_text="The expiry that a month such as Jun27 stands for. On a holiday, it is the trading day before.",
    )
    has_ticks = models.BooleanField(
        "contracts have ticks", default=False, help_text="For a market that rounds adjusted strikes to a tick."
    )
    futures = models.CharField("adjusted futures", max_length=20, choices=Futures, default=Futures.CARRY_ON)
    remainder_class = models.BooleanField(
        "split off a remainder class (O-class)",
        default=False,
        help_text="A lot that grows past the standard lot stays at that, and each holder also gets one contract "
        "of a new class for the rest. A lot that shrinks below it moves to a new code, and the old code is listed "
        "afresh. Events that are already applied stay as they are.",
    )
    block_trade_cutoff = models.BooleanField("block trades end with the order book on the cum day", default=False)
    equalisation_lag = models.PositiveSmallIntegerField(
        "equalisation is paid after",
        default=0,
        validators=[MaxValueValidator(10)],
        help_text="Trading days from the ex date. 0 is the ex date itself.",
    )
    language = models.CharField(max_length=2, choices=language_choices, default="en")
    style = models.CharField(max_length=10, choices=Style, default=Style.EURONEXT)
    number_pattern = models.CharField(
        max_length=30,
        default="CA{yy}{mm}{dd}DE{n}",
        validators=[validate_pattern],
        help_text="CA{yy}{mm}{dd}DE{n} counts by the day, {nnn}/{yy} by the year. "
        "Markets with the same pattern share a counter.",
    )
    policy_reference = models.CharField(max_length=300, blank=True)
    rulebook_sections = models.CharField(max_length=200, blank=True, help_text="Eurex style only.")
    audience = models.CharField(max_length=200, blank=True, help_text="Eurex style only.")
    pass_on_request = models.CharField(
        "request to tell clients", max_length=300, blank=True, help_text="Leave empty for the usual sentence."
    )
    trades_since_wording = models.TextField(
        "trades made on wrong terms",
        blank=True,
        max_length=1000,
        help_text="Printed in a correction or cancellation that comes after the ex date's open: how trades made "
        "since are treated. If it is empty, the notice says that this will be announced separately.",
    )
    desk_contact = models.CharField(max_length=200, blank=True)
    clearing_contact = models.CharField("clearing house contact", max_length=200, blank=True)
    disclaimer = models.TextField(blank=True, max_length=2000)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.remainder_class and self.futures == self.Futures.SUCCESSOR:
            raise ValidationError({"remainder_class": "A market whose futures get a successor cannot split them too."})

    def currency_for(self, exchange: str) -> str | None:
        """What a new listing gets. None for a share from abroad, whose currency somebody must choose."""
        return self.currency if exchange == self.calendar or home_currency(exchange) == self.currency else None

    def rulebook_on(self, ex_date: date) -> str | None:
        editions = remembered(RulebookEdition, self.pk, lambda: list(self.editions.all()))
        begun = [edition.rulebook for edition in editions if edition.applies_from <= ex_date]
        return begun[-1] if begun else None


class RulebookEdition(Record):
    market = models.ForeignKey(Market, models.CASCADE, related_name="editions")
    rulebook = models.CharField(max_length=30)
    applies_from = models.DateField("for ex dates from")

    class Meta:
        ordering = ["applies_from"]
        constraints = [models.UniqueConstraint(fields=["market", "applies_from"], name="one_edition_a_day")]

    def __str__(self) -> str:
        return f"{rulebook_title(self.rulebook)}, from {self.applies_from}"

    @property
    def subject(self) -> str:
        return self.market.subject


class Holiday(Record):
    """A day on which the exchange's published calendar is wrong: a holiday that it lacks, or one that is none."""

    exchange = models.CharField(max_length=4, choices=exchange_choices)
    day = models.DateField()
    reopened = models.BooleanField(
        "open after all",
        default=False,
        help_text="Tick this if the calendar closes the day, but the exchange trades. It then has its usual hours.",
    )
    reason = models.CharField(max_length=200, validators=[validate_line])

    class Meta:
        ordering = ["-day"]
        verbose_name = "holiday or reopened day"
        verbose_name_plural = "holidays and reopened days"
        constraints = [models.UniqueConstraint(fields=["exchange", "day"], name="one_holiday_a_day")]

    def __str__(self) -> str:
        return f"{EXCHANGES.get(self.exchange)} {'open' if self.reopened else 'closed'} on {self.day}"

    def clean(self) -> None:
        if not (self.reopened and self.day and self.exchange in EXCHANGES):
            return
        if self.day.weekday() >= SATURDAY:
            raise ValidationError({"day": f"This is a {self.day:%A}. Only a weekday can be reopened."})
        try:
            is_open = self.day in sessions_of(self.exchange, self.day.year).hours
        except NoCalendar as refusal:
            raise ValidationError({"day": str(refusal)}) from None
        if is_open:
            advice = "To take back a holiday that the desk has added, delete it."
            raise ValidationError({"day": f"The calendar has {EXCHANGES[self.exchange]} open on this day. {advice}"})
