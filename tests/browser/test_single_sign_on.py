import shutil

import pytest
from playwright.sync_api import expect

from tests.support import servers
from tests.support.identity_provider import identity_provider


@pytest.fixture
def provider():
    with identity_provider() as provider:
        yield provider


@pytest.fixture
def site(demo_dir, tmp_path, provider):
    """Its database was made before single sign-on was turned on."""
    with servers.exdate(shutil.copytree(demo_dir, tmp_path / "data"), **provider.environment) as running:
        yield running
    assert "Traceback" not in running.log.read_text()


def test_a_newcomer_signs_on_at_the_provider_under_the_content_policy(log_in, provider):
    provider.person = {"sub": "1", "email": "newcomer@desk.example", "email_verified": True, "groups": ["analysts"]}
    page = log_in("administrator")
    page.get_by_role("button", name="Log out").click()
    page.goto("/admin/records/")
    page.get_by_role("link", name="Log in with Staff ID").click()
    page.get_by_role("button", name="Continue").click()
    expect(page.get_by_role("heading", name="All records")).to_be_visible()
    expect(page.get_by_text("newcomer@desk.example").first).to_be_visible()
