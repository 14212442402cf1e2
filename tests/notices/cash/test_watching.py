"""Which changes bring the sweep back to an event whose cash was issued years ago."""

from datetime import timedelta

from django.db import transaction

from contracts.models import Company
from contracts.services import audit
from events.models import MarketEvent
from notices.services.cum_close import needing_a_look


def test_only_a_change_to_its_days_its_year_or_itself_does_so(desk, published):
    market_event, now = published.market_event, desk.at("2019-01-07 10:00").now
    own, relative, stranger = (
        market_event.company_key,
        desk.listing(name="Nokia", isin="FI0009000681").company_id,
        desk.listing(name="KPN", isin="NL0000009082").company_id,
    )
    Company.objects.filter(pk__in=(own, relative)).update(family=own)
    # As if the market had rested on the ex date, Friday 22 May, and had opened on the Monday.
    MarketEvent.objects.update(opens_at=market_event.opens_at + timedelta(days=3))

    def is_found(subject, company_id):
        with transaction.atomic():
            audit.record(actor=None, now=now, action="changed", subject=subject, summary="", company_id=company_id)
            found = market_event in needing_a_look(now)
            transaction.set_rollback(True)
        return found

    days = [f"settlement:1:2015-05-{day}" for day in (21, 22, 25)]
    for subject in (*days, "dividends:1:2015", f"event:{market_event.event_id}", f"marketevent:{market_event.pk}"):
        assert [is_found(subject, key) for key in (own, relative, stranger)] == [True, True, False], subject
    for subject in ("settlement:1:2015-05-26", "dividends:1:2016", "event:0"):
        assert not is_found(subject, own), subject


def test_a_change_leaves_an_event_alone_while_its_figures_are_being_published(desk, final):
    approved, market_event = desk.approve(final), final.market_event
    assert market_event not in needing_a_look(desk.now, [market_event.company_key])
    assert market_event in needing_a_look(desk.now)  # in case publishing is stuck
    desk.publish(approved)
    assert market_event in needing_a_look(desk.now, [market_event.company_key])
