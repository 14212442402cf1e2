from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from contracts.errors import Refusal
from contracts.management.actor import actor_named
from contracts.management.schema import require_migrated
from notices.accounts.encryption import rotate


class Command(BaseCommand):
    help = "Encrypt every second factor with the first key of EXDATE_SECOND_FACTOR_KEYS. Safe to repeat."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--user", help="an administrator, for the audit trail")

    def handle(self, *args: Any, **options: Any) -> None:
        require_migrated()
        try:
            logins = rotate(actor=actor_named(options["user"]), now=timezone.now())
        except Refusal as refusal:
            raise CommandError(refusal) from None
        key = "the first key of EXDATE_SECOND_FACTOR_KEYS" if settings.SECOND_FACTOR_KEYS else "the secret key"
        self.stdout.write(f"Every second factor is now encrypted with {key}. Logins that have one: {logins:,}.")
