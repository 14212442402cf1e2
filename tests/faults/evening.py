"""The desk's side of a fault test: events to work on, and what must be true when the dust has settled."""

import hashlib
from collections import Counter, defaultdict
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from itertools import count

import requests
from django.db import transaction
from django.utils import timezone
from standardwebhooks import Webhook as Verifier
from stdnum import isin

from contracts.models import AuditEntry, Contract, SeriesTerms
from contracts.queries.deliverables import deliverables_on
from contracts.reference.roles import APPROVER
from contracts.services.positions import Holding, record_positions
from contracts.services.prices import Quote, record_settlements
from events.models import MarketEvent
from notices.models import DraftPdf, Mail, Notice, WebhookDelivery
from notices.services.changes import correct_adjustment, withdraw_event
from notices.services.subscriptions import subscribe
from notices.services.tokens import create_token
from notices.services.webhooks import add_webhook
from notices.verification import findings
from tests.support.cases import load_case
from tests.support.servers import wait_until

CASE = load_case("natixis-paris")
OPTION = CASE["request"]["contracts"][0]
SEQUELS = ("correction", "cancellation")


class Evening:
    """Every event is Natixis's special dividend on another company, so its figures are known beforehand.

    A story changes that: a "correction" starts from a wrong close, a "cancellation" is withdrawn after its final
    notice, and a "basket" is a spin-off of one share for ten.

    What is entered here sends no message to the workers. They have to find it by the sweep.
    """

    def __init__(self, desk):
        self.desk, self._serials, self._first_seen = desk, count(1), {}
        self.stories, self.receiver, self._secrets = {}, None, {}
        self.members = [desk.member_user(code) for code in ("AAA", "BBB")]
        for member in self.members:
            subscribe(market=desk.markets["PAR"], language="en", **desk.acting(member))
        self.approvers = [desk.approver, desk.user("second-approver", APPROVER)]
        self._tokens = [
            create_token(name="test", days=1, can_write=True, **desk.acting(approver)) for approver in self.approvers
        ]

    def listen_at(self, receiver):
        self.receiver = receiver
        for user, system in (*((member, "") for member in self.members), (self.desk.administrator, "clearing")):
            path = f"/{user.username}"
            self._secrets[path] = add_webhook(url=receiver.url + path, system=system, **self.desk.acting(user))

    @property
    def events(self):
        return MarketEvent.objects.all()

    @transaction.atomic
    def event(self, with_future=False, story=None):
        """One that has been announced, and lacks only its cum price."""
        desk, serial = self.desk.at("2015-04-15 10:00"), next(self._serials)
        stem = f"QS{serial:09}"
        listing = desk.listing("PAR", f"Company {serial} SA", stem + isin.calc_check_digit(stem))
        desk.contract(listing, **{**OPTION, "code": f"C{serial}"})
        if with_future:
            held = {"id": "future", "expiry": "2015-06-19", "settlement_price": "7.051", "open_interest": 10}
            desk.contract(listing, f"F{serial}", "future", [held])
        terms = [self._spin_off(serial)] if story == "basket" else CASE["request"]["terms"]
        event = desk.enter(listing, CASE["notice"]["ex_date"], *terms)
        self.stories[event.pk] = story
        if story == "basket":
            desk.new_code(event, f"C{serial}", f"P{serial}")
        if with_future:
            desk.new_code(event, f"F{serial}", f"N{serial}")
        desk.announce(event)
        desk.after_the_close(event)
        desk.settle(event)
        if with_future:
            self._hold_the_future(event)
        return event

    def _spin_off(self, serial):
        stem = f"QT{serial:09}"
        new = self.desk.listing("PAR", f"Offshoot {serial} SA", stem + isin.calc_check_digit(stem)).company
        return {"kind": "spin_off", "isin": new.isin, "shares": "1", "per_held": "10"}

    @transaction.atomic
    def go_on(self, event):
        """Once the final notice is published, submit the one that its story ends with. Gives whether that is done."""
        story, acting = self.stories.get(event.pk), {"actor": self.desk.analyst, "now": timezone.now()}
        if story not in SEQUELS or event.notices.filter(kind=story).exists():
            return True
        if not event.notices.filter(kind="final", state="published").exists():
            return False
        event = MarketEvent.objects.get(pk=event.pk)
        if story == "correction":
            self.desk.after_the_close(event)
            self.desk.cum_price(event, CASE["request"]["cum_price"])
            correct_adjustment(market_event=event, reason="A wrong close.", **acting)
        else:
            withdraw_event(event=event.event, reason="The meeting said no.", **acting)
        return True

    def standing(self, event):
        """All that an approval changes."""
        terms = SeriesTerms.objects.filter(series__contract__company=event.company_key)
        rows = [list(records.order_by("pk").values()) for records in (terms, event.instructions, event.cash_entries)]
        return rows, event.notices.issued().count(), self._delivered(event)

    def _delivered(self, event):
        contract = Contract.objects.filter(company=event.company_key, code__startswith="C").get()
        return [str(share.weight) for share in deliverables_on([contract], event.ex_date)[contract.pk].shares]

    def _hold_the_future(self, event):
        future = self.desk.series["future"]
        for user, holding in zip(self.members, (Holding(10, 0), Holding(0, 10)), strict=True):
            where = {"member": user.member, "contract": future.contract, "day": event.settlement_day}
            record_positions(**where, holdings={(future.pk, "house"): holding}, **self.desk.acting())

    def price_the_ex_date(self, event, price):
        future, acting = self.desk.series["future"], {"actor": self.desk.analyst, "now": timezone.now()}
        quotes = {future.pk: Quote(Decimal(price))}
        record_settlements(contract=future.contract, day=event.ex_date, quotes=quotes, **acting)

    def close(self, event):
        self.desk.after_the_close(event)
        is_wrong = self.stories.get(event.pk) == "correction"
        self.desk.cum_price(event, "7.15" if is_wrong else CASE["request"]["cum_price"])
        return event

    def final(self, event):
        return event.notices.filter(kind="final").first()

    def submitted(self, event):
        """Wait for the workers to submit the final notice."""
        found = event.notices.filter(kind="final", state="submitted")
        return wait_until(found.first, f"the final notice of {event} is submitted")

    def approve(self, notice, url, approver=0):
        codes = [warning["code"] for warning in notice.current.warnings]
        with requests.Session() as session:
            session.trust_env = False
            return session.post(
                f"{url}/api/v1/desk/notices/{notice.pk}/approve/",
                json={"revision": notice.current.number, "acknowledged": codes},
                headers={"Authorization": f"Bearer {self._tokens[approver]}"},
                timeout=60,
            )

    def finish(self, url, *events):
        for event in events:
            answer = self.approve(self.submitted(event), url)
            assert answer.status_code == 200, answer.text

    def failures(self, event):
        return MarketEvent.objects.get(pk=event.pk).failures

    def changed_series(self, event):
        return SeriesTerms.objects.filter(series__contract__company=event.company_key, adjusted=True).exclude(
            strike=None
        )

    def has_draft_pdf(self, notice):
        return DraftPdf.objects.filter(revision__notice=notice).exists()

    def is_quiet(self):
        self._hurry_interrupted_mail()
        return not (
            Notice.objects.filter(state="approved").exists()
            or Mail.objects.filter(sent_at=None).exists()
            or WebhookDelivery.objects.filter(sent_at=None).exists()
            or MarketEvent.objects.exclude(failures={}).exists()
        )

    def _hurry_interrupted_mail(self):
        """Spare the test most of the minute that such a message waits for its next attempt."""
        now = timezone.now()
        for model in (Mail, WebhookDelivery):
            waiting = model.objects.filter(sent_at=None, next_attempt_at__gt=now)
            for key, attempts in waiting.values_list("pk", "attempts"):
                if now - self._first_seen.setdefault((model, key, attempts), now) > timedelta(seconds=2):
                    waiting.filter(pk=key, attempts=attempts).update(next_attempt_at=now)

    def check(self, mail_server, seconds=90):
        """Wait for the work to end, then hold all that was ever done against the guarantees."""
        wait_until(self.is_quiet, "every notice is published and sent, and no task is failing", seconds)
        for event in self.events:
            self._check_story(event)
            self._check_cash(event)
        if self.receiver:
            self._check_webhooks()
        self._check_numbers()
        for notice in Notice.objects.all():
            self._check_published_and_delivered(notice, mail_server)
        assert all(mail_server.copies_of(mail) for mail in Mail.objects.all())
        assert findings() == []

    def _check_story(self, event):
        story = self.stories.get(event.pk)
        kinds = sorted(["final", "first", *([story] if story in SEQUELS else [])])
        assert sorted(event.notices.values_list("kind", flat=True)) == kinds
        applied = AuditEntry.objects.filter(subject=event.outcome_subject, action="applied")
        assert applied.count() == (2 if story else 1)  # a basket has one entry for the series, and one for the shares
        assert self.final(event).revisions.count() == 1
        if story in ("basket", "cancellation"):
            assert event.state == ("applied" if story == "basket" else "cancelled")
            assert self._delivered(event) == (["1", "0.1"] if story == "basket" else ["1"])
            terms = SeriesTerms.objects.filter(series__contract__company=event.company_key).exclude(strike=None)
            assert set(terms.values_list("strike", "lot_size")) == {
                (Decimal(series["strike"]), 100) for series in OPTION["series"]
            }
        else:
            self._check_figures(event)

    def _check_cash(self, event):
        """The firms hold opposite positions, and each is paid once."""
        entries = list(event.cash_entries.all())
        assert all(entry.sequence for entry in entries)
        assert sum(entry.amount for entry in entries) == 0
        standing = Counter((entry.member_id, entry.kind) for entry in event.cash_entries.standing())
        assert set(standing.values()) <= {1}

    def _check_webhooks(self):
        stored = list(WebhookDelivery.objects.select_related("webhook"))
        for delivery in stored:
            (call, *_) = self.receiver.copies_of(delivery)
            sent_at = datetime.fromtimestamp(int(call.headers["webhook-timestamp"]), UTC)
            signature = Verifier(self._secrets[call.path]).sign(delivery.public_id, sent_at, delivery.body)
            assert (call.body.decode(), call.headers["webhook-signature"]) == (delivery.body, signature)
        heard = Counter((delivery.webhook.member_id, delivery.kind) for delivery in stored)
        for user in self.members:
            assert heard[user.member_id, "notice.published"] == Notice.objects.count()
            assert (
                heard[user.member_id, "cash.issued"]
                == user.member.cash_entries.values("issue").order_by().distinct().count()
            )

    def _check_figures(self, event):
        assert (event.state, str(event.applied.shown_ratio)) == ("applied", CASE["expected"]["ratio"])
        expected = [CASE["expected"]["series"][series["id"]] for series in OPTION["series"]]
        assert [
            (str(terms.shown_strike), str(terms.shown_lot)) for terms in self.changed_series(event).order_by("series")
        ] == [(series["strike"], series["lot_size"]) for series in expected]

    def _check_numbers(self):
        by_day = defaultdict(list)
        for number in Notice.objects.values_list("number", flat=True):
            day, _, place = number.partition("DE")
            by_day[day].append(int(place))
        for places in [*by_day.values(), Notice.objects.values_list("sequence", flat=True)]:
            assert sorted(places) == list(range(1, len(places) + 1))

    def _check_published_and_delivered(self, notice, mail_server):
        pdf = notice.documents.get(kind="pdf")
        assert notice.state == ("superseded" if notice.superseded_by_id else "published")
        assert bytes(pdf.content).startswith(b"%PDF")
        assert hashlib.sha256(pdf.content).hexdigest() == pdf.sha256
        assert AuditEntry.objects.filter(subject=notice.subject, action="published").count() == 1
        assert sorted(mail.to for mail in notice.deliveries.all()) == [member.email for member in self.members]
        for mail in notice.deliveries.all():
            attached = {next(copy.iter_attachments()).get_content() for copy in mail_server.copies_of(mail)}
            assert attached == {bytes(pdf.content)}
