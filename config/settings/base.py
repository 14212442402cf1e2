"""The apps, the database, logins, the API, languages and mail."""

from pathlib import Path

from config.data_dir import default_data_dir, make_data_dir
from config.environment import declared, single_sign_on
from config.environment.variable import check_all

check_all(declared.ALL)

BASE_DIR = Path(__file__).resolve().parents[2]
DATA_DIR = declared.DATA_DIR.value or default_data_dir(BASE_DIR).expanduser().resolve()

# On by itself for several machines, which must not each make up a secret key.
_production = declared.PRODUCTION.value
PRODUCTION = bool(declared.DATABASE.value and declared.REDIS.value) if _production is None else _production

DEBUG = False
ALLOWED_HOSTS = declared.ALLOWED_HOSTS.value
if not (ALLOWED_HOSTS or PRODUCTION):
    ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]"]

INSTALLED_APPS = [
    "notices.apps.NoticesConfig",
    "events",
    "contracts",
    "notices.apps.DeskConfig",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "rest_framework",
    "knox",
    "csp",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
]
SSO = single_sign_on.read()
if SSO:
    INSTALLED_APPS += single_sign_on.APPS

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "notices.portal.upgrade.NeedsMigrateMiddleware",
    "notices.demo.refusal.NoDemoMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "config.language.PortalLanguageMiddleware",
    "config.hosts.AllowedHostsMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "notices.accounts.second_factor.SecondFactorMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]

ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "contracts.context_processors.operator",
                "notices.accounts.sso.links.context",
            ]
        },
    }
]

if _database := declared.DATABASE.value:
    DATABASES = {"default": _database}
else:
    make_data_dir(DATA_DIR)
    DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "exdate.sqlite3"}}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # SQLite has no row locks. Taking its one write lock when a transaction begins stands in for them.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
else:
    # A new connection costs more than most tasks do, as PostgreSQL must first load what it knows of each table.
    DATABASES["default"] = {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True, **DATABASES["default"]}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "contracts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "after-login"
LOGOUT_REDIRECT_URL = "home"
ACCOUNT_ADAPTER = "notices.portal.login.AccountAdapter"
ACCOUNT_LOGIN_METHODS = {"username", "email"}
ACCOUNT_SIGNUP_FIELDS = ["username*", "email*", "password1*"]
ACCOUNT_EMAIL_VERIFICATION = "none"  # the desk enters every address
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_SESSION_REMEMBER = False
ACCOUNT_LOGIN_ON_PASSWORD_RESET = False
MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_TOTP_ISSUER = "Exdate"
MFA_TOTP_TOLERANCE = 1  # steps of 30 seconds, either way
MFA_ADAPTER = "notices.accounts.authenticator_app.Adapter"
MFA_FORMS = {"activate_totp": "notices.accounts.authenticator_app.SetUpForm"}
SOCIALACCOUNT_ADAPTER = "notices.accounts.sso.flow.Adapter"
# The cache counts failed logins. In the database, all machines share the counts, and a restart of Redis keeps them.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}
PUBLIC_NOTICES = declared.PUBLIC_NOTICES.value

KNOX_TOKEN_MODEL = "knox.AuthToken"
API_RATE = declared.API_RATE.value
REST_KNOX = {"AUTH_HEADER_PREFIX": "Bearer"}
REST_FRAMEWORK: dict[str, object] = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["notices.api.access.BearerToken"],
    "DEFAULT_PERMISSION_CLASSES": ["notices.api.access.MayCall"],
    "DEFAULT_THROTTLE_CLASSES": ["notices.api.access.PerUser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "notices.api.errors.handle",
    "UNICODE_JSON": False,  # an error may quote text that UTF-8 cannot hold
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Exdate",
    "DESCRIPTION": "Corporate actions on listed equity derivatives. Decimals are strings, and dates are ISO 8601.",
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [],
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},
}

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("de", "Deutsch")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [BASE_DIR / "config" / "locale"]
FORMAT_MODULE_PATH = "config.formats"
TIME_ZONE = declared.TIME_ZONE.value
USE_TZ = True

# Served straight from the apps, so that no step has to collect them first.
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True

_host = ALLOWED_HOSTS[0].lstrip(".") if PRODUCTION and ALLOWED_HOSTS else "localhost"
_own_url = f"https://{_host}" if PRODUCTION else f"http://127.0.0.1:{declared.PORT.value}"
BASE_URL = declared.BASE_URL.value or _own_url
DEFAULT_FROM_EMAIL = declared.MAIL_FROM.value or f"exdate@{_host}"
WEBHOOK_NETWORKS = declared.WEBHOOK_NETWORKS.value
EMAIL_TIMEOUT = 20
if _mail_server := declared.MAIL_SERVER.value:
    vars().update(_mail_server)
elif PRODUCTION:
    EMAIL_BACKEND = "config.mail.NoMailServer"
else:
    EMAIL_BACKEND, EMAIL_FILE_PATH = "django.core.mail.backends.filebased.EmailBackend", DATA_DIR / "mail"
