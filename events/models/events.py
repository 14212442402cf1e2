from copy import copy
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import URLValidator
from django.db import models

from contracts.db.decimals import SHARE_PRICE_DECIMALS, FigureField
from contracts.db.remembered import remembered
from contracts.models import Company, Contract, Listing, Market, Record
from contracts.queries.calendars import ONE_DAY
from contracts.queries.deliverables import delivering
from contracts.reference.currencies import currency_choices
from contracts.reference.notation import long_date, trimmed
from contracts.reference.validators import validate_isin, validate_line, validate_positive

from ..calculation.currency import ExchangeRate, main_unit
from ..calculation.engine import why_not_stored
from ..calculation.errors import InvalidInput
from ..calculation.methods import as_proposed, depends_on_rulebook, is_plain, method_of
from ..calculation.procedures import Ratio
from ..calculation.request import Request
from ..calculation.rulebooks import RULEBOOKS, Rulebook
from ..calculation.terms import GivenRatio, Method, Part, ShareExchange
from ..calculation.terms_format import closing_prices, read_terms
from .records import CodedMessage
from .related_companies import with_names

FX_FIELDS = ("fx_base", "fx_quote", "fx_rate", "fx_date", "fx_source")


def why_not_carried_out(parts: tuple[Part, ...], rulebook: Rulebook) -> str | None:
    """Why Exdate cannot carry out these terms under the rulebook, or None. The currency plays no part in that."""
    return why_not_stored(Request(rulebook, "", None, as_proposed(parts, rulebook)))


class Terms(Record):
    """The parts of an event and its exchange rate: the company's own, or one market's reading of them."""

    terms = models.JSONField(default=list, blank=True)
    prices_day = models.DateField(
        "other share's close is from",
        null=True,
        blank=True,
        help_text="Enter a recent close for now. The adjustment waits until this is the cum day.",
    )
    reason = models.CharField(max_length=500, blank=True, validators=[validate_line])
    fx_base = models.CharField("one unit of", max_length=3, blank=True, choices=currency_choices)
    fx_rate = FigureField(
        "costs", decimal_places=SHARE_PRICE_DECIMALS, null=True, blank=True, validators=[validate_positive]
    )
    fx_quote = models.CharField("units of", max_length=3, blank=True, choices=currency_choices)
    fx_date = models.DateField("rate's date", null=True, blank=True)
    fx_source = models.CharField("rate's source", max_length=100, blank=True, validators=[validate_line])

    class Meta:
        abstract = True

    @property
    def own_parts(self) -> tuple[Part, ...]:
        return read_terms(self.terms) if self.terms else ()

    @property
    def own_rate(self) -> ExchangeRate | None:
        return ExchangeRate(self.fx_base, self.fx_quote, trimmed(self.fx_rate)) if self.fx_rate else None

    def clean(self) -> None:
        if problems := {**self._problems_with_rate(), **self._problems_with_terms()}:
            raise ValidationError(problems)

    def _problems_with_rate(self) -> dict[str, Any]:
        empty = [name for name in FX_FIELDS if not getattr(self, name)]
        if 0 < len(empty) < len(FX_FIELDS):
            return dict.fromkeys(empty, "An exchange rate needs its pair, its rate, its date and its source.")
        if not empty and main_unit(self.fx_base) == main_unit(self.fx_quote):
            return {"fx_quote": "An exchange rate is between two different currencies."}
        return {}

    def _problems_with_terms(self) -> dict[str, Any]:
        try:
            parts = self.own_parts
            for part in parts:
                part.check_direction()
        except InvalidInput as error:
            return {"__all__": str(error.within("terms"))}
        if any(isinstance(part, GivenRatio) for part in parts) and not self.reason:
            return {"reason": "Say why the market sets the ratio itself. The notices print this."}
        if any(isinstance(part, ShareExchange) and part.method for part in parts) and not self.reason:
            return {"reason": "Say why the desk chooses the method itself. The notices print this."}
        if closing_prices(parts) and not self.prices_day:
            return {"prices_day": "Say which day's close the other share's price is."}
        return {}


class Event(Terms):
    """What happens to a company's share on one ex date."""

    company = models.ForeignKey(Company, models.PROTECT, related_name="events")
    announced_on = models.DateField("announced by the company on")
    ex_date = models.DateField(null=True, blank=True)  # none while it is open or postponed, or a conditional offer
    date_open = models.BooleanField("announced without an ex date", default=False, editable=False)
    source = models.CharField(
        max_length=200,
        blank=True,
        validators=[validate_line],
        help_text="The notices print this. For example: press release of 19 February 2015.",
    )
    source_url = models.CharField(
        "link to the source",
        max_length=500,
        blank=True,
        validators=[
            URLValidator(["http", "https"], message="Give a whole address that starts with https:// or http://.")
        ],
        help_text="For the approver. Members do not see it.",
    )
    # These two name one of its `attachments`, so that the audit trail records a change of file with the event's.
    attachment_name = models.CharField(max_length=200, blank=True, validators=[validate_line])
    attachment_sha256 = models.CharField("attachment's SHA-256", max_length=64, blank=True)
    condition = models.CharField(
        "subject to",
        max_length=300,
        blank=True,
        validators=[validate_line],
        help_text="For example: approval at the general meeting of 19 May 2015.",
    )
    condition_met = models.BooleanField("the condition is met", default=False)
    terms_day = models.DateField(
        "the terms allow for other events up to",
        null=True,
        blank=True,
        help_text="Only if this share, or the other one in the terms, has gone ex since the announcement.",
    )
    new_name = models.CharField(max_length=150, blank=True, validators=[validate_line])
    new_isin = models.CharField("new ISIN", max_length=12, blank=True, validators=[validate_isin])
    withdrawal = models.CharField("withdrawn because", max_length=500, blank=True, validators=[validate_line])
    withdrawal_wordings = models.JSONField(default=dict, blank=True, help_text="That reason in other languages.")
    # An applied event keeps its ex date for good. To move it is to withdraw it in favour of a copy on the new day.
    new_ex_date = models.DateField("ex date moved to", null=True, blank=True)
    moved_from = models.OneToOneField("self", models.PROTECT, null=True, editable=False, related_name="moved_to")

    class Meta:
        ordering = ["-ex_date", "-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["company", "ex_date"],
                condition=models.Q(withdrawal=""),
                name="one_event_a_day",
                violation_error_message="This company already has an event on this ex date. "
                "Open that event and add a part to it, so that both go into one ratio.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.company}, {f'ex {long_date(self.ex_date)}' if self.ex_date else self.why_undated}"

    @property
    def is_offer(self) -> bool:
        return any(part.is_offer() for part in self.own_parts)

    @property
    def is_conditional_offer(self) -> bool:
        """Whether this is an offer that has no date yet, because it has not been declared unconditional."""
        return self.ex_date is None and not self.condition_met and self.is_offer

    @property
    def is_date_open(self) -> bool:
        """Whether the ex date is still to be set. A postponed event, in contrast, has lost one that members knew."""
        return self.ex_date is None and self.date_open and not self.is_conditional_offer

    @property
    def goes_ahead_undated(self) -> bool:
        """Whether its notices describe the adjustment in full, although there is no ex date."""
        return self.is_conditional_offer or self.is_date_open

    @property
    def why_undated(self) -> str:
        if self.is_conditional_offer:
            return "conditional offer"
        return "ex date still open" if self.is_date_open else "postponed"


class MarketEventQuerySet(models.QuerySet["MarketEvent"]):
    def awaiting_adjustment(self) -> "MarketEventQuerySet":
        """The events that will change series on a known day, and have not done so yet."""
        return self.filter(state=MarketEvent.State.OPEN, event__ex_date__isnull=False)


class MarketEvent(Terms):
    """An event as one market handles it. Terms or a rate given here override the event's."""

    class State(models.TextChoices):
        OPEN = "open"
        APPLIED = "applied"
        NOT_ADJUSTED = "not_adjusted", "Not adjusted"
        CANCELLED = "cancelled"
        # Under this market's rules the event cannot be carried out here. It gets no notice, and holds nothing up.
        OUTSIDE = "outside", "Outside Exdate"

    event = models.ForeignKey(Event, models.CASCADE, related_name="markets")
    market = models.ForeignKey(Market, models.PROTECT, related_name="market_events")
    condition_wording = models.CharField(
        max_length=300,
        blank=True,
        validators=[validate_line],
        help_text="The event's condition in this market's language, if that is another.",
    )
    source_wording = models.CharField(
        max_length=200,
        blank=True,
        validators=[validate_line],
        help_text="The event's source in this market's language, if that is another.",
    )
    remarks = models.TextField(blank=True, max_length=4000, help_text="Printed in this market's notices.")
    ruled_ordinary = models.BooleanField("the payment is ordinary, so nothing is adjusted", default=False)
    multiply_positions = models.BooleanField(
        "keep the lot, and multiply positions instead",
        default=False,
        help_text="Only for series whose new lot would be a whole multiple of the standard lot.",
    )

    # Stored, not derived, so that a holiday added later cannot move them unnoticed.
    # While the event is postponed, they stay as they were last planned. If it has had no date yet, they
    # stand at the next trading day, so that previews show the series now listed.
    ex_date = models.DateField(editable=False)
    cum_day = models.DateField(editable=False)
    settlement_day = models.DateField(editable=False)
    due_at = models.DateTimeField(editable=False)
    opens_at = models.DateTimeField(editable=False)

    state = models.CharField(max_length=12, choices=State, default=State.OPEN, editable=False, db_index=True)
    applied = models.OneToOneField(
        "events.Adjustment", models.PROTECT, null=True, editable=False, related_name="applied_to"
    )
    # As last approved. Until an update is, an analyst's change moves neither the order of events nor a dividend.
    announced_ex_date = models.DateField(null=True, editable=False)
    announced_as_ordinary = models.CharField(max_length=200, blank=True, editable=False)  # an exact fraction
    waiting_for: "models.JSONField[list[CodedMessage], list[CodedMessage]]" = models.JSONField(
        default=list, editable=False
    )
    failures = models.JSONField(default=dict, editable=False)  # by task, until it next succeeds

    objects = MarketEventQuerySet.as_manager()

    class Meta:
        ordering = ["market__name"]
        verbose_name = "event on a market"
        verbose_name_plural = "events on markets"
        indexes = [
            models.Index(fields=["due_at"]),
            models.Index(fields=["id"], condition=~models.Q(waiting_for=[]), name="waiting_for_something"),
            models.Index(fields=["id"], condition=~models.Q(failures={}), name="with_a_failing_task"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["event", "market"], name="once_on_each_market"),
            models.CheckConstraint(
                condition=models.Q(state="applied", applied__isnull=False)
                | (~models.Q(state="applied") & models.Q(applied=None)),
                name="applied_names_its_adjustment",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.event}, on {self.market}"

    @property
    def company_key(self) -> int:
        return self.event.company_id

    @property
    def is_postponed(self) -> bool:
        return self.event.ex_date is None

    @property
    def is_called_off(self) -> bool:
        """The desk has decided that there is to be no adjustment, whether or not that is approved yet."""
        return bool(self.event.withdrawal) or self.ruled_ordinary

    @property
    def outcome_subject(self) -> str:
        """The audit subject for calculations and approvals. It is not an input's, so it bars nobody from approving."""
        return f"outcome:{self.pk}"

    @property
    def terms_source(self) -> Terms:
        return self if self.terms else self.event

    @property
    def rate_source(self) -> Terms:
        return self if self.fx_rate else self.event

    @property
    def parts(self) -> tuple[Part, ...]:
        """The terms for this market, with names as of the ex date and the rulebook's method for an offer."""
        parts = tuple(with_names(self.terms_source.own_parts, self.ex_date))
        rulebook = depends_on_rulebook(parts) and self.rulebook
        return as_proposed(parts, rulebook) if rulebook else parts

    @property
    def rulebook(self) -> Rulebook | None:
        return RULEBOOKS.get(self.market.rulebook_on(self.ex_date) or "")

    @property
    def method(self) -> Method:
        """Under this market's rulebook."""
        rulebook, parts = self.rulebook, self.parts
        return rulebook.procedure_for(parts).method if rulebook else method_of(parts)

    @property
    def why_outside(self) -> str | None:
        """Why the event cannot be carried out on this market, if it cannot."""
        rulebook = self.rulebook
        return why_not_carried_out(self.parts, rulebook) if rulebook else None

    @property
    def condition(self) -> str:
        return self.event.condition and (self.condition_wording or self.event.condition)

    @property
    def source(self) -> str:
        return self.event.source and (self.source_wording or self.event.source)

    @property
    def stated_reason(self) -> str:
        return self.reason or self.event.reason

    def listing(self) -> Listing:
        where = {"company_id": self.event.company_id, "market_id": self.market_id}
        listing = copy(remembered(Listing, tuple(where.values()), lambda: Listing.objects.get(**where)))
        listing.market = self.market
        return listing

    def contracts(self) -> models.QuerySet[Contract]:
        """The contracts that deliver the share on the day before the ex date, whatever they deliver today."""
        return delivering(self.event.company_id, self.ex_date - ONE_DAY).filter(market_id=self.market_id)

    def siblings(self) -> models.QuerySet["MarketEvent"]:
        """The company's other events on this market."""
        same = MarketEvent.objects.filter(event__company_id=self.event.company_id, market_id=self.market_id)
        return same.exclude(pk=self.pk).select_related("event").order_by("event__ex_date")

    def cousins(self) -> models.QuerySet["MarketEvent"]:
        """The events on this market of the other companies whose shares meet this one's in a contract."""
        family = Company.objects.filter(pk=self.event.company_id).values("family")
        kin = MarketEvent.objects.filter(event__company__family__in=family, market_id=self.market_id)
        return kin.exclude(event__company_id=self.event.company_id).select_related("event").order_by("event__ex_date")

    def earlier_open(self) -> models.QuerySet["MarketEvent"]:
        """The events that must be settled before this one, by their ex date or by the one that members know."""
        is_earlier = models.Q(event__ex_date__lt=self.ex_date) | models.Q(announced_ex_date__lte=self.ex_date)
        return self.siblings().filter(is_earlier, state=self.State.OPEN)

    def clean(self) -> None:
        super().clean()
        if (self.terms or self.fx_rate or self.ruled_ordinary) and not self.reason:
            raise ValidationError({"reason": "Say why this market judges the event so. Its notices print this."})
        if self.ruled_ordinary and (self.event.is_offer or not is_plain(self.parts)):
            raise ValidationError("Only a payment can be ruled ordinary. If this event lapses, withdraw it.")
        rulebook = self.multiply_positions and self.rulebook
        if rulebook and not isinstance(rulebook.procedure_for(self.parts), Ratio):
            problem = "This market's rules decide whether positions are multiplied. Leave this unticked."
            raise ValidationError({"multiply_positions": problem})
