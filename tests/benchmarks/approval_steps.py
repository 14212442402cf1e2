"""The approval benchmark's work on one database."""

from functools import partial

from contracts.models import SeriesTerms
from contracts.services.prices import Quote, record_settlements
from tests.benchmarks.chains import SHARE_PRICE, chain
from tests.benchmarks.either_database import write_with_the_driver
from tests.benchmarks.figures import seconds
from tests.benchmarks.listed_chains import list_chain, new_desk
from tests.support.desk import day, special

EX_DATE, SPARE_DAY = "2026-06-10", "2026-06-11"
COLUMNS = ("series_id", "valid_from", "strike", "lot_size", "version", "adjusted")


def submitted_final(desk, number, count):
    desk.at("2026-06-01 10:00")
    rows = chain(count, day(EX_DATE), seed=number)
    contract, keys = list_chain(desk, number, rows)
    market_event = desk.enter(contract.listing(), EX_DATE, special("6.20"))
    desk.announce(market_event)
    desk.after_the_close(market_event)
    quotes = {key: Quote(row.price, row.open_interest) for key, row in zip(keys, rows, strict=True)}
    record_settlements(contract=contract, day=market_event.settlement_day, quotes=quotes, **desk.acting())
    desk.cum_price(market_event, SHARE_PRICE)
    return desk.advance(market_event)


def measure(count, rounds):
    """Each round has a company of its own, since an event is applied only once."""
    desk, ours, baseline = new_desk(), [], []
    for number in range(rounds):
        notice = submitted_final(desk, number, count)
        lines = notice.current.adjustment.lines.values_list("series_id", "strike", "lot_size", "version")
        rows = [(key, SPARE_DAY, str(strike), str(lot), version, True) for key, strike, lot, version in lines]
        baseline.append(seconds(partial(write_with_the_driver, SeriesTerms, COLUMNS, rows)))
        SeriesTerms.objects.filter(valid_from=SPARE_DAY).delete()
        ours.append(seconds(partial(desk.approve, notice)))
        assert SeriesTerms.objects.filter(valid_from=EX_DATE).count() == (number + 1) * count
    print(min(ours), min(baseline))
