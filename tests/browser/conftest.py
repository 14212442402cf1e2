import fcntl
import os
import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support import servers

BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)
REPORT_VIOLATIONS = """document.addEventListener("securitypolicyviolation",
    (event) => reportViolation(`${event.effectiveDirective} ${event.blockedURI} on ${event.documentURI}`))"""
expect.set_options(timeout=60_000)


@pytest.fixture(scope="session")
def demo_dir(tmp_path_factory):
    """Loaded once, as `make run` does it, and copied for each test."""
    own = tmp_path_factory.getbasetemp()
    run = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own
    with (run / "demo.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (run / "demo").exists():
            done = servers.manage(own / "loading", "demo")
            assert (done.returncode, done.stderr) == (0, "")
            (own / "loading").rename(run / "demo")
    return run / "demo"


@pytest.fixture
def site(demo_dir, tmp_path):
    with servers.exdate(shutil.copytree(demo_dir, tmp_path / "data")) as running:
        yield running
    assert "Traceback" not in running.log.read_text()


@pytest.fixture
def password_of(site):
    return lambda role: re.search(rf"^  {role} +(\S+)", site.log.read_text(), re.M)[1]


@pytest.fixture
def violations():
    """Of the content security policy, in any tab."""
    found = []
    yield found
    assert found == []


@pytest.fixture
def log_in(site, password_of, violations):
    """Gives a page on which a role has logged in with the password that the server printed."""
    program = next(filter(None, map(shutil.which, [os.environ.get("CHROMIUM", "chromium"), *BROWSERS])), None)
    assert program, "Chromium is not installed. `make test-all` installs it, or set CHROMIUM to its path."
    errors = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)

        def note(message):
            if message.type == "error":
                (violations if "Content Security Policy" in message.text else errors).append(message.text)

        def page_of(role, **options):
            context = browser.new_context(base_url=site.url, **options)
            context.expose_function("reportViolation", lambda text: violations.append(text))
            context.add_init_script(REPORT_VIOLATIONS)
            page = context.new_page()
            page.on("console", note)
            page.on("pageerror", errors.append)
            page.goto("/accounts/login/")
            page.get_by_label("Username").fill(role)
            page.get_by_label("Password", exact=True).fill(password_of(role))
            page.get_by_role("button", name="Log in").click()
            expect(page.get_by_role("button", name="Log out")).to_be_visible()
            return page

        yield page_of
        browser.close()
    assert errors == []
