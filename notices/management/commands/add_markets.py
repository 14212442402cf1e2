from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from contracts.errors import Refusal
from contracts.management.actor import actor_named
from contracts.management.schema import require_migrated
from contracts.models import Market, User
from contracts.reference.roles import APPROVER
from events.services.markets import READY_MARKETS, ReadyMarket, add_ready_market


class Command(BaseCommand):
    help = "Add ready-made markets with their rulebooks. Safe to repeat: a market that exists is left as it is."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("markets", nargs="+", type=str.lower, choices=list(READY_MARKETS))
        parser.add_argument("--user", help="an administrator who is no approver, for the audit trail")

    def handle(self, *args: Any, **options: Any) -> None:
        require_migrated()
        actor = actor_named(options["user"])
        if actor.groups.filter(name=APPROVER).exists():
            raise CommandError(
                f"{actor} is an approver, and whoever adds a market cannot approve its notices until a colleague "
                "has confirmed that change. Name an administrator who does not approve."
            )
        try:
            with transaction.atomic():
                lines = [self._add(READY_MARKETS[name], actor) for name in options["markets"]]
        except Refusal as refusal:
            raise CommandError(refusal) from None
        self.stdout.write("\n".join(lines))

    def _add(self, ready: ReadyMarket, actor: User) -> str:
        if known := Market.objects.filter(Q(code=ready.fields["code"]) | Q(name=ready.fields["name"])).first():
            return f"{known.code}, {known}, is already there."
        market = add_ready_market(ready=ready, actor=actor, now=timezone.now())
        return f"Added {market.code}, {market}. Enter its contacts and policy under All records → Markets."
