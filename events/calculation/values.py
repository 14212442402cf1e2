"""Readers for the values of a request. Each gives a clean value or raises `InvalidInput`."""

import json
import re
from collections.abc import Callable, Collection, Mapping
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from typing import Any, TypeVar

from .errors import InvalidInput
from .json_shape import MOST_KEYS, TOO_DEEP, TOO_MANY_KEYS, Room, check_shape

T = TypeVar("T")

MAX_WHOLE_DIGITS = 15
MAX_DECIMALS = 40
MAX_TEXT = 200

_PLAIN_NUMBER = re.compile(rf"[0-9]{{1,{MAX_WHOLE_DIGITS}}}(\.[0-9]{{1,{MAX_DECIMALS}}})?").fullmatch
_ANY_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?0*([0-9]+))?").fullmatch
_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}").fullmatch


def load_json(source: str | bytes, room: Room | None = None) -> Any:
    """Parse JSON, keeping each number as the text that was written so that no float touches it."""
    keys: set[str] = set()

    def read_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            _refuse_twins(pairs)
        keys.update(found)
        if len(keys) > MOST_KEYS:
            raise InvalidInput("", TOO_MANY_KEYS)
        return found

    try:
        check_shape(source, room or Room())
        return json.loads(source, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=read_object)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InvalidInput("", f"This is not valid JSON: {error.msg} ({place}).") from None
    except UnicodeDecodeError:
        raise InvalidInput("", "This is not valid JSON: save the file as UTF-8.") from None
    except RecursionError:
        raise InvalidInput("", TOO_DEEP) from None


def _refuse_twins(pairs: list[tuple[str, Any]]) -> None:
    seen = set()
    for key, _ in pairs:
        if key in seen:
            raise InvalidInput(_key_name(key), "is given twice in one object. Keep one.")
        seen.add(key)


def _key_name(key: Any) -> str:
    return key if isinstance(key, str) and key.isprintable() and 0 < len(key) <= 60 else shown(key)


def shown(value: Any) -> str:
    """A user's value, short enough to quote in a message."""
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    written = repr(value[:50]) if isinstance(value, str) else json.dumps(value, default=str)
    return written if len(written) <= 40 else written[:39] + "…"


def mapping(value: Any, keys: Collection[str]) -> Mapping[str, Any]:
    if not isinstance(value, dict):
        raise InvalidInput("", f"must be an object, not {shown(value)}.")
    for key in value:
        if key not in keys:
            near = get_close_matches(str(key)[:60], list(keys), n=1)
            advice = f"Did you mean {near[0]}?" if near else f"The keys are {', '.join(sorted(keys))}."
            raise InvalidInput(_key_name(key), f"is not a known key. {advice}")
    return value


def required(source: Mapping[str, Any], key: str, read: Callable[[Any], T]) -> T:
    value = source.get(key)
    if value is None:
        raise InvalidInput(key, "is required.")
    try:
        return read(value)
    except InvalidInput as error:
        raise error.within(key) from None


def optional(source: Mapping[str, Any], key: str, read: Callable[[Any], T]) -> T | None:
    return None if source.get(key) is None else required(source, key, read)


def each(read: Callable[[Any], T]) -> Callable[[Any], tuple[T, ...]]:
    def read_list(value: Any) -> tuple[T, ...]:
        if not isinstance(value, list):
            raise InvalidInput("", f"must be a list, not {shown(value)}.")
        items: list[T] = []
        try:
            for item in value:
                items.append(read(item))
        except InvalidInput as error:
            raise error.within(f"[{len(items)}]") from None
        return tuple(items)

    return read_list


def figure(value: Any) -> Decimal:
    """A decimal that is zero or more."""
    if isinstance(value, str) and _PLAIN_NUMBER(value):
        return Decimal(value)
    if isinstance(value, float):
        raise InvalidInput("", "is a float, which is not exact. Give it as a string.")
    written = str(value).strip() if type(value) in (str, int, Decimal) else ""
    match = _ANY_NUMBER(written) if len(written) <= MAX_TEXT else None
    if not match:
        raise InvalidInput("", f"must be a decimal number such as 7.25, not {shown(value)}.")
    number = Decimal(written) if len(match[1] or "") <= 3 else None
    if number is None or number.adjusted() >= MAX_WHOLE_DIGITS or decimals_of(number) > MAX_DECIMALS:
        limits = f"{MAX_WHOLE_DIGITS} digits before the point and {MAX_DECIMALS} after it"
        raise InvalidInput("", f"is out of range: {shown(value)}. The limit is {limits}.")
    if number < 0:
        raise InvalidInput("", f"must not be negative, but is {shown(value)}.")
    return Decimal(f"{number.copy_abs():f}")


def signed(value: Any) -> Decimal:
    written = str(value).strip() if type(value) in (str, int, Decimal) else ""
    is_negative = written.startswith("-") and _ANY_NUMBER(written)
    size = figure(written[1:] if is_negative else value)
    return size.copy_negate() if is_negative and size else size


def decimals_of(number: Decimal) -> int:
    return max(0, -int(number.as_tuple().exponent))


def positive(value: Any) -> Decimal:
    number = figure(value)
    if not number:
        raise InvalidInput("", "must be more than zero.")
    return number


def count(value: Any) -> int:
    number = figure(value)
    if number != int(number):
        raise InvalidInput("", f"must be a whole number, not {shown(value)}.")
    return int(number)


def flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise InvalidInput("", f"must be true or false, not {shown(value)}.")
    return value


def text(value: Any) -> str:
    written = str(value) if type(value) in (str, int) else ""
    if not written.strip() or len(written) > MAX_TEXT or not written.isprintable():
        raise InvalidInput("", f"must be a line of 1 to {MAX_TEXT} characters, not {shown(value)}.")
    return written


def day(value: Any) -> date:
    try:
        if isinstance(value, str) and _ISO_DATE(value):
            return date.fromisoformat(value)
    except ValueError:
        pass
    raise InvalidInput("", f"must be a date such as 2027-03-19, not {shown(value)}.")


def one_of(choices: Collection[str]) -> Callable[[Any], str]:
    def read_choice(value: Any) -> str:
        if not isinstance(value, str) or value not in choices:
            raise InvalidInput("", f"must be one of {', '.join(choices)}, not {shown(value)}.")
        return value

    return read_choice
