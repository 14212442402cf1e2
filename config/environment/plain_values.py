"""Readers of switches, numbers, paths and lists. URLs are read in `addresses`."""

import logging
import os
import re
from collections.abc import Callable
from email.errors import HeaderParseError
from email.headerregistry import Address
from email.utils import parseaddr
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from zoneinfo import ZoneInfo

from contracts.reference.roles import DESK_ROLES

from .variable import BadValue

_YES, _NO = ("true", "on", "yes", "y", "ok", "1"), ("false", "off", "no", "n", "0")
_PERIODS = ("s", "sec", "second", "m", "min", "minute", "h", "hr", "hour", "d", "day")
_HOST = re.compile(r"\*|\.?[a-z0-9_-]+(\.[a-z0-9_-]+)*\.?|\[[0-9a-f:.]+\]", re.IGNORECASE)


def switch(text: str) -> bool:
    word = text.strip().lower()
    if word not in _YES + _NO:
        raise BadValue("true or false")
    return word in _YES


def whole_number(what: str, least: int, most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not re.fullmatch("[0-9]{1,9}", text.strip()) or not least <= int(text) <= most:
            raise BadValue(f"{what} from {least} to {most}")
        return int(text)

    return read


def rate(text: str) -> str:
    found = re.fullmatch(r"([0-9]{1,12}) */ *([a-z]+)", text.strip().lower())
    if not found or int(found[1]) == 0 or not {found[2], found[2].removesuffix("s")} & set(_PERIODS):
        raise BadValue("a number of requests per second, minute, hour or day, such as 600/minute")
    return f"{int(found[1])}/{found[2]}"


def time_zone(text: str) -> str:
    try:
        return ZoneInfo(text.strip()).key
    except (KeyError, ValueError, OSError):
        raise BadValue("a time zone such as Europe/Paris") from None


def log_level(text: str) -> str:
    if (level := text.strip().upper()) not in logging.getLevelNamesMapping():
        raise BadValue("DEBUG, INFO, WARNING or ERROR")
    return level


def bearer_token(text: str) -> str:
    if not re.fullmatch(r"[!-~]{16,}", text.strip()):
        raise BadValue("16 or more ASCII characters without a space, such as `openssl rand -hex 32` makes")
    return text.strip()


def host_names(text: str) -> list[str]:
    names = text.replace(",", " ").split()
    if not all(map(_HOST.fullmatch, names)):
        raise BadValue("host names separated by commas, without https:// or a port")
    return names


def networks(text: str) -> list[IPv4Network | IPv6Network]:
    try:
        return [ip_network(part) for part in text.replace(",", " ").split()]
    except ValueError:
        raise BadValue("addresses or networks separated by commas, such as 10.20.0.0/16") from None


def mail_address(text: str) -> str:
    try:
        is_good = text.strip().isprintable() and Address(addr_spec=parseaddr(text)[1]).domain
    except (ValueError, IndexError, HeaderParseError):
        is_good = False
    if not is_good:
        raise BadValue("an e-mail address, such as Notices <notices@exchange.example>")
    return text.strip()


def folder(text: str) -> Path:
    try:
        path = Path(text).expanduser().resolve()
        nearest = next(place for place in (path, *path.parents) if os.path.lexists(place))
    except (OSError, RuntimeError):
        raise BadValue("a folder") from None
    if not nearest.is_dir():
        raise BadValue("a folder")
    return path


def folders(text: str) -> list[Path]:
    paths = [path.strip() for path in text.split(",") if path.strip()]
    if not all(map(os.path.isabs, paths)):
        raise BadValue("whole paths of folders, separated by commas")
    return list(map(folder, paths))


def keys(text: str) -> list[str]:
    found = [key.strip() for key in text.split(",")]
    if any(len(key) < 32 or len(set(key)) < 5 for key in found):
        raise BadValue("keys of 32 or more random characters, separated by commas. `openssl rand -hex 32` makes one")
    return found


def roles_and_groups(text: str) -> list[tuple[str, str]]:
    """Semicolons separate the pairs, because a directory's group names hold commas and equals signs."""
    roles = {role.lower(): role for role in DESK_ROLES}
    pairs = []
    for pair in filter(str.strip, text.split(";")):
        role, _, group = map(str.strip, pair.partition("="))
        runs_on = re.search(rf"[,\s]({'|'.join(roles)})\s*=", group.lower())
        if role.lower() not in roles or not group or runs_on:
            raise BadValue(f"pairs such as Analyst=GROUP; Approver=GROUP, with roles among {', '.join(DESK_ROLES)}")
        pairs.append((roles[role.lower()], group))
    return pairs
