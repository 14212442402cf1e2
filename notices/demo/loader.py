"""Setting up the demo exchange."""

from datetime import UTC, date, datetime
from typing import Any

from django.db import transaction

from contracts.errors import Refusal
from contracts.models import AuditEntry, Company, Market, Member, Operator, RulebookEdition, User
from contracts.roles import ANALYST, APPROVER
from contracts.services.records import save_record
from contracts.services.users import create_first_administrator, save_user

from ..services.subscriptions import subscribe
from .desk import Desk
from .logins import password_of
from .past import replay_past_events
from .present import stage_current_events

FOUNDED = datetime(2015, 1, 5, 8, tzinfo=UTC)

_IN_ENGLISH = {
    "policy_reference": "Corporate actions policy of the Exdate Demo Exchange",
    "desk_contact": "corporate-actions@demo-exchange.example",
    "clearing_contact": "operations@demo-clearing.example",
}
_EURONEXT = {"euronext-2015": date(2009, 1, 1), "euronext-2023": date(2023, 1, 1)}
MARKETS: list[tuple[dict[str, Any], dict[str, date]]] = [
    (
        {
            "code": "PAR",
            "name": "Paris (Euronext rules)",
            "calendar": "XPAR",
            "block_trade_cutoff": True,
            **_IN_ENGLISH,
        },
        _EURONEXT,
    ),
    (
        {
            "code": "AMS",
            "name": "Amsterdam (Euronext rules)",
            "calendar": "XAMS",
            "futures": "new_if_above",
            **_IN_ENGLISH,
        },
        _EURONEXT,
    ),
    (
        {
            **_IN_ENGLISH,
            "code": "FRA",
            "name": "Frankfurt (Eurex-Regeln)",
            "calendar": "XEUR",
            "futures": "successor",
            "language": "de",
            "style": "eurex",
            "number_pattern": "{nnn}/{yy}",
            "policy_reference": "Kontraktspezifikationen der Exdate Demo Exchange",
            "rulebook_sections": "1.6.7 (2) und 2.6.10.1 (2)",
            "audience": "Front Office; Middle und Back Office; Revision und Sicherheit",
            "disclaimer": "Diese Börse gibt es nicht. Sie steht in keiner Verbindung zu Eurex oder Euronext, "
            "und diese Mitteilung ist weder eine Anlageberatung noch ein Angebot.",
        },
        {"eurex-2015": date(2009, 1, 1), "eurex-2025": date(2025, 11, 14)},
    ),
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
    stage_current_events(desk, now)


def _found_the_exchange() -> Desk:
    administrator = create_first_administrator(
        username="administrator", password=password_of("administrator"), now=FOUNDED
    )
    acting: dict[str, Any] = {"actor": administrator, "now": FOUNDED}
    operator = Operator(
        id=1,
        name="Exdate Demo Exchange",
        contact="corporate-actions@demo-exchange.example",
        disclaimer="This exchange does not exist. It has no connection with Euronext or Eurex, "
        "and this notice is neither investment advice nor an offer.",
        is_demo=True,
    )
    save_record(record=operator, **acting)
    for fields, editions in MARKETS:
        market = save_record(record=Market(**fields), **acting)
        for rulebook, applies_from in editions.items():
            save_record(record=RulebookEdition(market=market, rulebook=rulebook, applies_from=applies_from), **acting)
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
