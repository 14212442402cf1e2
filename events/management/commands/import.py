from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db.models import Q
from django.utils import timezone

from contracts.files.command_options import add_reading_options, choices_from, read_file, refusals_as_errors
from contracts.files.errors import BadRows
from contracts.files.writing import write_csv
from contracts.management.actor import actor_named
from contracts.management.schema import require_migrated
from contracts.models import Market
from contracts.progress.terminal import on_the_terminal
from events.imports import KINDS
from events.imports.job import ADDED, CHANGED, PROGRESS_EVERY, Job, reporting_rows
from events.services.imports import GivenFile, Unconfirmed, import_file, preview_import


class Command(BaseCommand):
    help = "Import a spreadsheet, all of it or nothing. Without FILE, print the kind's template."
    # Django's other checks would load every page's code, which takes 50 MB and most of a second.
    requires_system_checks = ["environment"]

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", choices=list(KINDS))
        parser.add_argument("file", metavar="FILE", nargs="?", help="- reads standard input")
        parser.add_argument("--user", help="who imports it, and so cannot approve what depends on it")
        parser.add_argument("--date", type=date.fromisoformat, help="the trading day, if the file has no date column")
        parser.add_argument("--market", help="the market's code, if the file has no market column and needs one")
        parser.add_argument("--isin", help="the share, for closes or dividends whose rows do not name it")
        parser.add_argument(
            "--skip-unknown", action="store_true", help="skip and count the rows of shares or contracts not on record"
        )
        parser.add_argument("--dry-run", action="store_true", help="say what would happen, and store nothing")
        parser.add_argument(
            "--confirm", action="store_true", help="accept what is unlikely, such as a large price move"
        )
        add_reading_options(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        name = options["file"]
        if not name:
            self.stdout.write(write_csv(KINDS[options["kind"]].layout.template, []), ending="")
            return
        require_migrated()
        is_watched = self.stderr.isatty()
        acting: dict[str, Any] = {
            "actor": actor_named(options["user"]),
            "now": timezone.now(),
            "progress": reporting_rows() if is_watched else self._progress,
        }
        file = GivenFile(
            options["kind"],
            Path(name).name,
            read_file(name),
            choices_from(options),
            options["date"],
            _market(options["market"]),
            skip_unknown=options["skip_unknown"],
            isin=options["isin"],
        )
        with refusals_as_errors(name):
            try:
                with on_the_terminal(self.stderr, options["verbosity"]):
                    job = (
                        preview_import(file=file, **acting)
                        if options["dry_run"]
                        else import_file(file=file, confirmed=options["confirm"], **acting)
                    )
            except Unconfirmed as doubts:
                raise CommandError(f"{name}: {doubts}\nNothing was imported. To confirm them, add --confirm.") from None
            self._report(job, dry_run=options["dry_run"])
            if job.table.problems:
                raise BadRows(job.table.problems)

    def _progress(self, stage: str, rows: int) -> None:
        is_milestone = stage == "Storing" or (stage in ("Read", "Checked") and not rows % PROGRESS_EVERY)
        if rows >= PROGRESS_EVERY and is_milestone:
            self.stderr.write(f"{stage} {rows:,} rows ...", style_func=str)

    def _report(self, job: Job, *, dry_run: bool) -> None:
        lines = list(job.table.notes)
        for outcome in (ADDED, CHANGED) if dry_run else ():
            lines += [f"Row {row} would be {outcome}: {what}" for row, what in job.examples[outcome]]
        lines += [f"{'Needs --confirm' if dry_run else 'Confirmed'}. {doubt}" for doubt in sorted(job.doubts)]
        lines += job.remarks
        lines.append(f"{'Dry run, nothing stored' if dry_run else 'Imported'}: {job.summary}.")
        self.stdout.write("\n".join(lines))


def _market(name: str | None) -> Market | None:
    market = Market.objects.filter(Q(code__iexact=name) | Q(name__iexact=name)).first() if name else None
    if name and market is None:
        raise CommandError(
            f"There is no market “{name}”. There are: {', '.join(Market.objects.values_list('code', flat=True))}."
        )
    return market
