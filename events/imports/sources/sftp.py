"""A folder on an SFTP server. This needs the extra `sftp`."""

import io
import logging
import socket
import stat
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from posixpath import join

import paramiko

from contracts.models import Source

from .bounds import fingerprint, pinned_key, secret_file
from .place import MOST_ENTRIES, TOO_MANY, Entry, FileUnreadable, Unreachable, is_wanted, shown_name

ANSWER_SECONDS = 10
VISIT_SECONDS = 120
_STEP = 256 * 1024
_FAULTS = (OSError, EOFError, UnicodeError, paramiko.SSHException, paramiko.SFTPError)

# It would log a traceback for each failed connection, which the desk is told of in a sentence.
logging.getLogger("paramiko").setLevel(logging.CRITICAL)


class Server:
    def __init__(self, client: paramiko.SFTPClient, folder: str) -> None:
        self.client, self.folder = client, folder

    def entries(self, pattern: str) -> list[Entry]:
        found = []
        try:
            for count, status in enumerate(self.client.listdir_attr(self.folder)):
                if count == MOST_ENTRIES:
                    raise Unreachable(TOO_MANY)
                if is_wanted(status.filename, pattern) and (entry := _described(status.filename, status)):
                    found.append(entry)
        except (FileNotFoundError, PermissionError) as error:
            raise Unreachable(f"The server's folder {self.folder} cannot be read: {error.strerror}.") from None
        return found

    def read(self, entry: Entry) -> bytes | None:
        path = join(self.folder, entry.name)
        try:
            with self.client.open(path, "rb") as file:
                # In steps, because paramiko copies all that it has read so far with each packet.
                content = b"".join(file.read(_STEP) for _ in range(entry.size // _STEP + 1))
            is_as_listed = _described(entry.name, self.client.lstat(path)) == entry
        except FileNotFoundError:
            return None
        except PermissionError:
            raise FileUnreadable(f"The server does not allow {shown_name(entry.name)} to be read.") from None
        return content if is_as_listed and len(content) == entry.size else None


def _described(name: str, status: paramiko.SFTPAttributes) -> Entry | None:
    if not stat.S_ISREG(status.st_mode or 0):
        return None
    size, time = status.st_size or 0, status.st_mtime or 0
    return Entry(name, size, datetime.fromtimestamp(time, UTC), f"{size}:{time}")


@contextmanager
def visit(source: Source) -> Iterator[Server]:
    """A server that trickles never runs into a timeout, so a timer ends the whole visit."""
    secret, (key_kind, pinned) = _secret(source), pinned_key(source)
    try:
        line = socket.create_connection((source.host, source.port), ANSWER_SECONDS)
    except (OSError, UnicodeError) as error:
        raise Unreachable(f"{source.host} cannot be reached: {_cause(error)}.") from None
    overdue = threading.Event()

    def hang_up() -> None:
        overdue.set()
        with suppress(OSError):
            line.shutdown(socket.SHUT_RDWR)

    timer = threading.Timer(VISIT_SECONDS, hang_up)
    timer.daemon = True
    timer.start()
    try:
        with line, paramiko.Transport(line) as transport:
            _greet(transport, source, key_kind, pinned)
            yield Server(_logged_in(transport, source, secret), source.folder)
    except _FAULTS as error:
        cause = f"it took more than {VISIT_SECONDS} seconds" if overdue.is_set() else _cause(error)
        raise Unreachable(f"The connection to {source.host} broke off: {cause}.") from None
    finally:
        timer.cancel()


def _greet(transport: paramiko.Transport, source: Source, key_kind: str | None, pinned: str) -> None:
    """The host key is checked before anything secret is sent."""
    transport.banner_timeout = transport.auth_timeout = transport.channel_timeout = ANSWER_SECONDS
    if key_kind:
        transport.get_security_options().key_types = (
            ["rsa-sha2-512", "rsa-sha2-256"] if key_kind == "ssh-rsa" else [key_kind]
        )
    transport.start_client(timeout=ANSWER_SECONDS)
    shown = fingerprint(transport.get_remote_server_key().asbytes())
    if shown != pinned:
        raise Unreachable(
            f"{source.host} showed the host key {shown}, which is not the pinned one. Nothing was sent to it. "
            "Ask whoever runs the server whether its key has changed."
        )


def _logged_in(transport: paramiko.Transport, source: Source, secret: str | paramiko.PKey) -> paramiko.SFTPClient:
    try:
        if isinstance(secret, str):
            transport.auth_password(source.username, secret)
        else:
            transport.auth_publickey(source.username, secret)
    except paramiko.AuthenticationException:
        problem = f"{source.host} did not let {source.username} log in with the secret {source.secret_name}."
        raise Unreachable(problem) from None
    channel = transport.open_session(timeout=ANSWER_SECONDS)
    channel.settimeout(ANSWER_SECONDS)
    channel.invoke_subsystem("sftp")
    return paramiko.SFTPClient(channel)


def _secret(source: Source) -> str | paramiko.PKey:
    try:
        text = secret_file(source).read_text(encoding="utf-8")
    except (OSError, UnicodeError):
        raise Unreachable(f"The secret {source.secret_name} cannot be read as text.") from None
    if "PRIVATE KEY" not in text and not text.startswith("PuTTY-User-Key-File"):
        return text.rstrip("\r\n")
    for kind in (paramiko.Ed25519Key, paramiko.ECDSAKey, paramiko.RSAKey):
        with suppress(paramiko.SSHException, ValueError, IndexError):
            return kind.from_private_key(io.StringIO(text))
    raise Unreachable(f"The secret {source.secret_name} must be a private key in OpenSSH's form, with no passphrase.")


def _cause(error: Exception) -> str:
    if isinstance(error, TimeoutError) or str(error) == "No existing session" or "protocol banner" in str(error):
        return "no SFTP server answered in time"
    if isinstance(error, UnicodeError):
        return "a name is not valid UTF-8"
    said = getattr(error, "strerror", None) or str(error) or "the server closed it"
    return shown_name(said).rstrip(":. ")
