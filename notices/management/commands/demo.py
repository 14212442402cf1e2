from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone

from contracts.db.bulk import relaxed_gc
from contracts.models import Operator
from contracts.progress.terminal import on_the_terminal
from notices.demo.loader import DatabaseInUse, load_demo
from notices.demo.logins import login_lines
from notices.demo.refusal import refuse_in_production


class Command(BaseCommand):
    help = "Migrate, and load the demo into an empty database. Safe to repeat."

    @relaxed_gc()
    def handle(self, *args: Any, **options: Any) -> None:
        refuse_in_production()
        call_command("migrate", verbosity=0)
        if not Operator.current().is_demo:
            self.stdout.write("Loading the demo: entering its events, approving and rendering their notices ...")
            self.stdout.flush()
            try:
                with on_the_terminal(self.stderr, options["verbosity"]):
                    load_demo(now=timezone.now())
            except DatabaseInUse as refusal:
                raise CommandError(refusal) from None
        if options["verbosity"]:
            self.stdout.write("\n".join(["The demo is loaded.", "", *login_lines()]))
