"""A small OpenID Connect provider on loopback. It checks the client and PKCE, and signs real ID tokens."""

import base64
import hashlib
import json
import secrets
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa

CLIENT_ID, CLIENT_SECRET = "exdate", "the client's secret"
KEY, OTHER_KEY = (rsa.generate_private_key(65537, 2048) for _ in range(2))
PAGE = "<!doctype html><title>Provider</title><form method=post><button>Continue</button></form>"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        provider, path = self.server, urlsplit(self.path).path
        if path == "/.well-known/openid-configuration":
            endpoints = {
                f"{name}_endpoint": f"{provider.url}/{name}" for name in ("authorization", "token", "userinfo")
            }
            self.send_json(
                {"issuer": provider.url, "jwks_uri": f"{provider.url}/keys", **endpoints, **provider.described}
            )
        elif path == "/keys":
            key = jwt.algorithms.RSAAlgorithm.to_jwk(KEY.public_key(), as_dict=True)
            self.send_json({"keys": [{**key, "kid": "1", "alg": "RS256"}]})
        elif path == "/userinfo" and self.headers["Authorization"] == f"Bearer {provider.access_token}":
            self.send_json({"sub": provider.person["sub"], **provider.userinfo})
        elif path == "/authorization":
            self.send(200, PAGE, {"Content-Type": "text/html"})
        else:
            self.send(204 if path == "/favicon.ico" else 404, "", {})

    def do_POST(self):
        provider, url = self.server, urlsplit(self.path)
        form = dict(parse_qsl(self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()))
        if url.path == "/authorization":
            asked, code = dict(parse_qsl(url.query)), secrets.token_hex()
            provider.codes[code] = provider.asked = asked
            answer = urlencode({"code": code, "state": asked["state"]})
            return self.send(303, "", {"Location": f"{asked['redirect_uri']}?{answer}"})
        asked = provider.codes.pop(form["code"], {})
        challenge = base64.urlsafe_b64encode(hashlib.sha256(form["code_verifier"].encode()).digest()).rstrip(b"=")
        given = (form["client_id"], form["client_secret"], form["redirect_uri"], challenge.decode())
        if given != (CLIENT_ID, CLIENT_SECRET, asked.get("redirect_uri"), asked.get("code_challenge")):
            return self.send_json({"error": "invalid_grant"}, 400)
        now = int(time.time())
        claims = {"iss": provider.url, "aud": CLIENT_ID, "iat": now, "exp": now + 300, "nonce": asked["nonce"]}
        id_token = jwt.encode({**claims, **provider.person}, *provider.signing, headers={"kid": "1"})
        self.send_json({"access_token": provider.access_token, "token_type": "Bearer", "id_token": id_token})

    def send_json(self, body, status=200):
        self.send(status, json.dumps(body), {"Content-Type": "application/json"})

    def send(self, status, body, headers):
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


@contextmanager
def identity_provider():
    """Whoever comes is `person`, whose claims go into the ID token."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as provider:
        provider.url = f"http://127.0.0.1:{provider.server_port}"
        provider.person, provider.userinfo, provider.described, provider.codes = {}, {}, {}, {}
        provider.signing, provider.access_token = (KEY, "RS256"), secrets.token_hex()
        provider.environment = {
            "EXDATE_SSO_ISSUER": provider.url,
            "EXDATE_SSO_CLIENT_ID": CLIENT_ID,
            "EXDATE_SSO_CLIENT_SECRET": CLIENT_SECRET,
            "EXDATE_SSO_NAME": "Staff ID",
            "EXDATE_SSO_ROLES": "Analyst=analysts; approver=cn=approvers,ou=desk",
        }
        threading.Thread(target=provider.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield provider
        finally:
            provider.shutdown()
