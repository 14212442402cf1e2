"""Recording what members hold."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import NamedTuple

from django.db import transaction

from ..db.bulk import insert_rows
from ..models import Contract, Member, Position, User
from ..models.members import positions_subject
from ..reference.notation import long_date
from . import audit
from .access import announce_change, lock_companies, require
from .remainders import carry_positions


class Holding(NamedTuple):
    long: int = 0
    short: int = 0


def holdings_on(member: Member, contract: Contract, day: date) -> dict[tuple[int, str], Holding]:
    stored = member.positions.filter(series__contract=contract, day=day)
    rows = stored.values_list("series_id", "account", "long", "short")
    return {(series_id, account): Holding(long, short) for series_id, account, long, short in rows}


@transaction.atomic
def record_positions(
    *,
    member: Member,
    contract: Contract,
    day: date,
    holdings: Mapping[tuple[int, str], Holding],
    actor: User,
    now: datetime,
) -> int:
    """Set what the member holds by series id and account at the close of `day`, and count the changes."""
    require(actor, "contracts.add_position", "enter positions")
    lock_companies([contract.company_id])
    stored = holdings_on(member, contract, day)
    changed = {key: holding for key, holding in holdings.items() if stored.get(key) != holding}
    if not changed:
        return 0
    key = ("member_id", "day", "series_id", "account")
    rows = ((member.pk, day.isoformat(), *where, *holding) for where, holding in changed.items())
    insert_rows(Position, (*key, *Holding._fields), rows, key=key)
    carry_positions(contract, member_id=member.pk, day=day)
    audit.record(
        actor=actor,
        now=now,
        action="positioned",
        subject=positions_subject(contract.pk, day, member.pk),
        summary=f"Entered {len(changed)} positions of {member} in {contract} on {long_date(day)}",
        company_id=contract.company_id,
        before=[[*where, *stored[where]] for where in changed if where in stored],
        after=[[*where, *holding] for where, holding in changed.items()],
    )
    announce_change([contract.company_id])
    return len(changed)
