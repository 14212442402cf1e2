import json
import sys
from dataclasses import replace
from functools import partial
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from contracts.files.columns import Layout
from contracts.files.command_options import add_reading_options, choices_from, read_file, refusals_as_errors
from contracts.files.table import Table, read_table
from contracts.files.words import counted
from events.calculation import values
from events.calculation.engine import Result, calculate
from events.calculation.errors import InvalidInput
from events.calculation.request import Request
from events.calculation.request_format import read_request
from events.calculation.result_format import write_result
from events.calculation.terms import Method
from events.from_files import output, reconciliation, series_reader

FIGURES_DIFFER = 3
MOST_MEGABYTES = 200


class Command(BaseCommand):
    help = "Calculate an adjustment from a JSON request, without touching stored data."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="a request or a list of requests; - reads standard input")
        parser.add_argument(
            "--format", choices=("table", "json", "csv"), help="default: table on a terminal, else json"
        )
        parser.add_argument("--series", metavar="FILE", help="take the series from a spreadsheet")
        parser.add_argument(
            "--compare",
            metavar="FILE",
            help=f"list the figures in a spreadsheet that differ from ours; exits {FIGURES_DIFFER} if any do",
        )
        add_reading_options(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        self.options = options
        style = options["format"] or ("table" if self.stdout.isatty() else "json")
        try:
            source = values.load_json(_request_text(options["file"]))
            series = self._table("series", series_reader.layout_for(_heads(source))) if options["series"] else None
            if series is not None:
                self._warn("series", *series_reader.doubts(series))
            if options["compare"]:
                self._compare(self._request(source, series), style)
            elif isinstance(source, list):
                self._print(values.each(partial(self._calculate, series=series))(source), style)
            else:
                self._print(self._calculate(source, series), style)
        except InvalidInput as error:
            raise CommandError(_with_place(error)) from None

    def _table(self, option: str, layout: Layout) -> Table:
        name = self.options[option]
        choices = choices_from(self.options)
        if option == "series" and self.options["compare"]:
            choices = replace(choices, mapping={}, sheet=None)  # these two speak of the compared file
        with refusals_as_errors(name):
            table = read_table(read_file(name), layout, choices)
        if self.options["verbosity"] > 1 or (self.options["verbosity"] and self.stdout.isatty()):
            self.stderr.write("\n".join([f"{name}:", *table.notes, ""]), style_func=str)
        else:
            self._warn(option, *table.left_out)
        return table

    def _warn(self, option: str, *remarks: object) -> None:
        for remark in remarks if self.options["verbosity"] else ():
            self.stderr.write(f"{self.options[option]}: {remark}", style_func=str)

    def _request(self, source: Any, series: Table | None) -> Request:
        request = read_request(source, series_elsewhere=bool(self.options["series"] or self.options["compare"]))
        if series is None:
            return request
        self._warn("series", *series_reader.other_currencies(series, request.currency))
        with refusals_as_errors(self.options["series"]):
            return series_reader.with_series(request, series)

    def _calculate(self, source: Any, series: Table | None) -> Result:
        return calculate(self._request(source, series))

    def _compare(self, request: Request, style: str) -> None:
        table = self._table("compare", reconciliation.layout_for(request))
        self._warn("compare", *table.doubts)
        with refusals_as_errors(self.options["compare"]):
            found = reconciliation.compare(request, table)
        self.stdout.write(output.comparison_as(style, found))
        if found.result and request.method is not Method.RATIO:
            self._warn("compare", *(warning.message for warning in found.result.warnings))
        if rows := found.unchecked:
            self._warn("compare", f"Not checked: {counted(len(rows), 'row')} with no new figure, from row {rows[0]}.")
        if found.differences:
            sys.exit(FIGURES_DIFFER)

    def _print(self, answer: Result | tuple[Result, ...], style: str) -> None:
        results = answer if isinstance(answer, tuple) else (answer,)
        if style == "json":
            written = [write_result(result) for result in results]
            self.stdout.write(json.dumps(written if isinstance(answer, tuple) else written[0], indent=1))
        elif style == "csv":
            self.stdout.write(output.as_csv(results, numbered=isinstance(answer, tuple)), ending="")
            for result in results:
                for warning in result.warnings:
                    self.stderr.write(f"Warning ({warning.code}): {warning.message}")
        else:
            self.stdout.write("\n\n".join(output.as_text(result) for result in results))


def _request_text(name: str) -> bytes:
    most = MOST_MEGABYTES * 1024**2
    text = read_file(name, limit=most + 1)
    if len(text) > most:
        raise CommandError(f"The request is larger than {MOST_MEGABYTES} MB. Split it, for example by contract.")
    return text


def _heads(source: Any) -> tuple[Request, ...]:
    read = partial(read_request, series_elsewhere=True)
    return values.each(read)(source) if isinstance(source, list) else (read(source),)


def _with_place(error: InvalidInput) -> str:
    place = error.field[1:].partition("]")[0]
    is_in_a_list = error.field.startswith("[") and place.isdecimal()
    return f"Request {int(place) + 1} of the list is refused. {error}" if is_in_a_list else str(error)
