"""Giving a notice its number. Part of the approval's transaction, so a failed approval leaves no gap."""

from datetime import date
from typing import NotRequired, TypedDict

from contracts.reference.number_patterns import counter_key, number_from

from ..models import Counter, Notice
from .drafting import InvalidNumber

NOTICE_FEED = "published"  # the key of the counter that gives the order of publication


class Numbering(TypedDict):
    """The notice's fields for its number. A number that is kept from elsewhere comes from no counter."""

    number: str
    counter: NotRequired[Counter]
    count: NotRequired[int]


def next_number(notice: Notice, issue_date: date) -> Numbering:
    if notice.kept_number:
        if Notice.objects.filter(number=notice.kept_number).exists():
            raise InvalidNumber(f"Another notice now has the number {notice.kept_number}. Reject this one.")
        return {"number": notice.kept_number}
    key = counter_key(notice.market_event.market.number_pattern, issue_date)
    counter = _locked(key)
    counter.last += 1
    # A notice taken over from elsewhere may already carry the next number.
    while Notice.objects.filter(number=number_from(key, counter.last)).exists():
        counter.last += 1
    counter.save()
    return {"number": number_from(key, counter.last), "counter": counter, "count": counter.last}


def next_in_sequence() -> int:
    return reserve_places(NOTICE_FEED, 1)[0]


def reserve_places(feed: str, count: int) -> range:
    """The lock is held until the commit, so no reader can see a later place before an earlier one."""
    counter = _locked(feed)
    counter.last += count
    counter.save()
    return range(counter.last - count + 1, counter.last + 1)


def _locked(key: str) -> Counter:
    Counter.objects.get_or_create(key=key)
    return Counter.objects.select_for_update().get(key=key)
