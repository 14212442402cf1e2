"""The facts that a notice is written from."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from typing import NamedTuple

from django.db.models import Q
from django.utils.translation import gettext as _

from contracts.models import Company, Contract, FormerIdentity, Listing, Market, Operator
from contracts.queries.calendars import ONE_DAY, market_calendar
from contracts.queries.deliverables import Worth, deliverables_on, worth_on
from contracts.reference.exchanges import EXCHANGES
from events.calculation.engine import outcome_for
from events.calculation.request import OPTION, Request
from events.calculation.rulebooks import Rulebook
from events.calculation.series import BASKET, ENDED, NEW_TERMS
from events.inputs.contract_specs import contract_specs
from events.inputs.gathering import affected_terms, bare_request
from events.inputs.key_dates import equalisation_day, not_yet_begun
from events.inputs.snapshot import contract_of, request_of
from events.models import Adjustment, MarketEvent, Succession
from events.models.records import (
    ContractSummary,
)
from events.results.wording import day

from ..models import CashIssue, Notice
from .styles import STYLES, Style


class Days(NamedTuple):
    """The event's days as a sentence says them. Without an ex date, it can only name them."""

    cum_day: str
    settlement_day: str
    ex_date: str
    payday: str


@dataclass(frozen=True)
class Brief:
    notice: Notice
    listing: Listing
    operator: Operator
    request: Request  # without contracts
    # As in an adjustment's summary. Before there is one: the contract's head, with outcome, flex and lepo.
    contracts: list[ContractSummary]
    successions: dict[int, Succession]
    earlier: list[Notice]  # issued for this event on this market, oldest first
    adjustment: Adjustment | None = None
    replaces: Adjustment | None = None
    now: datetime | None = None  # for a notice with figures, whose payment days depend on it

    @property
    def market_event(self) -> MarketEvent:
        return self.notice.market_event

    @property
    def market(self) -> Market:
        return self.market_event.market

    @property
    def rules(self) -> Rulebook:
        return self.request.rulebook

    @property
    def style(self) -> Style:
        return STYLES[self.market.style]

    @property
    def adjusted(self) -> list[ContractSummary]:
        """The contracts whose series get new terms."""
        return [contract for contract in self.contracts if contract["outcome"] == NEW_TERMS]

    @property
    def baskets(self) -> list[ContractSummary]:
        return [contract for contract in self.contracts if contract["outcome"] == BASKET]

    @property
    def changed(self) -> list[ContractSummary]:
        """The contracts that carry on with new terms, or with a new deliverable."""
        return [*self.adjusted, *self.baskets]

    @property
    def ended(self) -> list[ContractSummary]:
        return [contract for contract in self.contracts if contract["outcome"] == ENDED]

    @cached_property
    def worth(self) -> dict[int, Worth]:
        """By contract, each basket at the last closes before the event."""
        if self.rules.has_multiplier:  # those rules use no share price
            return {}
        eve = self.market_event.ex_date - ONE_DAY
        before = deliverables_on(Contract.objects.filter(pk__in=[contract["id"] for contract in self.baskets]), eve)
        return {key: worth_on(delivered, self.market.pk, eve) for key, delivered in before.items()}

    @cached_property
    def _payday(self) -> date:
        return self.payable_on(equalisation_day(self.market_event))

    def payable_on(self, usual_day: date) -> date:
        return not_yet_begun(usual_day, market_calendar(self.market), self.now) if self.now else usual_day

    def paid_under(self, usual_day: date) -> CashIssue | None:
        """The last issue whose payment, usually made on that day, has been made. Later ones have moved no money."""
        if self.now is None or self.replaces is None:
            return None
        calendar = market_calendar(self.market)
        today = calendar.local_day(self.now)
        issues = self.market_event.cash_issues.reverse()
        return next((issue for issue in issues if not_yet_begun(usual_day, calendar, issue.issued_at) <= today), None)

    @cached_property
    def paid(self) -> CashIssue | None:
        """For equalisation and close-outs."""
        return self.paid_under(equalisation_day(self.market_event))

    @property
    def days(self) -> Days:
        market_event = self.market_event
        if market_event.is_postponed:
            last_day = _("the last trading day") if self.request.method.ends_contracts else _("the cum day")
            return Days(last_day, last_day, _("the ex date"), _("the payment day"))
        return Days(
            *map(
                day,
                (
                    market_event.cum_day,
                    market_event.settlement_day,
                    market_event.ex_date,
                    self._payday,
                ),
            )
        )

    @property
    def options(self) -> list[ContractSummary]:
        return [contract for contract in self.adjusted if contract["kind"] == OPTION]

    @property
    def futures(self) -> list[ContractSummary]:
        """The adjusted futures, including dividend futures."""
        return [contract for contract in self.adjusted if contract["kind"] != OPTION]

    @property
    def has_lepo_rule(self) -> bool:
        return self.rules.lepo_rule and any(contract["lepo"] for contract in self.options)

    @property
    def price_source(self) -> str:
        return _("{price} on {exchange}").format(
            price=self.listing.get_price_name_display(), exchange=EXCHANGES[self.listing.exchange]
        )

    @cached_property
    def company(self) -> Company | FormerIdentity:
        """The name and ISIN before the event."""
        return self.market_event.event.company.identity_on(self.market_event.ex_date - ONE_DAY)


def brief_for(
    notice: Notice,
    adjustment: Adjustment | None = None,
    replaces: Adjustment | None = None,
    now: datetime | None = None,
) -> Brief:
    """Gather the facts. A notice that only undoes an adjustment takes its terms and contracts from that adjustment."""
    figures = adjustment or replaces
    market_event = notice.market_event
    listing = market_event.listing()
    request = request_of(figures.inputs) if figures else bare_request(market_event, listing)
    return Brief(
        notice=notice,
        listing=listing,
        operator=Operator.current(),
        request=request,
        contracts=figures.summary["contracts"] if figures else _listed_contracts(market_event, request),
        successions={succession.contract_id: succession for succession in market_event.successions.all()},
        earlier=list(market_event.notices.issued().order_by("approved_at", "pk")),
        adjustment=adjustment,
        replaces=replaces,
        now=now,
    )


def _listed_contracts(market_event: MarketEvent, request: Request) -> list[ContractSummary]:
    """The contracts with series that the event will reach, and those that have no series yet."""
    traits = set(
        affected_terms(market_event).values_list("series__contract_id", "series__flex", "series__lepo").distinct()
    )
    reached = Q(pk__in={key for key, *_rest in traits}) | Q(series=None)
    contracts = list(market_event.contracts().filter(reached, retired_on=None).distinct())
    return [
        {
            **head,
            "outcome": outcome_for(contract_of(head, ()), request),
            "flex": any(key == head["id"] and flex for key, flex, _lepo in traits),
            "lepo": any(key == head["id"] and lepo for key, _flex, lepo in traits),
        }
        for head in contract_specs(market_event, contracts, request)
    ]
