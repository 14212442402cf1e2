"""The desk's decisions on single contracts and series."""

from datetime import date, datetime
from decimal import Decimal

from django.db import transaction
from django.db.models import F

from contracts.errors import InvalidRecord
from contracts.models import Contract, Series, User
from contracts.queries.calendars import market_calendar
from contracts.services.access import lock_companies
from contracts.services.records import save_record

from ..models import Instruction, MarketEvent, Succession, ZeroSettlement


@transaction.atomic
def name_successor(
    *, contract: Contract, market_event: MarketEvent, code: str, first_day: date | None, actor: User, now: datetime
) -> Succession:
    """Give the code, and the first trading day if it is known, of the contract that follows `contract`."""
    lock_companies([market_event.company_key])
    succession = market_event.successions.filter(contract=contract).first()
    succession = succession or Succession(market_event=market_event, contract=contract)
    remainder = contract.remainders.filter(code=succession.code, retired_on=None)
    if succession.code != code and (
        Series.objects.filter(contract__predecessor=contract).exists() or remainder.exists()
    ):
        raise InvalidRecord({"code": [f"{succession.code} already has series, so its code stays."]})
    succession.code, succession.first_day = code, first_day
    if problems := _problems_with(succession):
        raise InvalidRecord(problems)
    return save_record(record=succession, actor=actor, now=now)


def _problems_with(succession: Succession) -> dict[str, list[str]]:
    market_event, code, first_day = succession.market_event, succession.code, succession.first_day
    market = market_event.market
    promised = Succession.objects.filter(
        market_event__market=market, market_event__state=MarketEvent.State.OPEN, code=code
    )
    listed = market.contracts.filter(code=code).exclude(predecessor=succession.contract)
    # Its own remainder class is no obstacle, nor is one that a cancellation has withdrawn.
    own = listed.filter(remainder_of=succession.contract)
    listed = listed.exclude(pk__in=own.filter(first_day=market_event.ex_date) | own.filter(retired_on=F("first_day")))
    # A cancellation leaves a new contract listed once it has series. Entered again, the event takes it back.
    if succession.contract.instructions.filter(kind=Instruction.Kind.INTRODUCE_CONTRACT, details__code=code).exists():
        listed = listed.filter(series__terms__valid_from__lt=market_event.ex_date)
    if listed.exists() or promised.exclude(pk=succession.pk).exists():
        return {"code": [f"{code} is already taken on {market}."]}
    if first_day and first_day < market_event.ex_date:
        return {"first_day": ["A successor cannot start before the ex date."]}
    if first_day and not market_calendar(market).is_open(first_day):
        return {"first_day": [f"{market} is closed on that day."]}
    return {}


@transaction.atomic
def settle_at_zero(
    *,
    market_event: MarketEvent,
    series: Series,
    outcome: str,
    amount: Decimal | None,
    note: str = "",
    actor: User,
    now: datetime,
) -> ZeroSettlement:
    """Record how a series is settled whose strike or lot rounds to zero."""
    lock_companies([market_event.company_key])
    settlement = market_event.zero_settlements.filter(series=series).first()
    settlement = settlement or ZeroSettlement(market_event=market_event, series=series)
    settlement.outcome, settlement.amount, settlement.note = outcome, amount, note
    return save_record(record=settlement, actor=actor, now=now)
