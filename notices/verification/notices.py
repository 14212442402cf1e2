"""The words, files and numbers of the notices."""

import hashlib
from collections import Counter as Tally
from collections import defaultdict
from collections.abc import Iterator

from contracts.models import AuditEntry
from contracts.progress.reporting import tracked
from contracts.reference.number_patterns import number_from

from ..models import CashEntry, Counter, Document, Notice
from ..services.ledger import CASH_FEED
from ..services.numbers import NOTICE_FEED
from ..services.proposal import revision_fingerprint
from .wording import first_few


def altered_notices() -> Iterator[str]:
    related = ("revision__adjustment", "revision__replaces")
    issued = Notice.objects.issued().select_related(*related).order_by("pk")
    for notice in tracked("Checking the notices", issued.iterator(chunk_size=20), issued.count()):
        revision = notice.current
        followers = notice.followers.issued().order_by("market_event__ex_date")
        if (
            revision_fingerprint(revision, followers.values_list("revision__fingerprint", flat=True))
            != revision.fingerprint
        ):
            yield f"Notice {notice.number}: its content is not what was approved."
        approval = AuditEntry.objects.filter(subject=notice.subject, action="approved").first()
        if approval and approval.after.get("checks", []) != notice.checks:
            yield f"Notice {notice.number}: its checks are not those that the approver saw."
        if notice.is_public:
            yield from (f"Notice {notice.number}: {problem}" for problem in _problems_with_files(notice))


def _problems_with_files(notice: Notice) -> Iterator[str]:
    # The audit trail's copy of the hash gives away a file that was replaced together with its own.
    entry = AuditEntry.objects.filter(subject=notice.subject, action="published").first()
    on_record = entry.after.get("sha256", {}) if entry else {}
    documents = {document.kind: document for document in notice.documents.all()}
    for kind in Document.Kind.values:
        if not (document := documents.get(kind)):
            yield f"its {kind.upper()} is missing."
        elif hashlib.sha256(document.content).hexdigest() != document.sha256:
            yield f"its {kind.upper()} does not match its SHA-256."
        elif on_record.get(kind) != document.sha256:
            yield f"its {kind.upper()} is not the one that the audit trail records as published."


def gaps_in_numbers() -> Iterator[str]:
    rows = list(Notice.objects.issued().values_list("number", "kept_number", "counter_id", "count"))
    kept, given = {number for number, own, _, _ in rows if number == own}, defaultdict(list)
    for number, _, key, count in rows:
        if key and count and number == number_from(key, count):
            given[key].append(count)
        elif number not in kept:
            yield f"Notice {number}: its number is not one that a counter gave."
    lasts = dict(Counter.objects.values_list("key", "last"))
    places = [place or 0 for place in Notice.objects.public().values_list("sequence", flat=True)]
    out_of_place = _out_of_step(places, lasts.pop(NOTICE_FEED, 0))
    yield from first_few("Change feed", (f"place {place} {problem}." for place, problem in out_of_place))
    in_the_feed = [place or 0 for place in CashEntry.objects.public().values_list("sequence", flat=True)]
    out_of_place = _out_of_step(in_the_feed, lasts.pop(CASH_FEED, 0))
    yield from first_few("Cash feed", (f"place {place} {problem}." for place, problem in out_of_place))
    for key, last in lasts.items():
        numbers = ((number_from(key, count), problem) for count, problem in _out_of_step(given[key], last))
        # The counter steps over a number that a notice from elsewhere has kept.
        yield from first_few("Numbering", (f"{number} {problem}." for number, problem in numbers if number not in kept))


def _out_of_step(counts: list[int], last: int) -> Iterator[tuple[int, str]]:
    tally = Tally(counts)
    for count in sorted({*range(1, last + 1), *tally}):
        if tally[count] != 1:
            yield count, "is used twice" if tally[count] else "is missing"
        elif not 1 <= count <= last:
            yield count, "is outside what its counter has given"
