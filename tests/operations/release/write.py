"""How the two dumps beside this file were written. It runs only in a checkout of release 6cb0e33.

    exdate migrate && exdate shell < write.py
    sqlite3 exdate.sqlite3 .dump | xz > 6cb0e33.sqlite.sql.xz
    pg_dump --no-owner --no-privileges --inserts "$DATABASE_URL" | grep -v '^\\\\' | xz > 6cb0e33.postgresql.sql.xz

Natixis's first and final notices are published. Verlune's final notice, on a split of one share into two, is waiting.
"""

from contracts.services.positions import Holding, record_positions
from tests.support.desk import Desk, split

desk = Desk()
long, short = desk.member_user("A").member, desk.member_user("B").member

natixis = desk.enter_case("natixis-paris")
desk.publish(desk.announce(natixis))
desk.after_the_close(natixis)
series = desk.series["KN1-1"]
for firm, holding in ((long, Holding(1200, 0)), (short, Holding(0, 1200))):
    held = {(series.pk, "house"): holding}
    record_positions(member=firm, contract=series.contract, day=natixis.cum_day, holdings=held, **desk.acting())
desk.issue(desk.run_evening(natixis))

listing = desk.at("2015-06-01 10:00").listing(name="Verlune SA", isin="FR0000000010")
call = {"id": "call", "expiry": "2015-09-18", "strike": "50.00", "settlement_price": "2.00", "open_interest": 10}
desk.contract(listing, "VL1", series=[call])
verlune = desk.enter(listing, "2015-06-16", split(1, 2))
desk.publish(desk.announce(verlune))
assert desk.run_evening(verlune, "51.00").state == "submitted"
