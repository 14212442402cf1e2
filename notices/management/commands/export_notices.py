from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from contracts.management.schema import require_migrated
from contracts.progress.reporting import tracked
from contracts.progress.terminal import on_the_terminal
from notices.models import Document


class Command(BaseCommand):
    help = "Write every published notice's PDF and CSV to a folder, exactly as they were published."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("folder", metavar="DIR", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        require_migrated()
        folder, count = Path(options["folder"]), 0
        try:
            folder.mkdir(parents=True, exist_ok=True)
            documents = Document.objects.order_by("pk")
            with on_the_terminal(self.stderr, options["verbosity"]):
                for document in tracked("Writing the files", documents.iterator(chunk_size=20), documents.count()):
                    self._write(folder / document.name, bytes(document.content))
                    count += 1
        except OSError as error:
            raise CommandError(f"Cannot write to {error.filename or folder}: {error.strerror}.") from None
        self.stdout.write(f"{folder} holds the {count} files of {count // len(Document.Kind)} notices.")

    def _write(self, target: Path, content: bytes) -> None:
        if not target.exists():
            unfinished = target.with_name(f".{target.name}.part")
            unfinished.write_bytes(content)
            unfinished.replace(target)
        elif target.read_bytes() != content:
            raise CommandError(f"{target} is not the published file. Move it away, or choose another folder.")
