from playwright.sync_api import expect


def test_an_evening_of_two_events_takes_the_analyst_no_click_and_the_approver_three(log_in):
    analyst, approver = log_in("analyst"), log_in("approver")

    expect(analyst.get_by_role("textbox", name="Cum price")).to_be_focused()
    analyst.keyboard.type("24.60\n")

    review = approver.get_by_role("link", name="Review", exact=True)
    expect(review).to_have_count(2)  # without a reload by hand
    review.first.click()
    approver.get_by_role("button", name="Approve revision 1").click()
    expect(approver.locator(".messagelist")).to_contain_text("Below is the next one that waits for you")
    approver.get_by_role("button", name="Approve revision 1").click()

    expect(approver.get_by_text("Nothing waits for you")).to_be_visible()
    expect(analyst.get_by_text("No event is left for tonight")).to_be_visible()
