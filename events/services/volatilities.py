"""Deriving volatilities, and overriding them."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from functools import partial

from django.db import transaction

from contracts.errors import InvalidRecord
from contracts.models import Series, User
from contracts.progress.board import posting
from contracts.progress.reporting import report
from contracts.services.access import lock_companies, require
from contracts.services.records import delete_record, save_record

from ..calculation.errors import InvalidInput
from ..calculation.request import OPTION
from ..calculation.terms import Method
from ..inputs.gathering import NoRulebook, bare_request
from ..inputs.volatilities import history_of
from ..models import DerivedVolatilities, MarketEvent, VolatilityOverride
from .application import record_outcome


def deriving(market_event: MarketEvent) -> str:
    """The name under which the progress of `derive_volatilities` is posted."""
    return f"volatilities:{market_event.pk}"


def derive_volatilities(*, market_event: MarketEvent, now: datetime) -> None:
    """Bring a fair value's volatilities up to date, if a price or the terms have changed. Callers hold the lock."""
    if market_event.is_called_off or market_event.method is not Method.FAIR_VALUE:
        return
    from ..calculation.pricing.history import derive  # NumPy is imported only where it is needed

    stored = DerivedVolatilities.objects.filter(market_event=market_event)
    try:
        history = history_of(market_event, bare_request(market_event, market_event.listing()))
    except (InvalidInput, NoRulebook):  # the desk is told of the missing rulebook or exchange rate elsewhere
        stored.delete()
        return
    fingerprint = history.fingerprint
    if stored.filter(fingerprint=fingerprint).exists():
        return
    with posting(deriving(market_event)):
        progress = partial(report, "Deriving volatilities", total=len(history.prices))
        derived = derive(history.places, history.prices, history.setting, history.given, progress)
    figures = {key: (f"{figure.volatility:f}", figure.own_days, figure.days) for key, figure in derived.items()}
    stored.update_or_create(market_event=market_event, defaults={"fingerprint": fingerprint, "figures": figures})
    summary = (
        f"Derived the volatilities of {len(figures)} series on {market_event.market} from {len(history.prices)} prices"
    )
    record_outcome(market_event, "calculated", summary, None, now, None, {"prices": fingerprint})


@transaction.atomic
def override_volatilities(
    *,
    market_event: MarketEvent,
    series_ids: Iterable[int],
    volatility: Decimal | None,
    reason: str,
    actor: User,
    now: datetime,
) -> None:
    """Set the volatility of these series. None returns them to the derived one."""
    require(actor, "events.add_volatilityoverride", "set volatilities")
    lock_companies([market_event.company_key])
    wanted, options = set(series_ids), market_event.contracts().filter(kind=OPTION)
    if strangers := wanted - set(Series.objects.filter(contract__in=options).values_list("pk", flat=True)):
        raise InvalidRecord({"series": [f"Series {min(strangers)} is not an option series that this event adjusts."]})
    stored = {override.series_id: override for override in market_event.volatility_overrides.all()}
    for key in sorted(wanted):
        override = stored.get(key) or VolatilityOverride(market_event=market_event, series_id=key)
        if volatility is not None:
            override.volatility, override.reason = volatility, reason
            save_record(record=override, actor=actor, now=now)
        elif override.pk:
            delete_record(record=override, actor=actor, now=now)
