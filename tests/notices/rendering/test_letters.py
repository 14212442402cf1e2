import io

import pytest
from pypdf import PdfReader

from contracts.models import Operator
from contracts.services.positions import Holding, record_positions
from notices.models import DraftPdf, Notice
from notices.rendering.letters import missing_letters
from notices.services.approval import Blocked, blockers
from notices.services.publishing import render_draft
from tests.support.desk import day
from tests.support.reading import page_text, pdf_text

# Unicode will never assign this code, so no machine has a font for it.
NO_FONT = "\ufdd0"


def submitted(desk, entered):
    return desk.submit(desk.notice(entered, "first"))


def test_europes_letters_and_invisible_ones_are_not_missing():
    assert missing_letters("Łódź Škoda Ærø İş ΟΤΕ България € <&> e\u0301 a\u00adb\u200d\u00a0\u202f\r\n\t") == set()


def test_a_control_character_would_be_a_box_too():
    assert missing_letters(f"a\x01b{NO_FONT}\U0010fffe") == {"\x01", NO_FONT, "\U0010fffe"}


def test_a_letter_that_no_font_has_blocks_the_approval_until_it_is_replaced(desk, entered):
    desk.save(entered.event.company, name=f"Nat{NO_FONT}xis SA")
    notice = submitted(desk, entered)
    said = "No font has the letter U+FDD0, in the company's name (“Nat[U+FDD0]xis SA”) and also in"
    with pytest.raises(Blocked) as refusal:
        desk.approve(notice)
    assert str(refusal.value).startswith(said)
    assert said in page_text(desk.browser(desk.approver).get(f"/admin/notices/notice/{notice.pk}/change/"))
    desk.advance(entered)
    assert "Replace the letter that no font has" in desk.home()
    render_draft(notice=notice, now=desk.now)
    assert "Nat[U+FDD0]xis SA" in pdf_text(DraftPdf.objects.get().content)

    desk.save(entered.event.company, name="Natixis SA")
    assert desk.waiting(entered) == []
    assert desk.approve(Notice.objects.get(pk=notice.pk)).state == "approved"


@pytest.mark.parametrize(
    ("field", "place"),
    [
        ("name", "the market's name"),
        ("disclaimer", "the disclaimer"),
        ("desk_contact", "the contacts"),
        ("pass_on_request", "the closing lines"),
    ],
)
def test_the_place_in_a_markets_texts_is_named(desk, entered, field, place):
    desk.save(desk.markets["PAR"], by=desk.administrator, **{field: f"Before {NO_FONT} after"})
    (message,) = blockers(submitted(desk, entered))
    assert f"U+FDD0, in {place} (" in message
    assert "Before [U+FDD0] after" in message


def test_each_place_is_named_and_a_long_run_of_letters_is_counted(desk, entered):
    desk.save(Operator(id=1, name="".join(map(chr, range(0xFDD1, 0xFDD9)))), by=desk.administrator)
    desk.change(entered, condition=f"the vote {NO_FONT} passes")
    operator, condition = blockers(submitted(desk, entered))
    assert "the letters U+FDD1, U+FDD2, U+FDD3, U+FDD4, U+FDD5 and 3 more, in the operator's name" in operator
    assert "in the line “Condition” (“The vote [U+FDD0] passes”)" in condition


def test_a_statement_gives_the_code_of_such_a_letter_and_its_csv_is_untouched(desk, published):
    user, series = desk.member_user("A"), desk.series["KN1-1"]
    desk.save(user.member, by=desk.administrator, name=f"Firm {NO_FONT} Ω")
    where = {"member": user.member, "contract": series.contract, "day": day("2015-05-21")}
    record_positions(**where, holdings={(series.pk, "house"): Holding(3, 0)}, **desk.acting())
    browser, address = desk.browser(user), f"/notices/{published.pk}/statement"
    content = browser.get(f"{address}/pdf/").content
    assert pdf_text(content).count("Firm [U+FDD0] Ω") == 2  # the title and the foot
    assert list(PdfReader(io.BytesIO(content)).attachments.values()) == [[browser.get(f"{address}/csv/").content]]
