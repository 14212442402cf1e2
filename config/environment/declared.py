"""Every variable, with its type, default and meaning. The manual's table of settings gives the same rows."""

from pathlib import Path
from typing import Any

from . import addresses
from . import plain_values as plain
from .variable import Variable

_seconds = plain.whole_number("a whole number of seconds", 1, 1_000_000)
_minutes = plain.whole_number("a whole number of minutes", 0, 1_000_000)

DATA_DIR = Variable[Path | None](
    "EXDATE_DATA_DIR",
    plain.folder,
    None,
    "Holds the SQLite file, the generated secret key and the demo's passwords",
    "`data/` in a checkout, else `exdate/` in `XDG_DATA_HOME` or `~/.local/share`",
)
PORT = Variable("PORT", plain.whole_number("a port", 0, 65535), 8000, "The port of `serve`")
DATABASE = Variable[dict[str, Any] | None](
    "DATABASE_URL", addresses.database, None, "PostgreSQL instead", "SQLite", is_secret=True
)
REDIS = Variable(
    "REDIS_URL",
    addresses.redis,
    "",
    "Leave the tasks to [workers and beat](operations.md#processes). `rediss://` checks the server's certificate and "
    "name: add `?ssl_ca_certs=FILE` for your own authority, or `?ssl_cert_reqs=none` for no check. Sentinel is refused",
    "none",
    is_secret=True,
)
PRODUCTION = Variable[bool | None](
    "EXDATE_PRODUCTION",
    plain.switch,
    None,
    "`true` or `false`. See [Security](operations.md#security)",
    "on if `DATABASE_URL` and `REDIS_URL` are both set",
)
SECRET_KEY = Variable(
    "EXDATE_SECRET_KEY",
    str,
    "",
    "50 or more random characters, the same on every machine: `openssl rand -hex 32`",
    "generated and kept; required in production",
    is_secret=True,
)
SECOND_FACTOR_KEYS = Variable[list[str]](
    "EXDATE_SECOND_FACTOR_KEYS",
    plain.keys,
    [],
    "Keys of 32 or more random characters, separated by commas. The first encrypts second factors, and all decrypt. "
    "See [The key](logins.md#the-key)",
    "the secret key",
    is_secret=True,
)
SSO_ISSUER = Variable(
    "EXDATE_SSO_ISSUER",
    addresses.issuer,
    "",
    "The OpenID Connect provider, such as `https://id.example/realms/desk`. "
    "See [Single sign-on](logins.md#single-sign-on)",
    "none",
)
SSO_CLIENT_ID = Variable("EXDATE_SSO_CLIENT_ID", str.strip, "", "Exdate's client ID at the provider", "none")
SSO_CLIENT_SECRET = Variable("EXDATE_SSO_CLIENT_SECRET", str.strip, "", "That client's secret", "none", is_secret=True)
SSO_NAME = Variable("EXDATE_SSO_NAME", str.strip, "", "What the login page calls the provider", "its host name")
SSO_SCOPES = Variable(
    "EXDATE_SSO_SCOPES", str.strip, "email profile", "Asked for beside `openid`. Some providers need `groups` too"
)
SSO_GROUPS_CLAIM = Variable("EXDATE_SSO_GROUPS_CLAIM", str.strip, "groups", "The claim that lists a person's groups")
SSO_ROLES = Variable[list[tuple[str, str]]](
    "EXDATE_SSO_ROLES",
    plain.roles_and_groups,
    [],
    "Which group gives which role: `Analyst=desk-analysts; Approver=desk-approvers`",
    "none",
)
SSO_SECOND_FACTOR = Variable(
    "EXDATE_SSO_SECOND_FACTOR",
    plain.switch,
    False,
    "Whether a second factor that was shown to the provider counts here, also for API tokens",
)
ALLOWED_HOSTS = Variable[list[str]](
    "EXDATE_ALLOWED_HOSTS",
    plain.host_names,
    [],
    "Host names, separated by commas. Production refuses `*`",
    "this machine; required in production",
)
PROXIES = Variable(
    "EXDATE_PROXIES",
    plain.whole_number("a number of proxies", 0, 100),
    0,
    "How many proxies stand in front of Exdate. See [Behind a proxy](operations.md#behind-a-proxy)",
)
MAIL_SERVER = Variable[dict[str, Any] | None](
    "EMAIL_URL",
    addresses.mail_server,
    None,
    "The mail server: `smtp+tls://user:password@host:587` for STARTTLS, or `smtp+ssl://user:password@host:465`. "
    "Without it, mail is written to `mail/` in the data folder; in production it waits in the outbox, and password "
    "resets are not sent. The outbox is under **All records → Mail**",
    "none",
    is_secret=True,
)
MAIL_FROM = Variable(
    "EXDATE_MAIL_FROM",
    plain.mail_address,
    "",
    "The sender of mail",
    "`exdate@localhost`; in production `exdate@` and the first allowed host",
)
BASE_URL = Variable(
    "EXDATE_BASE_URL",
    addresses.web_address,
    "",
    "The address that links in mail begin with",
    "this machine; in production `https://` and the first allowed host",
)
WEBHOOK_NETWORKS = Variable[list[Any]](
    "EXDATE_WEBHOOK_NETWORKS",
    plain.networks,
    [],
    "Private networks that [webhooks](webhooks.md#addresses) may call, such as `10.20.0.0/16`. They are open to every "
    "firm's webhooks",
    "none",
)
API_RATE = Variable(
    "EXDATE_API_RATE",
    plain.rate,
    "600/minute",
    "How many API requests one user may make in a `second`, `minute`, `hour` or `day`",
)
PUBLIC_NOTICES = Variable(
    "EXDATE_PUBLIC_NOTICES",
    plain.switch,
    False,
    "Show published notices, contracts and series without a login. Positions and statements are never public",
)
TIME_ZONE = Variable(
    "EXDATE_TIME_ZONE",
    plain.time_zone,
    "Europe/Paris",
    "The times that the desk sees. Closes follow each exchange's own zone",
    "`Europe/Paris`",
)
SWEEP_SECONDS = Variable(
    "EXDATE_SWEEP_SECONDS", _seconds, 30, "How often due work is looked for. A change to an input is acted on at once"
)
TASK_SECONDS = Variable(
    "EXDATE_TASK_SECONDS",
    _seconds,
    600,
    "A worker interrupts a task after this long, and kills it 30 seconds later. Redis's visibility timeout follows "
    "from it. Set it alike on every machine",
)
LOG_LEVEL = Variable(
    "EXDATE_LOG_LEVEL",
    plain.log_level,
    "",
    "Of the tasks' logs: `DEBUG`, `INFO`, `WARNING` or `ERROR`",
    "`INFO` with `REDIS_URL`, else `WARNING`",
)
METRICS_TOKEN = Variable(
    "EXDATE_METRICS_TOKEN",
    plain.bearer_token,
    "",
    "Opens [`/metrics`](monitoring.md) to whoever sends it as a bearer token: `openssl rand -hex 32`",
    "none",
    is_secret=True,
)
PRICE_MINUTES = Variable("EXDATE_PRICE_MINUTES", _minutes, 30, "This long after the cum close, a missing input is late")
APPROVAL_MINUTES = Variable(
    "EXDATE_APPROVAL_MINUTES", _minutes, 60, "This long after its submission, an unapproved notice is late"
)
SOURCE_FOLDERS = Variable[list[Path]](
    "EXDATE_SOURCE_FOLDERS",
    plain.folders,
    [],
    "The folders within which [sources](sources.md) may read, as whole paths separated by commas",
    "none",
)
SOURCE_SECRETS = Variable[Path | None](
    "EXDATE_SOURCE_SECRETS",
    plain.folder,
    None,
    "Holds a folder for each SFTP server that [sources](sources.md) may reach, with its passwords and private keys",
    "none",
)
SOURCE_QUIET_SECONDS = Variable(
    "EXDATE_SOURCE_QUIET_SECONDS", _seconds, 20, "A source's file is complete once it has not changed for this long"
)

ALL: list[Variable[Any]] = [value for value in globals().values() if isinstance(value, Variable)]
