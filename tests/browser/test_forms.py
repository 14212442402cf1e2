from playwright.sync_api import expect

CONTRACTS = {"BAY": "option", "BAYE": "option", "BAYF": "future", "B2AY": "dividend_future"}


def test_a_new_company_with_four_contracts_reaches_its_first_notice_in_six_pages(log_in):
    page, pages = log_in("analyst"), []
    page.on("load", lambda: pages.append(page.url))
    page.get_by_role("link", name="Companies").click()
    page.get_by_role("link", name="Add company").click()
    page.get_by_label("Name").fill("Bayer AG")
    page.get_by_label("ISIN").fill("DE000BAY0017")
    page.select_option("#id_listings-0-market", label="Frankfurt (Eurex-Regeln)")
    page.select_option("#id_listings-0-exchange", "XETR")
    for row, (code, kind) in enumerate(CONTRACTS.items()):
        page.fill(f"#id_contracts-{row}-code", code)
        page.select_option(f"#id_contracts-{row}-kind", kind)
    page.select_option("#id_contracts-1-exercise", "european")
    for name in ("2-exercise", "2-strike_decimals", "3-exercise", "3-settlement"):
        expect(page.locator(f"#id_contracts-{name}")).to_be_hidden()
    page.get_by_role("button", name="Save", exact=True).click()

    page.get_by_label("Expiries", exact=True).fill("2018-09-21 2018-12-21")
    page.get_by_label("Strikes", exact=True).fill("92,50 100 110")
    page.get_by_label("Own expiries of B2AY").fill("2018-12-21")
    page.get_by_role("button", name="List the series").click()
    expect(page.locator(".messagelist")).to_contain_text("27 series: 1 of B2AY, 12 of BAY, 12 of BAYE, 2 of BAYF")

    page.get_by_role("link", name="New event").click()
    page.get_by_label("Announced by the company on").fill("2018-06-03")
    page.get_by_label("Ex date", exact=True).fill("2018-06-06")
    page.get_by_label("Kind").first.select_option("special_dividend")
    page.get_by_role("textbox", name="Amount").fill("1,50")
    expect(page.locator("[data-read-back]")).to_contain_text("EUR 1.50")
    page.get_by_role("button", name="Save, and submit").click()
    expect(page.locator(".messagelist")).to_contain_text("is submitted")
    page.wait_for_load_state()
    assert len(pages) <= 7  # six, and the last may reload by itself


def test_back_keeps_what_was_typed_until_the_analyst_logs_out(log_in):
    page = log_in("analyst")
    page.goto("/admin/events/event/add/")
    page.get_by_label("Company", exact=True).select_option(label="Hochtief AG")
    page.get_by_label("Ex date", exact=True).fill("2018-06-06")
    page.get_by_label("Kind").first.select_option("special_dividend")
    page.get_by_role("textbox", name="Amount").fill("1.50")
    page.get_by_text("Source, such as").click()
    page.get_by_label("Source", exact=True).fill("press release")
    page.get_by_role("link", name="Companies").click()
    expect(page.get_by_role("heading", name="Companies")).to_be_visible()
    page.go_back()
    expect(page.get_by_role("textbox", name="Source", exact=True)).to_have_value("press release")
    expect(page.get_by_label("Ex date", exact=True)).to_have_value("2018-06-06")
    expect(page.get_by_role("textbox", name="Amount")).to_have_value("1.50")
    expect(page.locator("[data-read-back]")).to_contain_text("EUR 1.50")

    page.get_by_role("button", name="Log out").click()
    expect(page.get_by_role("button", name="Log in")).to_be_visible()
    page.go_back()
    expect(page.get_by_role("button", name="Log in")).to_be_visible()


def test_a_lists_button_acts_on_the_ticked_rows(log_in):
    page = log_in("analyst")
    page.goto("/admin/contracts/series/?q=HT6")
    page.locator("#action-toggle").check()
    page.get_by_role("button", name="Withdraw as listed by mistake").click()
    expect(page.locator(".messagelist")).to_contain_text("Withdrew 2 series")


def test_news_does_not_cancel_a_click_whose_answer_is_on_its_way(log_in):
    page, pulses, answers = log_in("analyst"), [], []
    page.route("**/admin/pulse/", lambda route: pulses.append(route))
    page.route("**/admin/records/", lambda route: answers.append(route))
    with page.expect_request("**/admin/pulse/"):
        page.goto("/admin/")
    with page.expect_request("**/admin/records/"):
        page.get_by_role("link", name="All records").evaluate("link => { setTimeout(() => link.click()) }")
    with page.expect_request("**/admin/pulse/"):
        pulses[0].fulfill(json={"last": -1})
    answers[0].continue_()
    expect(page.get_by_role("heading", name="All records")).to_be_visible()
