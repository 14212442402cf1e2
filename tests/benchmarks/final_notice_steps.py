"""What `final_notice` runs, each in a process of its own."""

import re
import resource
import sys
from decimal import ROUND_HALF_UP, Decimal

from django.core.management import call_command
from django.db import transaction
from django.template import Context, Template
from stdnum import isin
from weasyprint import HTML

from contracts.models import SeriesTerms
from contracts.services.prices import Quote, quotes_on, record_settlements
from contracts.services.series import NewSeries, list_series
from events.models import Adjustment, AdjustmentLine, MarketEvent
from notices.services.cum_close import advance
from notices.services.publishing import render_draft
from tests.benchmarks.chains import SHARE_PRICE, chain
from tests.benchmarks.figures import seconds
from tests.support.desk import Desk, day, special
from tests.support.reading import pdf_text

EX_DATE, DIVIDEND, WARM_UP = "2015-06-09", Decimal("6.20"), 50
CENT, WHOLE = Decimal("0.01"), Decimal(1)
TABLE = Template("""<style>@page { size: A4 } body { font: 8pt sans-serif }</style><table>
<thead><tr><th>Expiry<th>Type<th>Old strike<th>New strike<th>New lot<th>Settlement<th>Payment<th>Paid by</thead>
{% for row in rows %}<tr>{% for cell in row %}<td>{{ cell }}</td>{% endfor %}</tr>{% endfor %}</table>""")


def build(*counts):
    """A special dividend in Paris, which equalises, for each size of chain. All is in place for the cum close."""
    call_command("migrate", verbosity=0)
    desk, events = Desk().at("2015-05-04 10:00"), []
    for place, count in enumerate((WARM_UP, *counts)):
        listing = desk.listing(name=f"Chain of {count}", isin=isin.from_natid("FR", str(count)))
        contract, rows = desk.contract(listing, f"BG{place}"), chain(count, day(EX_DATE))
        series = [NewSeries(row.expiry, row.type, row.strike, row.lot_size, row.version) for row in rows]
        list_series(contract=contract, series=series, listed_on=None, **desk.acting())
        event = desk.enter(listing, EX_DATE, special(str(DIVIDEND)))
        desk.announce(event)
        events.append((event, contract, rows))
    for event, contract, rows in events:
        desk.after_the_close(event)
        keys = contract.series.order_by("pk").values_list("pk", flat=True)
        quotes = {key: Quote(row.price, row.open_interest) for key, row in zip(keys, rows, strict=True)}
        record_settlements(contract=contract, day=event.settlement_day, quotes=quotes, **desk.acting())
        desk.cum_price(event, SHARE_PRICE)


def event_of(count):
    return MarketEvent.objects.get(event__company__name=f"Chain of {count}")


def our_way(event):
    now = event.due_at.replace(hour=20)
    advance(market_event=event, now=now)
    notice = event.notices.get(kind="final", state="submitted")
    render_draft(notice=notice, now=now)
    return bytes(notice.current.draft_pdf.content)


@transaction.atomic
def plain_way(event):
    """Only the figures, their rows and the table: no wording, checks, strike ladder, page numbers or CSV."""
    contract, ratio, rows = event.contracts().get(), round(1 - DIVIDEND / SHARE_PRICE, 5), []
    empty = {"inputs": {}, "working": {}, "summary": {}, "warnings": []}
    adjustment = Adjustment.objects.create(
        market_event=event, revision=1, calculated_at=event.due_at, ratio=ratio, **empty
    )
    quotes = quotes_on(contract, event.settlement_day)
    for terms in SeriesTerms.objects.on(event.cum_day).filter(series__contract=contract).select_related("series"):
        series, (price, open_interest) = terms.series, quotes[terms.series_id]
        strike = (terms.strike * ratio).quantize(CENT, ROUND_HALF_UP)
        lot = (terms.lot_size / ratio).quantize(WHOLE, ROUND_HALF_UP)
        payment = (price * (lot * ratio - terms.lot_size)).quantize(CENT, ROUND_HALF_UP)
        AdjustmentLine(
            **{"adjustment": adjustment, "series": series, "contract": contract, "adjusted": True},
            **{"expiry": series.expiry, "type": series.type, "lepo": False, "flex": False, "position_factor": 1},
            **{"old_strike": terms.strike, "old_lot_size": terms.lot_size, "old_version": terms.version},
            **{"strike": strike, "lot_size": lot, "version": terms.version, "equalisation": payment},
            **{"settlement_price": price, "open_interest": open_interest},
        ).save()
        figures = (round(terms.strike, 2), strike, lot, round(price, 2), payment)
        kind, payer = "Call" if series.type == "C" else "Put", "holder" if payment > 0 else "writer"
        rows.append([str(series.expiry), kind, *map(str, figures), payer])
    return HTML(string=TABLE.render(Context({"rows": rows}))).write_pdf()


def measure(way, count, is_checked):
    way(event_of(WARM_UP))
    event, made = event_of(count), []
    time = seconds(lambda: made.append(way(event)))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    if is_checked:
        assert len(re.findall(r"\d{4}-\d\d-\d\d (?:Call|Put) ", pdf_text(made[0]))) == count
    print([time, peak / 1e6])


def ours(count, is_checked):
    measure(our_way, count, is_checked)


def plain(count, is_checked):
    measure(plain_way, count, is_checked)
