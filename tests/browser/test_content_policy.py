"""Pages that the other browser tests do not open. All of them fail on a violation: see `log_in`."""

from playwright.sync_api import expect

from tests.support.authenticator import code_for
from tests.support.servers import wait_until


def test_markup_that_got_into_a_page_would_not_run_and_would_fail_the_tests(log_in, violations):
    page = log_in("member")
    markup = '<p id="in" style="color: red" onclick="this.remove()">text</p>'
    page.evaluate("markup => document.body.insertAdjacentHTML('afterbegin', markup)", markup)
    page.locator("#in").click()
    expect(page.locator("#in")).not_to_have_css("color", "rgb(255, 0, 0)")
    wait_until(lambda: page.title() and len(violations) == 4, "the page and the console have each reported both")
    assert {"style-src-attr", "script-src-attr"} <= {violation.split()[0] for violation in violations}
    violations.clear()


def test_the_second_factor_the_admin_and_the_draft_pdf_work_under_the_policy(log_in, password_of):
    page = log_in("administrator")
    page.goto("/accounts/2fa/totp/activate/")
    page.get_by_label("Password").fill(password_of("administrator"))
    page.keyboard.press("Enter")
    expect(page.locator("main img")).not_to_have_js_property("naturalWidth", 0)
    secret = page.get_by_label("Authenticator secret").input_value()

    def activate():  # again, if the code ran out on its way
        page.get_by_label("Authenticator code").fill(code_for(secret))
        with page.expect_navigation():
            page.get_by_role("button", name="Activate").click()
        return "recovery-codes" in page.url

    wait_until(activate, "the code is taken")

    page.goto("/admin/records/")
    lists = set(page.locator("main a[href^='/admin/']").evaluate_all("links => links.map(link => link.pathname)"))
    assert len(lists) > 10
    forms = ["user/add", "user/1/change", "user/1/password", "operator/1/change", "market/1/change", "member/1/change"]
    for path in (*lists, *(f"/admin/contracts/{form}/" for form in forms)):
        assert page.goto(path).ok, path

    page = log_in("approver")
    page.get_by_role("link", name="Review the final notice").first.click()
    draft = page.get_by_role("link", name="Draft PDF")
    wait_until(lambda: page.request.get(draft.get_attribute("href")).status == 200, "the draft PDF is rendered")
    with page.context.expect_page() as opened:
        draft.click()
    viewer = opened.value
    wait_until(lambda: viewer.wait_for_timeout(50) or len(viewer.frames) > 1, "the browser's viewer shows it")
