"""`make test-pdfa`: every kind of PDF is made through the services, and veraPDF validates them in one call."""

import json
import subprocess
from contextlib import contextmanager
from itertools import product

import pytest
from django.db import transaction
from django.utils import translation
from weasyprint import HTML

from contracts.models import Operator
from contracts.services.positions import Holding, record_positions
from notices.models import Notice
from notices.rendering.pdf import notice_pdf
from notices.services.changes import correct_adjustment, rule_ordinary, withdraw_event
from notices.services.publishing import render_draft
from tests.notices.rendering.test_letters import NO_FONT
from tests.notices.rendering.test_pdf import final_with_a_chain
from tests.support.desk import day, ordinary, special
from tests.support.logos import LOGOS, as_the_first_release_stored, upload
from tests.support.reading import pdf_pages, pdf_text

LANGUAGES, STYLES = ("en", "de"), ("euronext", "eurex")


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


class Shelf:
    """Writes the PDFs into a folder, under names that say what they are."""

    def __init__(self, desk, folder):
        self.desk, self.folder, self.seen = desk, folder, set()

    def keep(self, name, content):
        with (self.folder / f"{name}.pdf").open("xb") as file:
            file.write(content)
        return content

    def issue(self, name, notice):
        """Its draft, and what is published."""
        desk = self.desk
        notice = desk.submit(notice) if notice.state == "draft" else notice
        content = notice.current.content
        self.seen.add((notice.kind, content["language"], content["style"]))
        name = f"{name}-{notice.kind}-{content['language']}-{content['style']}"
        render_draft(notice=notice, now=desk.now)
        self.keep(f"{name}-draft", notice.current.draft_pdf.content)
        notice = desk.issue(notice)
        self.keep(name, notice.documents.get(kind="pdf").content)
        return notice

    def statements(self, name, user, notice):
        for language in LANGUAGES:
            response = self.desk.browser(user).get(
                f"/notices/{notice.pk}/statement/pdf/?price=7", headers={"Accept-Language": language}
            )
            assert (response.status_code, response["Content-Language"]) == (200, language)
            self.keep(f"statement-{name}-{language}", response.content)
        translation.deactivate()
        return response.content

    def hold(self, user, series, on):
        holdings = {(one.pk, account): Holding(3, 1) for one in series for account in ("house", "client")}
        where = {"member": user.member, "contract": series[0].contract, "day": day(on)}
        record_positions(**where, holdings=holdings, **self.desk.acting())


def every_kind(shelf, language, style):
    desk = shelf.desk
    desk.save(desk.markets["PAR"], by=desk.administrator, language=language, style=style)
    event, user, name = desk.enter_case("natixis-paris"), desk.member_user("A"), f"of-{language}-{style}"
    for code in ("KN1-1", "KN6-1"):
        shelf.hold(user, [desk.series[code]], "2015-04-14")
    shelf.statements(f"estimate-{name}", user, shelf.issue("cash", desk.notice(event, "first")))
    with undone():
        rule_ordinary(market_event=event, reason="Usual.", **desk.acting())
        shelf.issue("cash", desk.notice(event, "no_adjustment"))
    desk.change(event, terms=[ordinary("0.20"), special("0.15")])
    shelf.issue("cash", desk.notice(event, "update"))
    desk.after_the_close(event)
    for code in ("KN1-1", "KN6-1"):
        shelf.hold(user, [desk.series[code]], "2015-05-21")
    final = shelf.issue("cash", desk.run_evening(event))
    shelf.statements(f"final-{name}", user, final)
    desk.cum_price(event, "7.30")
    correction = shelf.issue("cash", correct_adjustment(market_event=event, reason="A wrong close.", **desk.acting()))
    shelf.statements(f"correction-{name}", user, correction)
    shelf.statements(f"superseded-{name}", user, final)
    withdraw_event(event=event.event, reason="Stopped.", **desk.acting())
    shelf.statements(f"cancellation-{name}", user, shelf.issue("cash", desk.notice(event, "cancellation")))


def long_ones(shelf):
    desk, user = shelf.desk, shelf.desk.member_user("A")
    event = desk.enter_case("natixis-paris")
    desk.announce(event)
    final = shelf.issue("long", final_with_a_chain(desk, event, 500))
    assert len(pdf_pages(final.documents.get(kind="pdf").content)) > 4
    shelf.statements("without-positions", user, final)
    shelf.hold(user, list(desk.series["KN1-1"].contract.series.all()), "2015-05-21")
    assert len(pdf_pages(shelf.statements("long", user, final))) > 4


def odd_letters(shelf):
    desk, user = shelf.desk, shelf.desk.member_user("A")
    event = desk.enter_case("natixis-paris")
    desk.save(event.event.company, name="Łódź ΟΤΕ България e\u0301 Soft\u00adware\u200d SA")
    first = shelf.issue("letters", desk.notice(event, "first"))
    # Whether these have a font depends on the machine. The PDF must be valid either way.
    desk.save(user.member, by=desk.administrator, name=f"中信 ☃ 😀 בנק بنك ไทย \ufeff\ue000 {NO_FONT}")
    assert "U+FDD0" in pdf_text(shelf.statements("letters", user, first))


def logos(shelf):
    desk = shelf.desk
    first = desk.submit(desk.notice(desk.enter_case("natixis-paris"), "first"))

    def keep(name):
        assert b"/Subtype /Image" in shelf.keep(f"logo-{name}", notice_pdf(first, b"series", desk.now))

    for name, content in LOGOS.items():
        assert upload(desk, name, content).status_code == 302
        keep(name)
        for how, stored in (("earlier", as_the_first_release_stored(content)), ("raw", content)):
            desk.save(Operator.objects.get(), by=desk.administrator, logo=stored)
            keep(f"{how}-{name}")


def controls(shelf):
    """What veraPDF must refuse, or its verdict on the others would mean nothing."""
    (shelf.folder / "logo.png").write_bytes(LOGOS["alpha.png"])
    for name, html in (("interpolated", '<img src="logo.png">'), ("box", f"<p>a{NO_FONT}</p>")):
        shelf.keep(f"control-{name}", HTML(string=html, base_url=f"{shelf.folder}/").write_pdf(pdf_variant="pdf/a-3b"))


def broken_rules(files):
    done = subprocess.run(["verapdf", "--flavour", "3b", "--format", "json", *files], capture_output=True, text=True)
    assert done.stdout, done.stderr
    found = {}
    for job in json.loads(done.stdout)["report"]["jobs"]:
        (result,) = job["validationResult"]
        rules = {f"{rule['clause']}-{rule['testNumber']}" for rule in result["details"]["ruleSummaries"]}
        assert result["compliant"] == (not rules)
        found[job["itemDetails"]["name"].rpartition("/")[2]] = rules
    return found


@pytest.mark.system
def test_every_kind_of_notice_and_statement_is_valid_pdf_a_3b(desk, tmp_path):
    shelf = Shelf(desk, tmp_path)
    upload(desk, "alpha.png", LOGOS["alpha.png"])
    for make in (long_ones, odd_letters, logos, controls):
        with undone():
            make(shelf)
    for language, style in product(LANGUAGES, STYLES):
        with undone():
            every_kind(shelf, language, style)
    assert shelf.seen == set(product(Notice.Kind.values, LANGUAGES, STYLES))

    files = sorted(tmp_path.glob("*.pdf"))
    found = broken_rules(files)
    assert sorted(found) == [file.name for file in files]
    assert found.pop("control-interpolated.pdf") == {"6.2.8-3"}
    assert "6.2.11.8-1" in found.pop("control-box.pdf")
    assert {name: rules for name, rules in found.items() if rules} == {}
