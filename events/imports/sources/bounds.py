"""The operator's settings, held against a source when it is saved and again at every look."""

import base64
import binascii
import hashlib
import re
from pathlib import Path

from django.conf import settings

from contracts.errors import InvalidRecord
from contracts.models import Source

SSH_PORT = 22
_FINGERPRINT = re.compile(r"(?<!\S)SHA256:[A-Za-z0-9+/]{43}(?=[=\s]|$)")
_PUBLIC_KEY = re.compile(r"(?<!\S)(ssh-ed25519|ssh-rsa|ecdsa-sha2-nistp\d{3})\s+([A-Za-z0-9+/]{40,}=*)")


def local_folder(source: Source) -> Path:
    allowed: list[Path] = settings.SOURCES.folders if settings.SOURCES else []
    if not allowed:
        raise InvalidRecord({"folder": ["No local folder is allowed. The operator sets EXDATE_SOURCE_FOLDERS."]})
    try:
        folder = Path(source.folder).resolve()
    except (OSError, RuntimeError, ValueError):
        raise InvalidRecord({"folder": ["This is not the path of a folder."]}) from None
    if not Path(source.folder).is_absolute() or not any(map(folder.is_relative_to, allowed)):
        raise InvalidRecord({"folder": [f"Give the whole path of a folder within {' or '.join(map(str, allowed))}."]})
    return folder


def secret_file(source: Source) -> Path:
    """Secrets are filed by server, so that none can be sent to a server that it was not meant for."""
    secrets = settings.SOURCES.secrets if settings.SOURCES else None
    if not secrets:
        raise InvalidRecord({"host": ["No SFTP server is allowed. The operator sets EXDATE_SOURCE_SECRETS."]})
    server = source.host.lower() + ("" if source.port == SSH_PORT else f":{source.port}")
    path = secrets / server / source.secret_name
    is_plain = all(re.fullmatch(r"\w[\w.:-]*", part) for part in (server, source.secret_name))
    try:
        if is_plain and path.is_file():
            return path
    except OSError:
        pass
    problem = "The operator keeps no such secret for this server: see EXDATE_SOURCE_SECRETS in the manual."
    raise InvalidRecord({"secret_name": [problem]})


def fingerprint(public_key: bytes) -> str:
    """As OpenSSH prints it."""
    return "SHA256:" + base64.b64encode(hashlib.sha256(public_key).digest()).decode().rstrip("=")


def pinned_key(source: Source) -> tuple[str | None, str]:
    """The kind of the host key, if the source states it, and its fingerprint."""
    keys, prints = _PUBLIC_KEY.findall(source.host_key), _FINGERPRINT.findall(source.host_key)
    try:
        if len(keys) + len(prints) == 1:
            return (keys[0][0], fingerprint(base64.b64decode(keys[0][1]))) if keys else (None, prints[0])
    except binascii.Error:
        pass
    raise InvalidRecord({"host_key": ["Give one public key (ssh-ed25519 AAAA…) or one fingerprint (SHA256:…)."]})
