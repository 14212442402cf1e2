"""The secret key, HTTPS, proxies and the content security policy."""

from csp.constants import NONE, SELF
from django.core.checks.security.base import SECRET_KEY_MIN_LENGTH, SECRET_KEY_MIN_UNIQUE_CHARACTERS

from config.data_dir import kept_secret
from config.environment import declared
from config.environment.variable import refuse_to_start

from .base import ALLOWED_HOSTS, DATA_DIR, PRODUCTION, REST_FRAMEWORK

SECRET_KEY = declared.SECRET_KEY.value

_problems = []
if PRODUCTION and (len(SECRET_KEY) < SECRET_KEY_MIN_LENGTH or len(set(SECRET_KEY)) < SECRET_KEY_MIN_UNIQUE_CHARACTERS):
    _problems.append(
        f"Set EXDATE_SECRET_KEY to {SECRET_KEY_MIN_LENGTH} or more random characters, the same on every machine. "
        "`openssl rand -hex 32` makes a key."
    )
# With "*", whoever asks for a password reset could choose the host that its link leads to.
if PRODUCTION and (not ALLOWED_HOSTS or "*" in ALLOWED_HOSTS):
    _problems.append(
        'Set EXDATE_ALLOWED_HOSTS to the host names that users type, separated by commas. "*" is not accepted.'
    )
if _problems:
    refuse_to_start(_problems, " in production")

SECRET_KEY = SECRET_KEY or kept_secret(DATA_DIR / "secret-key")
SECOND_FACTOR_KEYS = declared.SECOND_FACTOR_KEYS.value

SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = PRODUCTION
SECURE_REDIRECT_EXEMPT = [r"^health/$", r"^metrics$"]  # a monitor asks each machine directly
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if PRODUCTION else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = PRODUCTION
CSRF_COOKIE_HTTPONLY = LANGUAGE_COOKIE_HTTPONLY = True
LANGUAGE_COOKIE_SAMESITE = "Lax"

# Each proxy adds the address that it saw to X-Forwarded-For. Whatever stands before those, the client wrote.
PROXIES = ALLAUTH_TRUSTED_PROXY_COUNT = declared.PROXIES.value
REST_FRAMEWORK.update(NUM_PROXIES=PROXIES)
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if PROXIES else None

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [NONE],
        "script-src": [SELF],
        "style-src": [SELF],
        "font-src": [SELF],
        "img-src": [SELF, "data:"],  # the second factor's QR code, and the API reference's icons
        "connect-src": [SELF],
        "form-action": [SELF],
        "base-uri": [NONE],
        "frame-ancestors": [NONE],
    }
}
