"""Which addresses Exdate may call. An address is a user's input, and must not lead into the operator's own network."""

import socket
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from urllib.parse import SplitResult, urlsplit

from django.conf import settings
from django.utils.translation import gettext as _

from contracts.errors import Refusal

_NAT64 = ip_network("64:ff9b::/96")
# Special ranges that some versions of Python count as public.
_SPECIAL = [ip_network(text) for text in ("192.0.0.0/24", "192.88.99.0/24", "64:ff9b:1::/48", "::/96", "fec0::/10")]


class BadAddress(Refusal):
    """Exdate will not call this address."""


def split(url: str) -> SplitResult:
    try:
        parts = urlsplit(url)
        is_whole = parts.scheme == "https" and parts.hostname and parts.port != 0 and parts.hostname.encode("idna")
    except ValueError:
        is_whole = False
    if not is_whole or not (url.isascii() and url.isprintable()) or " " in url or "\\" in url:
        raise BadAddress(_("Give a whole address that starts with https://, in ASCII and without spaces."))
    if "@" in parts.netloc or "#" in url:
        raise BadAddress(_("Leave out any login and any part after #. The signature shows who is calling."))
    return parts


def resolve(host: str, port: int) -> list[str]:
    return list(dict.fromkeys(str(found[4][0]) for found in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)))


def check(addresses: list[str]) -> None:
    if not all(_is_allowed(ip_address(text.partition("%")[0])) for text in addresses):
        raise BadAddress(_("This address is not on the public internet. Only the operator can allow it."))


def _is_allowed(address: IPv4Address | IPv6Address) -> bool:
    if isinstance(address, IPv6Address) and address.ipv4_mapped:
        address = address.ipv4_mapped
    if any(address in network for network in settings.WEBHOOK_NETWORKS):
        return True
    if isinstance(address, IPv6Address) and not all(map(_is_allowed, _tunnelled(address))):
        return False
    return address.is_global and not address.is_multicast and not any(address in network for network in _SPECIAL)


def _tunnelled(address: IPv6Address) -> list[IPv4Address]:
    if address in _NAT64:
        return [IPv4Address(int(address) & 0xFFFFFFFF)]
    return [address.sixtofour] if address.sixtofour else list(address.teredo or ())
