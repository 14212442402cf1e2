"""What every endpoint shares: strict reading of queries and bodies, cursor pages, and its entry in the schema."""

import base64
import binascii
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from functools import cache
from typing import Any

from django.db.models import QuerySet
from django.middleware.http import ConditionalGetMiddleware
from django.utils import timezone, translation
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import exceptions, serializers
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param
from rest_framework.views import APIView

from contracts.models import Member
from contracts.reference.notation import trimmed
from events.calculation.json_shape import Room
from events.calculation.values import load_json, shown

from ..delivery.cursors import cursor_of
from .errors import MOST_ERRORS, Errors, TooLarge

MEGABYTE = 1024 * 1024
LARGEST_KEY = 2**53


class ExactJson(BaseParser):
    """Numbers arrive as the text that was written, never as floats."""

    media_type = "application/json"

    def parse(self, stream: Any, media_type: Any = None, parser_context: Any = None) -> Any:
        return load_json(stream.read(), getattr((parser_context or {}).get("view"), "json_room", None))


class AlwaysJson(DefaultContentNegotiation):
    """A client that asks for a PDF still gets its errors as JSON."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


@extend_schema_field({"type": "string", "format": "decimal", "pattern": r"^-?[0-9]+(\.[0-9]+)?$", "example": "7.25"})
class Figure(serializers.Field):
    """A decimal in a response. With `padded`, it comes from a column that has added zeros."""

    def __init__(self, *, padded: bool = False, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.padded = padded

    def to_representation(self, value: Decimal | str) -> str:
        return f"{trimmed(Decimal(value)) if self.padded else Decimal(value):f}"


def key_field(**kwargs: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=LARGEST_KEY, **kwargs)


class Items(serializers.ListField):
    """A list in a request. Its length is checked first, and the check of its items stops at `MOST_ERRORS` errors."""

    def run_child_validation(self, data: Any) -> list[Any]:
        if self.max_length is not None and len(data) > self.max_length:
            self.fail("max_length", max_length=self.max_length)
        items, errors = [], {}
        for place, item in enumerate(data):
            try:
                items.append(self.child.run_validation(item))
            except serializers.ValidationError as error:
                errors[place] = error.detail
                if len(errors) == MOST_ERRORS:
                    break
        if errors:
            raise serializers.ValidationError(errors)
        return items


class Strict(serializers.Serializer):
    """An unknown name is an error, since a misspelt filter would otherwise give the wrong answer in silence."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := [name for name in data if name not in self.fields]):
            raise serializers.ValidationError(
                {str(unknown[0])[:60]: [f"Unknown. The names are: {', '.join(self.fields)}."]}, "unknown"
            )
        return super().to_internal_value(data)


class PageQuery(Strict):
    cursor = serializers.CharField(required=False, max_length=40, help_text="From the previous page.")
    limit = serializers.IntegerField(default=100, min_value=1, max_value=1000)

    def validate_cursor(self, cursor: str) -> int:
        try:
            key = int(base64.urlsafe_b64decode(cursor + "==").decode().removeprefix("k"))
        except (binascii.Error, ValueError):
            key = -1
        if not 0 <= key <= LARGEST_KEY or cursor_of(key) != cursor:
            raise serializers.ValidationError(f"{shown(cursor)} is not a cursor that this API gave out.")
        return key


@cache
def page_of(item: Any) -> Any:
    fields = {
        "results": item(many=True),
        "next": serializers.URLField(allow_null=True, help_text="Null on the last page."),
    }
    return type(f"{item.__name__}Page", (serializers.Serializer,), fields)


def documented(
    operation: str, summary: str, returns: Any, *, query: Any = None, body: Any = None, more: Iterable[Any] = ()
) -> Any:
    """`returns` is what a 200 holds, or a mapping of statuses."""
    responses = {**(returns if isinstance(returns, dict) else {200: returns}), "default": Errors}
    tag = "desk" if operation.startswith("desk_") else "members"
    parameters = [*([query] if query else []), *more]
    describe = extend_schema(
        operation_id=operation, summary=summary, tags=[tag], parameters=parameters, request=body, responses=responses
    )

    def decorate(handler: Any) -> Any:
        handler.takes_query = query is not None
        return describe(handler)

    return decorate


def checked(serializer: Any, data: Any, **options: Any) -> dict[str, Any]:
    """The data as the serializer validates it. Invalid data is answered with 400."""
    reader = serializer(data=data, **options)
    reader.is_valid(raise_exception=True)
    return dict(reader.validated_data)


class Endpoint(APIView):
    is_for_the_desk = False
    largest_body = MEGABYTE
    json_room = Room()
    parser_classes: list[Any] = [ExactJson]
    content_negotiation_class = AlwaysJson

    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> Any:
        with translation.override("en"):
            response = super().dispatch(request, *args, **kwargs)
            if isinstance(response, Response):
                response.render()
        response["Cache-Control"] = "private, no-cache"
        return ConditionalGetMiddleware(lambda _: response)(request)  # adds an ETag, and answers 304 to it

    def initial(self, request: Any, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        length = str(request.META.get("CONTENT_LENGTH") or 0)
        if not length.isdecimal() or int(length) > self.largest_body:
            raise TooLarge(f"The body may have at most {self.largest_body // MEGABYTE} MB.")
        self._refuse_what_would_be_dropped(request)

    def _refuse_what_would_be_dropped(self, request: Any) -> None:
        handler = getattr(self, "get" if request.method == "HEAD" else request.method.lower(), None)
        for name, values in request.query_params.lists():
            if len(set(values)) > 1:
                raise serializers.ValidationError(
                    {name[:60]: ["Give it once, and ask again for each value."]}, "repeated"
                )
            if not getattr(handler, "takes_query", True) and name != "format":
                raise serializers.ValidationError({name[:60]: ["Unknown. This route takes no query."]}, "unknown")

    def query(self, serializer: Any) -> dict[str, Any]:
        given = self.request.query_params.dict()
        if given.get("format") == "json":  # the only format there is
            del given["format"]
        return checked(serializer, given)

    def page(
        self,
        records: QuerySet[Any],
        wanted: dict[str, Any],
        item: Any,
        order: str = "pk",
        shape: Callable[[list[Any]], Any] = list,
    ) -> Response:
        """Pages follow a unique, unchanging key, so records that arrive meanwhile shift nothing."""
        key, limit = order.lstrip("-"), wanted["limit"]
        if "cursor" in wanted:
            records = records.filter(**{f"{key}__{'lt' if order.startswith('-') else 'gt'}": wanted["cursor"]})
        found = list(records.order_by(order)[: limit + 1])
        following = None
        if len(found) > limit:
            following = replace_query_param(
                self.request.build_absolute_uri(), "cursor", cursor_of(getattr(found[limit - 1], key))
            )
        results = item(shape(found[:limit]), many=True, context=self._serializer_context()).data
        return Response({"results": results, "next": following})

    def feed(self, records: QuerySet[Any], wanted: dict[str, Any], item: Any) -> Response:
        """What follows the cursor in `sequence`, which has no gaps. The answer always has a cursor to keep."""
        after, limit = wanted.get("cursor", 0), wanted["limit"]
        found = list(records.filter(sequence__gt=after).order_by("sequence")[: limit + 1])
        cursor, more = cursor_of(found[:limit][-1].sequence if found else after), len(found) > limit
        following = replace_query_param(self.request.build_absolute_uri(), "cursor", cursor) if more else None
        return self.one({"results": found[:limit], "cursor": cursor, "more": more, "next": following}, item)

    @property
    def firm(self) -> Member:
        """Whatever is private is looked up by the caller's firm, never by a URL."""
        if (member := getattr(self.request.user, "member", None)) is None:
            raise exceptions.PermissionDenied("Only a member firm has statements, cash and positions.")
        assert isinstance(member, Member)
        return member

    def one(self, record: Any, item: Any, status: int = 200) -> Response:
        return Response(item(record, context=self._serializer_context()).data, status)

    def _serializer_context(self) -> dict[str, Any]:
        return {"request": self.request, "now": timezone.now()}


def narrowed(records: QuerySet[Any], wanted: dict[str, Any], **lookups: str) -> QuerySet[Any]:
    """`lookups` gives, for each filter's name, what it is compared with."""
    return records.filter(**{lookup: wanted[name] for name, lookup in lookups.items() if name in wanted})
