"""The facts that a notice is written from."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from contracts.calendars import ONE_DAY
from contracts.exchanges import EXCHANGES
from contracts.figures import trimmed
from contracts.models import Company, FormerIdentity, Listing, Market, Operator
from events.calculation.request import OPTION, Request
from events.calculation.rulebooks import Rulebook
from events.inputs import affected_terms, bare_request
from events.models import Adjustment, MarketEvent, Succession
from events.stored_request import request_of

from ..models import Notice
from .styles import STYLES, Style


@dataclass(frozen=True)
class Brief:
    notice: Notice
    listing: Listing
    operator: Operator
    request: Request  # without contracts
    # As in an adjustment's summary. Before there is one: id, code, kind, standard_lot, settlement, flex, lepo.
    contracts: list[dict[str, Any]]
    successions: dict[int, Succession]
    earlier: list[Notice]  # issued for this event on this market, oldest first
    adjustment: Adjustment | None = None
    replaces: Adjustment | None = None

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
    def adjusted(self) -> list[dict[str, Any]]:
        return [contract for contract in self.contracts if not contract.get("left_alone")]

    @property
    def options(self) -> list[dict[str, Any]]:
        return [contract for contract in self.adjusted if contract["kind"] == OPTION]

    @property
    def futures(self) -> list[dict[str, Any]]:
        """Dividend futures too."""
        return [contract for contract in self.adjusted if contract["kind"] != OPTION]

    @property
    def has_lepo_rule(self) -> bool:
        return self.rules.lepo_rule and any(contract["lepo"] for contract in self.options)

    @property
    def price_source(self) -> str:
        return _("{price} on {exchange}").format(
            price=self.listing.get_price_name_display(), exchange=EXCHANGES[self.listing.exchange]
        )

    @property
    def company(self) -> Company | FormerIdentity:
        """The name and ISIN before the event."""
        return self.market_event.event.company.identity_on(self.market_event.ex_date - ONE_DAY)


def brief_for(notice: Notice, adjustment: Adjustment | None = None, replaces: Adjustment | None = None) -> Brief:
    """A notice that only undoes an adjustment speaks of the terms and contracts of that one."""
    figures = adjustment or replaces
    market_event = notice.market_event
    listing = market_event.listing()
    return Brief(
        notice=notice,
        listing=listing,
        operator=Operator.current(),
        request=request_of(figures.inputs) if figures else bare_request(market_event, listing),
        contracts=figures.summary["contracts"] if figures else _listed_contracts(market_event),
        successions={one.contract_id: one for one in market_event.successions.all()},
        earlier=list(market_event.notices.issued().order_by("approved_at", "pk")),
        adjustment=adjustment,
        replaces=replaces,
    )


def _listed_contracts(market_event: MarketEvent) -> list[dict[str, Any]]:
    """Those with series that the event will reach, and those that have yet to get their first series."""
    traits = set(
        affected_terms(market_event).values_list("series__contract_id", "series__flex", "series__lepo").distinct()
    )
    reached = Q(pk__in={key for key, *_rest in traits}) | Q(series=None)
    return [
        {
            "id": contract.pk,
            "code": contract.code,
            "kind": contract.kind,
            "standard_lot": f"{trimmed(contract.standard_lot):f}",
            "settlement": contract.settlement,
            "flex": any(key == contract.pk and flex for key, flex, _lepo in traits),
            "lepo": any(key == contract.pk and lepo for key, _flex, lepo in traits),
        }
        for contract in market_event.contracts().filter(reached, retired_on=None).distinct()
    ]
