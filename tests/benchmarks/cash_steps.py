"""The cash benchmark's work. Each round is rolled back, since an event's cash is issued only once."""

import random
from collections import Counter
from contextlib import contextmanager
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from unittest import mock

from django.db import connection, transaction

from contracts.db.bulk import relaxed_gc
from contracts.models import Member, Position, User
from contracts.services.positions import Holding, record_positions
from contracts.services.prices import Quote, record_settlements
from contracts.services.series import NewSeries, create_series
from notices.models import CashEntry, StatementVersion
from notices.services import approval
from notices.services.cash import issue_with_notice
from notices.services.ledger import publish_cash
from notices.verification.cash import wrong_cash
from tests.benchmarks.chains import SHARE_PRICE, chain
from tests.benchmarks.either_database import write_with_the_driver
from tests.benchmarks.figures import at_most, report, seconds
from tests.benchmarks.listed_chains import list_chain, new_desk
from tests.support.desk import day, special

EX_DATE, DIVIDEND, SERIES, CONTRACTS, ROUNDS = "2026-06-10", "6.20", 2_000, 2, 5
POSITIONS = """
    SELECT member_id, contract_id, series_id, account, long, short
    FROM contracts_position JOIN contracts_series series ON series.id = series_id
    WHERE contract_id = ANY(%s) AND day = %s
"""


def submitted_final(firms, positions_each):
    """Two option contracts. Each firm has the opposite positions of another, so the market is in balance."""
    desk, dice = new_desk().at("2026-06-01 10:00"), random.Random(1)
    rows = chain(SERIES, day(EX_DATE))
    first, first_keys = list_chain(desk, 0, rows[::2])
    second = desk.contract(first.listing(), "P000")
    second_keys = create_series(second, [NewSeries(*row[:5]) for row in rows[1::2]], None)
    market_event = desk.enter(first.listing(), EX_DATE, special(DIVIDEND))
    desk.announce(market_event)
    desk.after_the_close(market_event)
    members = Member.objects.bulk_create(Member(code=f"M{number}", name=f"Firm {number}") for number in range(firms))
    for contract, keys, own in ((first, first_keys, rows[::2]), (second, second_keys, rows[1::2])):
        where = {"contract": contract, "day": market_event.settlement_day, **desk.acting()}
        places, interest = [(key, account) for key in keys for account in Position.Account.values], Counter()
        for one, other in zip(members[::2], members[1::2], strict=True):
            chosen = dice.sample(places, positions_each // CONTRACTS)
            held = {place: Holding(dice.randint(1, 900), dice.randint(0, 900)) for place in chosen}
            record_positions(member=one, holdings=held, **where)
            record_positions(member=other, holdings={place: Holding(*held[place][::-1]) for place in held}, **where)
            for (key, _), holding in held.items():
                interest[key] += sum(holding)
        quotes = {key: Quote(row.price, interest[key]) for key, row in zip(keys, own, strict=True)}
        record_settlements(quotes=quotes, **where)
    desk.cum_price(market_event, SHARE_PRICE)
    return desk.advance(market_event)


def rounded(value, decimals):
    """Half away from zero."""
    steps = int(abs(value) * 10**decimals + Fraction(1, 2))
    return Fraction(steps if value > 0 else -steps, 10**decimals)


def worked_apart(positions):
    """By firm, account and contract, from the rulebook's formulas and the inputs alone."""
    ratio = rounded(1 - Fraction(DIVIDEND) / Fraction(SHARE_PRICE), 8)
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT series_id, price, lot_size FROM contracts_settlement JOIN contracts_seriesterms USING (series_id)"
            " WHERE NOT adjusted"
        )
        cents = {
            key: int(100 * rounded(Fraction(price) * (rounded(Fraction(lot) / ratio, 0) * ratio - Fraction(lot)), 2))
            for key, price, lot in cursor
        }
    sums = Counter()
    for member_id, contract_id, series_id, account, long, short in positions:
        sums[member_id, account, contract_id] += cents[series_id] * (short - long)
    return {key: Decimal(total).scaleb(-2) for key, total in sums.items() if total}


@contextmanager
def rolled_back():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def timed_to_the_commit(work):
    """With the checks of foreign keys, which would wait for the commit."""
    connection.check_constraints()
    return seconds(lambda: (work(), connection.check_constraints()))


def approve(notice, now, step):
    """The real approval, with `step` standing around the part that issues cash."""
    codes = [warning["code"] for warning in notice.current.warnings]
    acting = {"actor": User.objects.get(username="approver"), "now": now}
    with mock.patch.object(approval, "issue_with_notice", step):
        return approval.approve_notice(notice=notice, revision=notice.current.number, acknowledged=codes, **acting)


def measure(notice):
    market_event = notice.market_event
    now, ours, baseline = market_event.due_at + timedelta(minutes=10), [], []
    asked = [list(market_event.contracts().values_list("pk", flat=True)), market_event.settlement_day]
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")

    def read_positions():
        return connection.connection.cursor().execute(POSITIONS, asked).fetchall()

    count, expected = len(read_positions()), worked_apart(read_positions())

    @relaxed_gc()  # as the approval has it
    def bare():
        read_positions()
        write_with_the_driver(CashEntry, columns, entries)

    def timed(*arguments):
        ours.append(timed_to_the_commit(lambda: issue_with_notice(*arguments)))

    columns = CashEntry.FIXED[1:]
    for _ in range(ROUNDS):
        with rolled_back():
            approve(notice, now, timed)
            issued = CashEntry.objects.values_list("member_id", "account", "contract_id", "amount")
            assert sorted(issued) == sorted((*key, amount) for key, amount in expected.items())
            entries = list(CashEntry.objects.values_list(*columns))
            baseline.append(timed_to_the_commit(bare))
    whole = seconds(lambda: approve(notice, now, issue_with_notice))
    assert not list(wrong_cash())
    work = f"the cash of {StatementVersion.objects.count()} firms and {count:,} positions"
    at_most(f"Issue {work}", min(ours), min(baseline), 5)
    report("The whole approval that issues it", f"{whole:.2f} s")
    feed = seconds(transaction.atomic()(lambda: publish_cash(notice, now)))
    report(f"Giving its {len(entries):,} entries their places in the feed", f"{feed:.3f} s")
