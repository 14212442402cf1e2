"""An HTTPS receiver of webhooks on loopback, with a certificate of its own."""

import ssl
import subprocess
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple


class Call(NamedTuple):
    path: str
    headers: dict
    body: bytes


def certificate_in(folder):
    """One file with the key and the certificate, for 127.0.0.1 and receiver.test."""
    file = folder / "receiver.pem"
    make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=receiver.test"
    names = ["-addext", "subjectAltName=DNS:receiver.test,IP:127.0.0.1"]
    made = subprocess.run([*make.split(), *names, "-keyout", "-"], check=True, capture_output=True)
    file.write_bytes(made.stdout)
    return file


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        headers = {name.lower(): value for name, value in self.headers.items()}
        call = Call(self.path, headers, self.rfile.read(int(headers["content-length"])))
        self.server.calls.append(call)
        with suppress(OSError):
            if status := self.server.answer(call, self.wfile):
                self.send_response(status)
                self.send_header("Location", f"{self.server.url}/elsewhere")
                self.end_headers()

    def log_message(self, *_):
        pass


class Receiver(ThreadingHTTPServer):
    """`answer` gives a call's status, or writes the reply itself."""

    def __init__(self, certificate):
        super().__init__(("127.0.0.1", 0), _Handler)
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(certificate)
        self.socket = context.wrap_socket(self.socket, server_side=True, do_handshake_on_connect=False)
        self.certificate, self.url = certificate, f"https://127.0.0.1:{self.server_port}"
        self.calls, self.answer = [], lambda call, reply: 204

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def handle_error(self, *_):
        """A caller that was killed, or that does not trust the certificate."""

    def copies_of(self, delivery):
        return [call for call in self.calls if call.headers["webhook-id"] == delivery.public_id]
