"""Readers of URLs. These hold passwords, so no message quotes them or passes on a library's error."""

import warnings
from collections.abc import Collection
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, parse_qsl, urlencode, urlsplit

import environ

from .variable import BadValue

_ESCAPES = "In a password, write # as %23, / as %2F, ? as %3F, @ as %40, [ as %5B and ] as %5D"
_POSTGRESQL = ("postgresql", "postgres", "psql", "pgsql")
_SMTP = ("smtp", "smtp+tls", "smtps", "smtp+ssl")
_CERTIFICATE_CHECKS = ("required", "optional", "none", "CERT_REQUIRED", "CERT_OPTIONAL", "CERT_NONE")
_TLS_FILES = ("ssl_ca_certs", "ssl_certfile", "ssl_keyfile")


def _split(text: str, schemes: Collection[str], example: str) -> SplitResult:
    try:
        url = urlsplit(text.strip())
        for server in url.netloc.rpartition("@")[2].split(","):  # PostgreSQL takes several
            urlsplit(f"//{server}").port  # noqa: B018
    except ValueError:
        raise BadValue(f"a URL such as {example}. {_ESCAPES}") from None
    if url.scheme not in schemes or "://" not in text:
        raise BadValue(f"a URL such as {example}")
    password_is_cut_short = ":" in url.netloc and "@" in url.path + url.query.partition("=")[0]
    if "#" in text or password_is_cut_short:
        raise BadValue(f"a URL such as {example}. {_ESCAPES}")
    return url


def database(text: str) -> dict[str, Any]:
    example = "postgresql://user:password@host/database"
    if not text.strip().startswith("sqlite://"):
        _split(text, _POSTGRESQL, example)
    try:
        with warnings.catch_warnings(action="error"):
            config: dict[str, Any] = environ.Env.db_url_config(text.strip())
    except (ValueError, Warning):
        raise BadValue(f"a URL such as {example}") from None
    if not config["NAME"] and "service" not in config.get("OPTIONS", {}):
        raise BadValue(f"a URL that names its database, such as {example}")
    return config


def redis(text: str) -> str:
    """The URL for Celery. Left to itself, Celery takes any certificate over TLS."""
    if text.strip().startswith(("sentinel", "redis+sentinel", "rediss+sentinel")):
        raise BadValue("the address of one Redis server, because Sentinel is not supported")
    url = _split(text, ("redis", "rediss", "redis+socket"), "redis://host:6379/0 or rediss://host:6380/0")
    if url.scheme != "redis+socket" and url.path.strip("/") and not url.path.strip("/").isdecimal():
        raise BadValue("a URL that ends with the number of a database, such as redis://host:6379/0")
    if url.scheme != "rediss":
        return text.strip()
    options = {"ssl_cert_reqs": "required", **dict(parse_qsl(url.query))}
    if options["ssl_cert_reqs"] not in _CERTIFICATE_CHECKS:
        raise BadValue("a URL whose ssl_cert_reqs is required, optional or none")
    if missing := [name for name in _TLS_FILES if name in options and not Path(options[name]).is_file()]:
        raise BadValue(f"a URL whose {missing[0]} is a file on this machine")
    options.setdefault("ssl_check_hostname", str(not options["ssl_cert_reqs"].lower().endswith("none")).lower())
    return url._replace(query=urlencode(options, safe="/")).geturl()


def mail_server(text: str) -> dict[str, Any]:
    example = "smtp+tls://user:password@host:587"
    url = _split(text, environ.Env.EMAIL_SCHEMES, example)
    if url.scheme in _SMTP and (not url.hostname or "," in url.netloc.rpartition("@")[2]):
        raise BadValue(f"a URL that names one server, such as {example}")
    config: dict[str, Any] = environ.Env.email_url_config(text.strip())
    if config["EMAIL_PORT"] == 465 and not config.get("EMAIL_USE_SSL"):
        raise BadValue("a URL that begins with smtp+ssl://, because port 465 speaks TLS from the first byte")
    if url.scheme in _SMTP:
        config["EMAIL_BACKEND"] = "config.mail.SmtpBackend"
    return config


def web_address(text: str) -> str:
    url = _split(text, ("https", "http"), "https://notices.example")
    if not url.hostname or url.query or url.username or not text.strip().isprintable() or " " in text.strip():
        raise BadValue("a URL such as https://notices.example")
    return text.strip().rstrip("/")


def issuer(text: str) -> str:
    wanted = BadValue("the provider's issuer with HTTPS, such as https://id.example/realms/desk")
    try:
        address = web_address(text).removesuffix("/.well-known/openid-configuration")
    except BadValue:
        raise wanted from None
    if not address.startswith("https://") and urlsplit(address).hostname not in ("127.0.0.1", "::1", "localhost"):
        raise wanted
    return address
