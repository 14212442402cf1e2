"""The product's settings, kept away from any real data. EXDATE_TEST_DATABASE=postgresql picks the other database."""

import atexit
import os
import shutil
import tempfile

for name in [name for name in os.environ if name.startswith("EXDATE_") and name != "EXDATE_TEST_DATABASE"]:
    del os.environ[name]
os.environ.update(EXDATE_DATA_DIR=tempfile.mkdtemp(prefix="exdate-tests-"), REDIS_URL="", DATABASE_URL="")
atexit.register(shutil.rmtree, os.environ["EXDATE_DATA_DIR"], ignore_errors=True)

ON_POSTGRESQL = os.environ.get("EXDATE_TEST_DATABASE") == "postgresql"
if ON_POSTGRESQL:
    # The port is filled in once the tests have started their own server.
    os.environ["DATABASE_URL"] = "postgresql://exdate@127.0.0.1:1/postgres"

from config.environment import single_sign_on  # noqa: E402
from config.settings import *  # noqa: E402, F403
from config.settings import DATA_DIR, DATABASES, INSTALLED_APPS  # noqa: E402

if not ON_POSTGRESQL:
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}  # a file, so that threads can race
DATABASES["default"]["CONN_MAX_AGE"] = 0  # or a live server's threads would keep the test database from being dropped
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
INSTALLED_APPS += single_sign_on.APPS  # for their tables. Single sign-on stays off until a test sets SSO
