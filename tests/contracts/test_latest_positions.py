"""Which of the positions on file a firm still holds."""

import random
from datetime import date, timedelta

from contracts.models import Member, Position, Series
from contracts.queries.positions import latest_positions

START = date(2027, 1, 20)


def test_each_contract_counts_with_the_open_positions_of_its_own_last_day(desk):
    dice, listing = random.Random(3), desk.listing()
    days = [START + timedelta(days=9 * step) for step in range(10)]
    firms = [Member.objects.create(code=code, name=code) for code in "AB"]
    contracts = [desk.contract(listing, f"K{number}") for number in range(12)]
    series = Series.objects.bulk_create(Series(contract=own, expiry=day) for own in contracts for day in days[1::2])
    on_file = Position.objects.bulk_create(
        Position(member=firm, series=one, day=day, account="house", long=dice.choice((0, 5, 7)))
        for firm in firms
        for one in series
        for day in days
        if day <= one.expiry and dice.random() < 0.15
    )
    for alive_on in days:
        for until in (*days[::3], date.max):
            known = [row for row in on_file if row.member == firms[0] and row.day <= until]
            last = {row.series.contract: row.day for row in sorted(known, key=lambda row: row.day)}
            held = [row for row in known if row.day == last[row.series.contract] and row.long]
            expected = {row for row in held if row.series.expiry >= alive_on}
            assert set(latest_positions(firms[0].pk, alive_on=alive_on, until=until)) == expected
