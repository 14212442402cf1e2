from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from contracts.management.schema import require_migrated
from contracts.progress.terminal import on_the_terminal
from notices.verification import verify
from notices.verification.digest import Digest, UnreadableDigest


class Command(BaseCommand):
    help = (
        "Calculate every approved adjustment again, and check hashes, numbers and each series' history. "
        "Print a digest of the notices and cash entries so far. Changes nothing, and is safe while the desk works."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--digest",
            action="append",
            default=[],
            help="one that verify printed earlier: check that all it covers is unchanged (may be repeated)",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        given = options["digest"]
        try:
            kept = [Digest.read(line) for line in ([given] if isinstance(given, str) else given)]
        except UnreadableDigest as refusal:
            raise CommandError(refusal, returncode=2) from None
        require_migrated()
        with on_the_terminal(self.stderr, options["verbosity"]):
            report = verify(kept)
        if report.findings:
            self.stdout.write("\n".join(report.findings))
            raise CommandError(f"The database is not as it should be. Findings: {len(report.findings)}.")
        self.stdout.write(f"All is in order. Notices checked: {report.notices:,}. Series checked: {report.series:,}.")
        for digest in kept:
            self.stdout.write(f"Unchanged since the kept digest: {digest.extent}.")
        self.stdout.write(f"Digest: {report.digest}")
