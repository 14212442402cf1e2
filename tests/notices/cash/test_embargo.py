"""Between approval and publication, members still see the terms that were last published."""

from django.urls import reverse

from notices.services.changes import withdraw_event
from tests.support.reading import page_text


def test_new_terms_wait_for_their_notice(desk, ledger, member, analyst, visit):
    series = desk.series["P24 04"]

    def seen():
        strikes = {
            member.get(f"series/{series.pk}/", as_of="2027-03-16")["strike"],
            member.get("positions/", contract="VO1")["results"][0]["strike"],
            *(row["strike"] for row in member.get("series/", as_of="2027-03-16")["results"] if row["id"] == series.pk),
        }
        for page in (
            visit(reverse("positions")),
            visit(reverse("series", args=[series.pk])),
            visit(reverse("contract", args=[series.contract_id]), on="2027-03-16"),
            visit(reverse("notices"), q="VO1 24"),
        ):
            strikes |= {strike for strike in ("22.81", "22.53") if strike in page_text(page)}
        return strikes

    ledger.hold_both()
    final = desk.approve(ledger.run())
    assert seen() == {"24.00"}
    assert analyst.get(f"series/{series.pk}/", as_of="2027-03-16")["strike"] == "22.81"
    desk.publish(final)
    assert seen() == {"22.81"}

    correction = desk.approve(ledger.draft_correction("20.00"))
    assert seen() == {"22.81"}
    desk.publish(correction)
    assert seen() == {"22.53"}

    withdraw_event(event=ledger.market_event.event, reason="The meeting said no.", **desk.acting())
    cancellation = desk.approve(desk.notice(ledger.market_event, "cancellation"))
    assert seen() == {"22.53"}
    desk.publish(cancellation)
    assert seen() == {"24.00"}


def test_the_non_standard_lots_stay_as_published_until_a_correction_is(desk, ledger, visit):
    ledger.publish()
    desk.at("2027-03-16 10:00")
    before = page_text(visit(reverse("lots")))
    correction = desk.approve(ledger.draft_correction("20.00"))
    assert " 105 " in before
    assert page_text(visit(reverse("lots"))) == before
    desk.publish(correction)
    assert " 107 " in page_text(visit(reverse("lots")))
