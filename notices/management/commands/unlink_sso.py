from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from contracts.errors import Refusal
from contracts.management.actor import actor_named
from contracts.management.schema import require_migrated
from contracts.models import User
from notices.accounts.sso.admission import unlink


class Command(BaseCommand):
    help = "Undo a login's link to single sign-on, so that it can use a password or be linked afresh."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--user", help="an administrator, for the audit trail")

    def handle(self, *args: Any, **options: Any) -> None:
        if not settings.SSO:
            raise CommandError("Single sign-on is off, so every login can use its password.")
        require_migrated()
        user = User.objects.filter(username=options["username"]).first()
        if user is None:
            raise CommandError(f"There is no login “{options['username']}”.")
        try:
            was_linked = unlink(user=user, actor=actor_named(options["user"]), now=timezone.now())
        except Refusal as refusal:
            raise CommandError(refusal) from None
        if not was_linked:
            raise CommandError(f"{user} is not linked to single sign-on.")
        self.stdout.write(f"{user} can now log in with a password. Signing on again links the login afresh.")
