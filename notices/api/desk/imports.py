"""Reference data, prices and positions in bulk. JSON goes through the same reader and checks as a file."""

import csv
import io
from typing import Any

from django.db import transaction
from drf_spectacular.utils import OpenApiParameter
from rest_framework import exceptions
from rest_framework import serializers as s
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from contracts.files.conventions import DATES, NUMBERS
from contracts.files.errors import BadRows, Problem, UnreadableFile
from contracts.files.limits import MAX_BYTES, MAX_ROWS
from contracts.files.table import Choices
from events.imports import KINDS
from events.imports.job import Job
from events.imports.outcome import Outcome
from events.services.imports import GivenFile, Unconfirmed, import_file, preview_import

from ..endpoint import MEGABYTE, ExactJson, Items, Strict, checked, documented
from ..errors import MOST_ERRORS, RowErrors, error
from ..notices import MarketField
from .base import DeskEndpoint

FIRST_ROW = 2  # below the header
KIND = OpenApiParameter("kind", str, OpenApiParameter.PATH, enum=list(KINDS))


class About(Strict):
    date = s.DateField(required=False, help_text="The trading day, for rows without one.")
    market = MarketField(required=False)
    isin = s.CharField(required=False, max_length=20, help_text="The share, for closes or dividends that name none.")
    skip_unknown = s.BooleanField(default=False, help_text="Skip the rows of shares or contracts not on record.")
    confirm = s.BooleanField(default=False, help_text="Accept what is unlikely, such as a large price move.")
    dry_run = s.BooleanField(default=False)


class ImportRows(About):
    rows = Items(child=s.DictField(), min_length=1, max_length=MAX_ROWS, help_text="Keyed by the kind's column names.")


class ImportFile(About):
    file = s.FileField(max_length=255)
    decimal = s.ChoiceField(list(NUMBERS.choices), required=False)
    dates = s.ChoiceField(list(DATES.choices), required=False)
    sheet = s.CharField(required=False, max_length=100)


class Imported(s.Serializer):
    stored = s.BooleanField(help_text="False for a dry run.")
    added = s.IntegerField()
    changed = s.IntegerField()
    left = s.IntegerField()
    skipped = s.IntegerField(help_text="The rows that `skip_unknown` left out.")
    sha256 = s.CharField()
    doubts = s.ListField(child=s.CharField(), help_text="What needs, or has had, `confirm`.")
    remarks = s.ListField(child=s.CharField(), help_text="What is worth knowing, and needs no `confirm`.")


def imported(outcome: Outcome, *, stored: bool) -> dict[str, Any]:
    said = {"doubts": map(str, outcome.doubts), "remarks": outcome.remarks, "skipped": outcome.skipped}
    return {"stored": stored, "sha256": outcome.sha256, **outcome.counts, **said}


def known_kind(kind: str) -> None:
    if kind not in KINDS:
        raise exceptions.NotFound(f"The kinds are: {', '.join(KINDS)}.")


def uploaded(kind: str, given: dict[str, Any]) -> GivenFile:
    choices = Choices(given.get("decimal"), given.get("dates"), given.get("sheet"))
    return _given(kind, given["file"].name, given["file"].read(), choices, given)


def _given(kind: str, name: str, content: bytes, choices: Choices, given: dict[str, Any]) -> GivenFile:
    about = {"skip_unknown": given["skip_unknown"], "isin": given.get("isin"), "is_file": "file" in given}
    return GivenFile(kind, name, content, choices, given.get("date"), given.get("market"), **about)


def _as_table(rows: list[dict[str, Any]], kind: str) -> bytes:
    known = KINDS[kind].layout.by_key
    problems = (
        error(
            f"rows[{place}].{key[:60]}",
            "invalid" if key in known else "unknown",
            "This must be one line of text, a number, true, false or null."
            if key in known
            else f"Unknown. The names are: {', '.join(known)}.",
        )
        for place, row in enumerate(rows)
        for key, value in row.items()
        if key not in known or isinstance(value, list | dict) or not str(value).isprintable()
    )
    if (refusal := RowErrors(problems)).errors:
        raise refusal
    used = {key for row in rows for key in row}
    header = [key for key, column in known.items() if key in used or column.required]
    output = io.StringIO()
    csv.writer(output, delimiter="\t", quoting=csv.QUOTE_ALL).writerows(
        [header, *([row.get(key) for key in header] for row in rows)]
    )
    return output.getvalue().encode()


def _in_rows(problems: list[Problem], code: str) -> list[dict[str, Any]]:
    return [
        error(f"rows[{problem.row - FIRST_ROW}].{problem.column}".rstrip("."), code, problem.message)
        for problem in problems[:MOST_ERRORS]
    ]


class Import(DeskEndpoint):
    parser_classes = [ExactJson, MultiPartParser]
    largest_body = MAX_BYTES + MEGABYTE

    @documented(
        "desk_import",
        "Import rows or a file: all or nothing, and safe to repeat",
        Imported,
        body={"application/json": ImportRows, "multipart/form-data": ImportFile},
        more=[KIND],
    )
    def post(self, request: Any, kind: str) -> Response:
        known_kind(kind)
        if request.content_type.startswith("multipart/"):
            given = checked(ImportFile, request.data)
            return self._run(uploaded(kind, given), given)
        given = checked(ImportRows, request.data)
        try:
            return self._run(
                _given(kind, "JSON rows", _as_table(given["rows"], kind), Choices(decimal="point"), given), given
            )
        except BadRows as refusal:
            raise RowErrors(_in_rows(refusal.problems, "invalid")) from None
        except Unconfirmed as refusal:
            raise RowErrors(_in_rows(refusal.doubts, "unconfirmed"), 409) from None
        except UnreadableFile as refusal:
            raise RowErrors([error("rows", "invalid", str(refusal))]) from None

    @transaction.atomic
    def _run(self, file: GivenFile, given: dict[str, Any]) -> Response:
        job: Job = (
            preview_import(file=file, **self.acting)
            if given["dry_run"]
            else import_file(file=file, confirmed=given["confirm"], **self.acting)
        )
        job.table.raise_problems()
        if "rows" in given and len(job.table) != len(given["rows"]):
            raise UnreadableFile("A row is empty, or names nothing that can be imported.")
        return self.one(imported(Outcome.of_job(job, file.sha256, ""), stored=not given["dry_run"]), Imported)
