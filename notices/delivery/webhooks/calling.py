"""One HTTPS request, to a checked address and within a fixed time. No proxy is used and no redirect followed."""

import http.client
import socket
import ssl
import threading
from contextlib import suppress

from . import addresses

SECONDS = 10.0  # for the whole call, however slowly the other side drips


class CallFailed(Exception):
    """The message is for the receiver's log, and quotes nothing that the receiver sent."""


def post(url: str, body: bytes, headers: dict[str, str]) -> int:
    """The reply's status. Its body is never read."""
    call = _Call(url, body, headers)
    call.start()
    call.join(SECONDS)
    if call.is_alive():
        call.give_up()
        raise CallFailed(f"No answer within {SECONDS:g} seconds.")
    if call.status is None:
        raise CallFailed(call.problem)
    return call.status


class _Call(threading.Thread):
    """A socket's timeout covers one read, and a name's lookup has none. So the call runs apart, and is cut off."""

    def __init__(self, url: str, body: bytes, headers: dict[str, str]) -> None:
        super().__init__(daemon=True)
        self.url, self.body, self.headers = url, body, headers
        self.status: int | None = None
        self.problem = "The call broke off."
        self._socket: socket.socket | None = None
        self._is_given_up = False

    def give_up(self) -> None:
        self._is_given_up = True
        if self._socket:
            with suppress(OSError):
                socket.socket.shutdown(self._socket, socket.SHUT_RDWR)

    def run(self) -> None:
        try:
            self.status = self._exchange()
        except addresses.BadAddress as refusal:
            self.problem = str(refusal)
        except socket.gaierror:
            self.problem = "The host name cannot be found."
        except ssl.SSLCertVerificationError as error:
            self.problem = f"The certificate is not trusted: {error.verify_message}"
        except (ssl.SSLError, http.client.HTTPException):
            self.problem = "The answer was not HTTPS, or broke off."
        except OSError as error:
            self.problem = f"The connection failed: {error.strerror or 'timed out'}."
        finally:
            if self._socket:
                self._socket.close()

    def _exchange(self) -> int:
        parts = addresses.split(self.url)
        host, port = str(parts.hostname), parts.port or 443
        # The name is looked up once, and the connection goes to the very address that was checked.
        found = addresses.resolve(host, port)
        addresses.check(found)
        self._socket = _connect(found, port)
        addresses.check([self._socket.getpeername()[0]])
        context = ssl.create_default_context()
        self._socket = secure = context.wrap_socket(self._socket, server_hostname=host, do_handshake_on_connect=False)
        if self._is_given_up:
            raise TimeoutError
        secure.settimeout(SECONDS)
        secure.do_handshake()
        connection = http.client.HTTPSConnection(host, port, context=context)
        connection.sock = secure
        connection.request("POST", (parts.path or "/") + (parts.query and f"?{parts.query}"), self.body, self.headers)
        with connection.getresponse() as response:
            return response.status


def _connect(found: list[str], port: int) -> socket.socket:
    *others, last = found[:3]
    for address in others:
        with suppress(OSError):
            return socket.create_connection((address, port), SECONDS / 4)
    return socket.create_connection((last, port), SECONDS)
