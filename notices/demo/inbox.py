"""A message and a press release on two of the made-up companies, for the analyst to try."""

from datetime import date, datetime, timedelta

from contracts.models import Listing
from contracts.queries.calendars import exchange_calendar
from contracts.reference.notation import long_date
from events.services.inbox import receive_announcement

from .desk import Desk
from .present import COMING, TO_APPROVE

_MESSAGE = """\
{{1:F01DEMOQS20AXXX0000000000}}{{2:I564DESKQS20XXXXN}}{{4:
:16R:GENL
:20C::CORP//ALB-SPLIT
:20C::SEME//ALB-SPLIT-1
:23G:NEWM
:22F::CAEV//SPLF
:22F::CAMV//MAND
:25D::PROC//COMP
:16S:GENL
:16R:USECU
:35B:ISIN {isin}
ALDERMOOR BREWING NV
:16S:USECU
:16R:CADETL
:98A::XDTE//{ex_date:%Y%m%d}
:98A::RDTE//{record_date:%Y%m%d}
:16S:CADETL
:16R:CAOPTN
:13A::CAON//001
:22F::CAOP//SECU
:17B::DFLT//Y
:16R:SECMOVE
:22H::CRDB//CRED
:35B:ISIN {isin}
:92D::NEWO//2,/1,
:16S:SECMOVE
:16S:CAOPTN
-}}
"""
_PRESS_RELEASE = """\
Norrfeld Maschinenbau AG to pay a special dividend

Press release, {today}

Norrfeld Maschinenbau AG (ISIN {isin}) has completed the sale of its pump business, and will pass the \
proceeds on to its shareholders.

The company will pay an ordinary dividend of EUR 1.35 per share (previous year: EUR 1.20) and a special dividend of \
EUR 4.50 per share.

The shares will trade ex-dividend on {ex_date}. The record date is {record_date}.
"""


def fill_the_inbox(desk: Desk, now: datetime) -> None:
    isin, ex_date, record_date = _coming(TO_APPROVE.name, now + timedelta(weeks=6))
    message = _MESSAGE.format(isin=isin, ex_date=ex_date, record_date=record_date)
    isin, ex_date, record_date = _coming(COMING.name, now + timedelta(weeks=8))
    days = {"today": now.date(), "ex_date": ex_date, "record_date": record_date}
    release = _PRESS_RELEASE.format(isin=isin, **{name: long_date(day) for name, day in days.items()})
    for name, text in (("aldermoor-split.fin", message), ("norrfeld-press-release.txt", release)):
        receive_announcement(content=text.encode(), name=name, actor=desk.analyst, now=now)


def _coming(company: str, after: datetime) -> tuple[str, date, date]:
    """The share's ISIN, an ex date and its record date."""
    listing = Listing.objects.get(company__name=company)
    calendar = exchange_calendar(listing.exchange)
    ex_date = calendar.after(after.date())
    return listing.company.isin, ex_date, calendar.after(ex_date)
