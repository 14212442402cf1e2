from decimal import Decimal

import pytest

from contracts.models import Import, Settlement, Upload
from events.imports import KINDS
from events.services.imports import GivenFile, preview_import
from tests.support.desk import day
from tests.support.reading import page_text


def test_the_user_settles_what_is_ambiguous_sees_the_preview_and_imports(browser, upload):
    url = upload("settlements", "contract;expiry;Prezzo\nKN6;Jun15;7,051")
    assert "No column was found for settlement_price" in page_text(browser.get(url))
    url += "&heading=Prezzo&column=settlement_price"
    assert "The file has a decimal comma: 7,051 is 7 and a fraction" in page_text(browser.get(url))
    url += "&decimal=comma"
    preview = browser.get(url)
    assert "KN6 19 Jun 2015: price 7.051, open interest unknown" in page_text(preview)
    assert not Settlement.objects.exists()

    assert "no longer do what the preview showed" in page_text(browser.post(url, {"outline": "another"}))
    browser.post(url, {"outline": preview.context["outline"]})
    assert (Settlement.objects.get().price, Upload.objects.count()) == (Decimal("7.051"), 0)


def test_a_changed_setting_gives_a_new_preview_and_no_import(browser, upload):
    url = upload("settlements", "contract;expiry;settle;Note\nKN6;Jun15;7,05;x")
    preview = browser.get(url)
    assert "Import for 14 Apr 2015" in page_text(preview)
    assert "Not read" in page_text(preview)
    form = {"kind": "settlements", "day": "2015-04-13", "heading": "Note", "column": ""}
    url = browser.post(url, {**form, "outline": preview.context["outline"]})["Location"]
    preview = browser.get(url)
    assert "Import for 13 Apr 2015" in page_text(preview)
    browser.post(url, {**form, "outline": preview.context["outline"], "again": ""})
    assert not Settlement.objects.exists()
    browser.post(url, {**form, "outline": preview.context["outline"]})
    assert Settlement.objects.get().day == day("2015-04-13")


def test_errors_are_shown_and_can_be_downloaded(browser, upload):
    url = upload("settlements", "contract;expiry;settle\nKN6;Jun15;=1+1")
    assert "2 settle =1+1 This is not a number" in page_text(browser.get(url))
    assert b"2,settle,'=1+1," in browser.get(url + "&errors=1").content


@pytest.mark.parametrize("kind", KINDS)
def test_a_template_is_a_header_that_the_reader_knows(desk, browser, upload, kind):
    for form in ("csv", "xlsx"):
        content = browser.get(f"/admin/contracts/import/template/{kind}.{form}").content
        with pytest.raises(Exception, match="no rows of data below the header in row 1"):
            preview_import(file=GivenFile(kind, "template", content), **desk.acting())


def test_the_admin_skips_unknown_shares_and_says_so_before_and_after(browser, upload):
    url = upload("closes", "isin,close\nFR0000120685,7.41\nFR0000133308,14.2", skip_unknown="on")
    remark, preview = "Skipped 1 row of an unknown share: FR0000133308.", browser.get(url)
    assert remark in page_text(preview)
    done = browser.post(url, {"outline": preview.context["outline"]}, follow=True)
    assert f"1 added, 0 changed, 0 left as they were, 1 skipped. {remark}" in page_text(done)


def test_the_admin_takes_the_isin_of_one_shares_history(browser, upload):
    url = upload("closes", "date,close\n2015-04-14,7.41", isin="FR0000120685")
    assert "Natixis SA, 14 Apr 2015: EUR 7.41" in page_text(browser.get(url))


def test_an_import_names_who_made_it_without_a_link_that_an_analyst_may_not_follow(desk, browser, upload):
    url = upload("closes", "isin,close\nFR0000120685,7.41")
    browser.post(url, {"outline": browser.get(url).context["outline"]})
    page = browser.get(f"/admin/contracts/import/{Import.objects.get().pk}/change/")
    assert f"Imported by {desk.analyst}" in page_text(page)
    assert "/admin/contracts/user/" not in page.text
