import json
import sys
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from events.calculation import values
from events.calculation.engine import Result, calculate
from events.calculation.errors import InvalidInput
from events.calculation.request import read_request
from events.calculation.result_format import write_result
from events.result_tables import as_csv, as_text


class Command(BaseCommand):
    help = "Calculate an adjustment from a JSON request, without touching stored data."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="a request or a list of requests; - reads standard input")
        parser.add_argument(
            "--format", choices=("table", "json", "csv"), help="default: table on a terminal, else json"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            source = values.load_json(self._read(options["file"]))
            results = values.each(self._calculate)(source) if isinstance(source, list) else None
            self._print(self._calculate(source) if results is None else results, options["format"])
        except InvalidInput as error:
            raise CommandError(_with_place(error)) from None

    def _read(self, name: str) -> bytes:
        try:
            return sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
        except OSError as error:
            raise CommandError(f"Cannot read {name}: {error.strerror}.") from None

    def _calculate(self, source: Any) -> Result:
        return calculate(read_request(source))

    def _print(self, answer: Result | tuple[Result, ...], style: str | None) -> None:
        results = answer if isinstance(answer, tuple) else (answer,)
        style = style or ("table" if self.stdout.isatty() else "json")
        if style == "json":
            written = [write_result(result) for result in results]
            self.stdout.write(json.dumps(written if isinstance(answer, tuple) else written[0], indent=1))
        elif style == "csv":
            self.stdout.write(as_csv(results, numbered=isinstance(answer, tuple)), ending="")
            for result in results:
                for warning in result.warnings:
                    self.stderr.write(f"Warning ({warning.code}): {warning.message}")
        else:
            self.stdout.write("\n\n".join(as_text(result) for result in results))


def _with_place(error: InvalidInput) -> str:
    if not error.field.startswith("["):
        return str(error)
    place = int(error.field[1 : error.field.index("]")])
    return f"Request {place + 1} of the list is refused. {error}"
