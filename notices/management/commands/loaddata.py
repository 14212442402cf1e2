from typing import Any

from django.core.management.base import CommandError
from django.core.management.commands import loaddata


class Command(loaddata.Command):
    help = "Refused: a fixture would be stored without four eyes or the audit trail."

    def handle(self, *fixture_labels: str, **options: Any) -> None:
        raise CommandError(
            "Exdate loads no fixtures: they could overwrite permanent records, and would bypass four eyes and the "
            "audit trail. Use `exdate import` for files, or restore a backup into a new database."
        )
