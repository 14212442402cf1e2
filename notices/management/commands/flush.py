from typing import Any

from django.core.management.base import CommandError
from django.core.management.commands import flush


class Command(flush.Command):
    help = "Refused: published notices, issued cash and the audit trail are permanent."

    def handle(self, **options: Any) -> None:
        # Only Django's test cases pass this option, for their own database. The command line cannot.
        if "inhibit_post_migrate" not in options:
            raise CommandError(
                "Exdate does not empty its database: published notices, issued cash and the audit trail are "
                "permanent. To start afresh, point DATABASE_URL or EXDATE_DATA_DIR at a new one."
            )
        super().handle(**options)
