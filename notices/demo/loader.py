"""Setting up the demo exchange."""

from datetime import UTC, datetime
from typing import Any

from django.db import transaction

from contracts.errors import Refusal
from contracts.models import AuditEntry, Company, Market, Member, Operator, User
from contracts.progress.reporting import tracked
from contracts.reference.roles import ANALYST, APPROVER
from contracts.services.records import save_record
from contracts.services.users import create_first_administrator, save_user
from events.services.markets import READY_MARKETS, add_ready_market

from ..services.subscriptions import subscribe
from .desk import Desk
from .inbox import fill_the_inbox
from .logins import password_of
from .past import replay_past_events
from .present import stage_current_events
from .takeovers import stage_events_without_ratio
from .two_venues import stage_event_on_two_venues

FOUNDED = datetime(2015, 1, 5, 8, tzinfo=UTC)

_IN_ENGLISH = {
    "trades_since_wording": "These trades stand at their price, and are carried over to the right terms.",
    "policy_reference": "Corporate actions policy of the Exdate Demo Exchange",
    "desk_contact": "corporate-actions@demo-exchange.example",
    "clearing_contact": "operations@demo-clearing.example",
}
_IN_GERMAN = {
    **_IN_ENGLISH,
    "policy_reference": "Kontraktspezifikationen der Exdate Demo Exchange",
    "rulebook_sections": "1.6.7 (2) und 2.6.10.1 (2)",
    "trades_since_wording": "Diese Geschäfte bleiben zu ihrem Preis bestehen und werden auf die richtigen "
    "Kontraktspezifikationen umgestellt.",
    "audience": "Front Office; Middle und Back Office; Revision und Sicherheit",
    "disclaimer": "Diese Börse gibt es nicht. Sie steht in keiner Verbindung zu Eurex oder Euronext, "
    "und diese Mitteilung ist weder eine Anlageberatung noch ein Angebot.",
}
MARKETS = [
    READY_MARKETS["paris"].worded(_IN_ENGLISH),
    READY_MARKETS["amsterdam"].worded(_IN_ENGLISH),
    READY_MARKETS["eurex"].worded(_IN_GERMAN),
]


class DatabaseInUse(Refusal):
    """The demo never mixes with real data."""


@transaction.atomic
def load_demo(*, now: datetime) -> None:
    if any(model._default_manager.exists() for model in (User, Operator, Market, Company, Member, AuditEntry)):
        raise DatabaseInUse(
            "This database already holds other data, and the demo is only loaded into an empty one. "
            "Set EXDATE_DATA_DIR to a new folder, and leave DATABASE_URL unset."
        )
    desk = _found_the_exchange()
    replay_past_events(desk)
    scenes = (stage_events_without_ratio, stage_event_on_two_venues, stage_current_events, fill_the_inbox)
    for stage in tracked("Staging current events", scenes):
        stage(desk, now)


def _found_the_exchange() -> Desk:
    administrator = create_first_administrator(
        username="administrator", password=password_of("administrator"), now=FOUNDED
    )
    acting: dict[str, Any] = {"actor": administrator, "now": FOUNDED}
    operator = Operator(
        id=1,
        name="Exdate Demo Exchange",
        contact="corporate-actions@demo-exchange.example",
        disclaimer="This exchange does not exist. It has no connection with any real exchange or clearing house, "
        "and this notice is neither investment advice nor an offer.",
        is_demo=True,
    )
    save_record(record=operator, **acting)
    for ready in (*MARKETS, READY_MARKETS["occ"].worded(_IN_ENGLISH)):
        add_ready_market(ready=ready, **acting)
    firms = [
        save_record(record=Member(code=code, name=name), **acting)
        for code, name in (("ALPHA", "Demo Firm Alpha"), ("BETA", "Demo Firm Beta"))
    ]

    def login(username: str, roles: list[str], member: Member | None = None) -> User:
        user = User(username=username, email=f"{username}@demo-exchange.example", member=member)
        user.set_password(password_of(username))
        return save_user(user=user, roles=roles, **acting)

    for username, firm in zip(("member", "other-member"), firms, strict=True):
        subscribe(language="en", actor=login(username, [], firm), now=FOUNDED)
    return Desk(login("analyst", [ANALYST]), login("approver", [APPROVER]))
