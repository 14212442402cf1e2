from pathlib import Path

from playwright.sync_api import expect

from tests.support.reading import csv_rows, pdf_text
from tests.support.servers import wait_until


def download(page, link):
    with page.expect_download() as coming:
        page.get_by_role("link", name=link).click()
    return Path(coming.value.path()).read_bytes()


def test_from_the_missing_cum_price_to_the_members_pdf(log_in):
    # R = (24.60 - 0.40 - 1.20) / (24.60 - 0.40) = 0.95041322, so 24.00 becomes 22.81 and 100 becomes 105.
    analyst = log_in("analyst")
    verlune = analyst.get_by_role("row").filter(has_text="Verlune Optique").first
    expect(verlune).to_contain_text("The cum price is missing")
    verlune.get_by_role("textbox").fill("24.60")
    verlune.get_by_role("button", name="Save the cum price").click()
    expect(verlune).to_contain_text("Review the final notice")

    approver = log_in("approver")
    approver.get_by_role("row").filter(has_text="Verlune Optique").get_by_role(
        "link", name="Review", exact=True
    ).click()
    expect(approver.locator(".key-figures").first).to_contain_text("0.95041322")
    draft = approver.get_by_role("link", name="Draft PDF").get_attribute("href")
    wait_until(lambda: approver.request.get(draft).status == 200, "the draft PDF is rendered")
    assert "DRAFT" in pdf_text(approver.request.get(draft).body())
    approver.get_by_role("button", name="Approve revision 1").click()
    expect(approver.locator(".messagelist")).to_contain_text("is approved")

    analyst.goto("/admin/contracts/series/?q=VO1")
    expect(analyst.get_by_role("row").filter(has_text="22.81").first).to_contain_text("105")

    member = log_in("member")
    final = member.get_by_role("row").filter(has_text="Verlune Optique").filter(has_text="Final notice").first
    wait_until(lambda: member.reload() and final.count(), "the notice is published")
    final.get_by_role("link", name="Final notice").click()
    text = pdf_text(download(member, "Download the PDF"))
    for figures in ("EUR 24.60", "R is 0.95041322", "24.00 → 22.81", "VO1 Option 100 105", "Specimen"):
        assert figures in text
    assert "DRAFT" not in text
    rows = csv_rows(download(member, "Series as CSV"))
    assert {(row["new_strike"], row["new_lot_size"]) for row in rows if row["old_strike"] == "24.00"} == {
        ("22.81", "105")
    }


def test_an_analyst_sets_up_a_company_and_its_event_with_nothing_but_the_browser(log_in):
    page = log_in("analyst")
    page.goto("/admin/contracts/company/add/")
    page.get_by_label("Name").fill("Bayer AG")
    page.get_by_label("ISIN").fill("DE000BAY0017")
    page.select_option("#id_listings-0-market", label="Frankfurt (Eurex-Regeln)")
    page.select_option("#id_listings-0-exchange", "XETR")
    page.fill("#id_contracts-0-code", "bay")
    page.select_option("#id_contracts-0-market", label="Frankfurt (Eurex-Regeln)")
    page.select_option("#id_contracts-0-kind", "option")
    page.get_by_role("button", name="Save", exact=True).click()

    page.get_by_label("Expiries", exact=True).fill("2018-09-21 2018-12-21")
    page.get_by_label("Strikes", exact=True).fill("48, 100")
    page.get_by_role("button", name="List the series").click()
    expect(page.locator(".messagelist")).to_contain_text("Listed 8 series: 8 of BAY")

    page.goto("/admin/events/event/add/")
    page.get_by_label("Company", exact=True).select_option(label="Bayer AG")
    page.get_by_label("Announced by the company on").fill("2018-06-03")
    page.get_by_label("Ex date").fill("2018-06-06")
    page.get_by_label("Kind").first.select_option("rights_issue")
    for label, value in (("New shares", "2"), ("For shares held", "23"), ("Subscription price", "81.00")):
        page.get_by_role("textbox", name=label).fill(value)
    expect(page.locator("[data-read-back]")).to_contain_text("2 new for every 23 held, at EUR 81.00")
    page.get_by_role("button", name="Save the event").click()
    page.get_by_role("button", name="Submit for approval").click()
    page.get_by_role("textbox", name="Cum price").fill("101.10")
    page.get_by_role("button", name="Save the cum price").click()

    approver = log_in("approver")
    approver.goto(page.get_by_role("link", name="First notice", exact=True).get_attribute("href"))
    wait_until(
        lambda: approver.reload() and approver.get_by_text("Approve revision 2").count(), "the price is in the notice"
    )
    approver.get_by_role("checkbox", name="has begun or passed").check()
    approver.get_by_role("button", name="Approve revision 2").click()

    page.get_by_role("link", name="Review the final notice").click()
    expect(page.locator("#lines")).to_contain_text("48.00 → 47.24")  # as Eurex published
    expect(page.locator("#lines")).to_contain_text("100.0000 → 101.6162")
