import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.test_main_job import download
from tests.support.reading import csv_rows, pdf_text
from tests.support.servers import wait_until

PHONE = {"width": 375, "height": 740}


def open_natixis_final_notice(page):
    page.get_by_role("searchbox").fill("natixis KN8")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Final notice CA150521DE1").click()


@pytest.mark.parametrize("scripts", [True, False], ids=["with JavaScript", "without JavaScript"])
def test_a_member_searches_downloads_reads_the_statement_and_subscribes(log_in, scripts):
    page = log_in("member", java_script_enabled=scripts)
    open_natixis_final_notice(page)
    assert "R is 0.98014" in pdf_text(download(page, "Download the PDF"))
    page.get_by_role("button", name="Acknowledge").click()
    expect(page.get_by_text("Acknowledged by member")).to_be_visible()

    page.get_by_role("link", name="My firm's statement").click()
    rows = csv_rows(download(page, "Statement as CSV"))
    assert {row["equalisation"].lstrip("-") for row in rows if row["old_strike"] == "4.00"} == {"3.20"}  # 40 x 0.08
    assert "Demo Firm Alpha" in pdf_text(download(page, "Statement as PDF"))

    page.get_by_role("link", name="Subscriptions").click()
    page.get_by_label("Company").select_option(label="Nokia")
    page.get_by_role("button", name="Subscribe", exact=True).click()
    expect(page.get_by_role("rowheader", name="Nokia")).to_be_visible()


def test_the_portal_can_be_used_by_keyboard_alone(log_in):
    page = log_in("member")
    for key in ("Tab", "Enter", "Tab"):  # the skip link leads to the search box
        page.keyboard.press(key)
    page.keyboard.type("KN1 6.40\n")
    expect(page.get_by_role("row", name="KN1 19 Jun 2015 Call")).to_contain_text("6.27")


def test_without_a_mail_server_mail_is_kept_in_the_data_folder(site):
    def kept():
        return "".join(path.read_text() for path in site.data_dir.glob("mail/*"))

    wait_until(lambda: "To: member@demo-exchange.example" in kept() and "application/pdf" in kept(), "mail is written")


@pytest.mark.parametrize("locale", ["en-GB", "de-DE"])
def test_no_page_has_a_serious_violation_or_overflows_a_phone(log_in, locale):
    page = log_in("member", viewport=PHONE)
    open_natixis_final_notice(page)
    final = page.url
    page.get_by_role("link", name="KN8").first.click()
    series = page.url
    page.goto("/notices/?q=Norrfeld")
    first = page.get_by_role("link", name="First notice").get_attribute("href")
    own_event = "/calculator/?rulebook=eurex-2025&currency=EUR&price=9&special_dividend-amount=1&series0-lot=100"
    if locale == "de-DE":
        page.get_by_role("button", name="Deutsch").click()

    faults = []
    for path in (
        *(
            "/",
            "/notices/?q=KN1+6.40",
            final,
            f"{final}statement/",
            series,
            first,
            f"{first}try/",
            f"{first}statement/",
        ),
        *("/events/3/", "/contracts/6/", "/lots/", own_event, "/positions/", "/statements/", "/subscriptions/"),
        *("/accounts/", "/accounts/2fa/", "/accounts/password/change/"),
    ):
        assert page.goto(path).ok
        expect(page.locator("html")).to_have_attribute("lang", locale[:2])
        page.evaluate("document.querySelectorAll('details').forEach(one => one.open = true)")
        violations = Axe().run(page).response["violations"]
        faults += [
            (path, violation["id"], violation["nodes"][0]["html"])
            for violation in violations
            if violation["impact"] in ("serious", "critical")
        ]
        if page.evaluate("document.documentElement.scrollWidth") > PHONE["width"]:
            faults.append((path, "wider than a phone"))
    assert faults == []
