"""A market's pattern for notice numbers, such as `CA{yy}{mm}{dd}DE{n}` or `{nnn}/{yy}`."""

import re
from datetime import date

from django.core.exceptions import ValidationError

_COUNTER = re.compile(r"\{(n{1,6})\}")
_DATE_PARTS = {"{yyyy}": "%Y", "{yy}": "%y", "{mm}": "%m", "{dd}": "%d"}
NUMBER = re.compile(r"[A-Za-z0-9][A-Za-z0-9/._-]*")


def counter_key(pattern: str, day: date) -> str:
    """The pattern with its date filled in. Each distinct key counts from 1."""
    for placeholder, code in _DATE_PARTS.items():
        pattern = pattern.replace(placeholder, day.strftime(code))
    return pattern


def number_from(key: str, count: int) -> str:
    return _COUNTER.sub(lambda match: str(count).zfill(len(match[1])), key)


def validate_pattern(pattern: str) -> None:
    if len(_COUNTER.findall(pattern)) != 1:
        raise ValidationError("Put the counter in once: {n}, or {nnn} to pad it with zeros.")
    if not NUMBER.fullmatch(number_from(counter_key(pattern, date(2000, 1, 1)), 1)):
        raise ValidationError("Use letters, digits, / . _ - and the parts {yyyy} {yy} {mm} {dd} {n}.")
