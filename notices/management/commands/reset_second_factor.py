from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from contracts.management.schema import require_migrated
from contracts.models import User
from contracts.services.users import remove_second_factor


class Command(BaseCommand):
    help = "Remove a login's second factor and recovery codes, when they are lost and no administrator can log in."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, **options: Any) -> None:
        require_migrated()
        user = User.objects.filter(username=options["username"]).first()
        if user is None:
            raise CommandError(f"There is no login “{options['username']}”.")
        if not remove_second_factor(user=user, actor=None, now=timezone.now()):
            raise CommandError(f"{user} has no second factor.")
        self.stdout.write(f"{user} can now log in with the password, and set up a new second factor.")
