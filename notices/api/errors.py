"""Every error in one shape: `{"errors": [{"field": ..., "code": ..., "message": ...}]}`."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from django.core.exceptions import SuspiciousOperation
from django.http import HttpRequest, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions, serializers
from rest_framework.response import Response

from contracts.errors import InvalidRecord, NotAllowed, Refusal
from contracts.files.errors import BadRows, Problem, UnreadableFile
from contracts.services.versions import ChangedMeanwhile
from events.calculation.errors import InvalidInput
from events.imports.outcome import Outcome
from events.services.imports import Unconfirmed

from ..services.approval import FourEyes, NoReason, StaleRevision, Unacknowledged

Error = dict[str, Any]
MOST_ERRORS = 1000
_BLAMES: dict[type[Refusal], str] = {
    StaleRevision: "revision",
    Unacknowledged: "acknowledged",
    NoReason: "reason",
    Unconfirmed: "confirm",
}


class ErrorItem(serializers.Serializer):
    field = serializers.CharField(
        allow_null=True, help_text="Its path, such as `terms[0].amount`. Null if no one field is to blame."
    )
    code = serializers.CharField()
    message = serializers.CharField()


class Errors(serializers.Serializer):
    def get_fields(self) -> dict[str, Any]:
        return {"errors": ErrorItem(many=True)}  # a serializer has an attribute of this name


class TooLarge(exceptions.APIException):
    status_code = 413
    default_code = "too_large"


class RowErrors(Exception):
    """Errors whose fields are already named."""

    def __init__(self, errors: Iterable[Error], status: int = 400) -> None:
        self.errors, self.status = list(islice(errors, MOST_ERRORS)), status


def error(field: str | None, code: str, message: str) -> Error:
    return {"field": field or None, "code": code, "message": message}


def handle(raised: Exception, context: Any) -> Response | None:
    from rest_framework.views import exception_handler  # that module reads the settings that name this one

    status, errors = _translate(raised)
    if errors:
        return Response({"errors": errors[:MOST_ERRORS]}, status)
    response = exception_handler(raised, context)
    if response is not None:
        details = response.data if isinstance(raised, exceptions.ValidationError) else response.data["detail"]
        response.data = {"errors": list(islice(_flatten(details, ""), MOST_ERRORS))}
    return response


def _translate(raised: Exception) -> tuple[int, list[Error]]:
    if isinstance(raised, RowErrors):
        return raised.status, raised.errors
    if isinstance(raised, InvalidInput):
        return 400, [error(raised.field, "invalid", raised.reason)]
    if isinstance(raised, InvalidRecord):
        problems = raised.problems.items()
        return 400, [error(name.replace("__all__", ""), "invalid", text) for name, texts in problems for text in texts]
    if isinstance(raised, BadRows):
        return 400, [_in_file(problem) for problem in raised.problems[:MOST_ERRORS]]
    if isinstance(raised, UnreadableFile):
        return 400, errors_of(Outcome.of_refusal(raised, ""))
    if isinstance(raised, Refusal):
        status = (
            403 if isinstance(raised, NotAllowed | FourEyes) else 412 if isinstance(raised, ChangedMeanwhile) else 409
        )
        return status, [error(_BLAMES.get(type(raised)), _code(type(raised).__name__), str(raised))]
    return 400, [error(None, "invalid", "The request is malformed.")] if isinstance(raised, SuspiciousOperation) else []


def errors_of(outcome: Outcome) -> list[Error]:
    """Why a file was refused, as a request that had waited for it would have been told."""
    if outcome.problems or not outcome.refusal:
        return [_in_file(problem) for problem in outcome.problems[:MOST_ERRORS]]
    blames = {refusal.__name__: field for refusal, field in _BLAMES.items()}
    field = (outcome.option or "file") if outcome.is_unreadable else blames.get(outcome.refusal_name)
    return [error(field, _code(outcome.refusal_name), outcome.refusal)]


def _in_file(problem: Problem) -> Error:
    return error("file", "invalid", str(problem))


def _code(class_name: str) -> str:
    return re.sub(r"(?<!^)(?=[A-Z])", "_", class_name).lower()


def _flatten(details: Any, path: str) -> Iterator[Error]:
    if isinstance(details, dict):
        for key, inner in details.items():
            step = "" if key == "non_field_errors" else f"[{key}]" if isinstance(key, int) else f".{key}"
            yield from _flatten(inner, path + step)
    elif isinstance(details, list):
        for place, inner in enumerate(details):
            yield from _flatten(inner, path if isinstance(inner, str) else f"{path}[{place}]")
    else:
        yield error(path.lstrip("."), getattr(details, "code", None) or "invalid", str(details))


@csrf_exempt
def no_such_route(request: HttpRequest, rest: str) -> JsonResponse:
    message = "There is no such address. Each ends in a slash, and /api/v1/docs/ lists them."
    return JsonResponse({"errors": [error(None, "not_found", message)]}, status=404)
