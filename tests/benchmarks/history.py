"""Ten years of finished work, added to the demo in bulk SQL. It needs PostgreSQL and a superuser.

Each of 2,000 companies has an option, a future and five events. Each event has its two notices and 100 series of its
own, of which half expired before it, and the announcements, positions, cash and statements that go with them. Rows are
copies of the demo's with new keys, names and dates. So the words and amounts inside them are still the original's, and
a stored file keeps only its first bytes.

Series of the last year's events are still alive. The latest events are the present: they alone just fill a page of
each of a firm's lists.
"""

from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, transaction

from contracts.db import triggers
from contracts.models import AuditEntry, Company, Listing, Position, Series, SeriesTerms, Settlement
from events.models import InboxItem, Instruction
from notices.models import CashEntry, CashWatch, Counter, Document, Mail, Notice, StatementVersion

COMPANIES, EVENTS, SERIES_AN_EVENT = 2_000, 10_000, 100
FIRST_KEY = 10_000  # above all of the demo's
FIRST_PRESENT = FIRST_KEY + EVENTS - 60
DAYS_OF_POSITIONS = 60  # on file for each series of the present

_PLANS = f"""
    CREATE TEMP TABLE all_companies AS
    SELECT {FIRST_KEY} + n AS key, 1 + n % 3 AS market, 'QT' || lpad(n::text, 10, '0') AS isin,
        (ARRAY['Bel','Cor','Dun','Esk','Fal','Gra','Hol','Ist','Jor','Kel','Lum','Mar','Nor','Ost','Pra','Quin','Ros',
            'Sal','Tor','Ver'])[1 + n % 20]
        || (ARRAY['adis','bury','cona','dahl','enne','feld','gate','ixia','mont','vik'])[1 + n / 20 % 10] || ' '
        || (ARRAY['Bank','Brewing','Chemie','Energie','Holding','Industries','Logistik','Media','Pharma','Telecom']
            )[1 + n / 200 % 10] || ' ' || (ARRAY['SA','NV','AG'])[1 + n % 3] AS name
    FROM generate_series(0, {COMPANIES - 1}) n;

    CREATE TEMP TABLE all_events AS
    SELECT {FIRST_KEY} + n AS key, c.key AS company, market, name, isin,
        current_date - 10 - ({EVENTS} - n) * 3650 / {EVENTS} AS ex
    FROM generate_series(0, {EVENTS - 1}) n JOIN all_companies c ON c.key = {FIRST_KEY} + n % {COMPANIES} ORDER BY n;

    CREATE TEMP TABLE all_told AS
    SELECT 2 * key + final AS key, key AS event, company, name, isin, ex, final = 1 AS is_final, day,
        day + time '17:00' AS at,
        'CA' || to_char(day, 'YYMMDD') || 'DE' || 10 + row_number() OVER (PARTITION BY day ORDER BY key) AS number,
        row_number() OVER (ORDER BY day, key) AS sequence
    FROM all_events, generate_series(0, 1) final, LATERAL (SELECT ex - 30 + 29 * final AS day) issued ORDER BY sequence;

    CREATE TEMP TABLE past AS SELECT * FROM all_events WHERE key NOT IN (SELECT id FROM events_event) AND key >= :first;
    CREATE TEMP TABLE told AS SELECT * FROM all_told WHERE event IN (SELECT key FROM past) ORDER BY sequence;
    CREATE TEMP TABLE companies AS
    SELECT * FROM all_companies WHERE key IN (SELECT company FROM past EXCEPT SELECT id FROM contracts_company);

    CREATE TEMP VIEW chain AS
    SELECT {SERIES_AN_EVENT} * key + n AS key, key AS event, ex, n, n / 25 >= 2 AS is_adjusted,
        2 * company + (n % 25 = 24)::int AS contract,
        ex + (ARRAY[-200, -20, 90, 360])[1 + n / 25] AS expiry,
        CASE WHEN n % 25 = 24 THEN '' WHEN n % 25 % 2 = 0 THEN 'C' ELSE 'P' END AS type,
        CASE WHEN n % 25 < 24 THEN 4 + key % 50 + 0.4 * (n % 25 / 2) END AS strike
    FROM past, LATERAL generate_series(0 * key, {SERIES_AN_EVENT - 1}) n;
"""


def add_the_present():
    with connection.cursor() as cursor:
        # The demo's notices stay the newest, so that the API's first page is the same.
        triggers.remove()
        cursor.execute(f"UPDATE {Notice._meta.db_table} SET sequence = sequence + {2 * EVENTS}")
        cursor.execute(f"UPDATE {Counter._meta.db_table} SET last = last + {2 * EVENTS} WHERE key = 'published'")
    _add_from(FIRST_PRESENT)
    _hold_the_present(days_ago="1, 1")


def add_the_past():
    """After the present."""
    _add_from(FIRST_KEY)
    _hold_the_present(days_ago=f"2, {DAYS_OF_POSITIONS}")


def add_a_week_of_closes():
    """Every company's close was entered on each of five days."""
    entry = AuditEntry.objects.filter(subject__startswith="close:").first()
    _copy(
        entry,
        f"generate_series({FIRST_KEY}, {FIRST_KEY + COMPANIES - 1}) company, generate_series(1, 5) back",
        at="now() - back * interval '1 day'",
        company_id="company",
        subject="concat_ws(':', 'close', company, 'XPAR', 'official_close', current_date - back)",
    )


def _add_from(first_key):
    """The events from this one on that are not there yet."""
    original = Notice.objects.get(company_name="Aldermoor Brewing NV", kind="final")
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")  # so that no keys are checked
        triggers.remove()
        cursor.execute(_PLANS.replace(":first", str(first_key)))
        _add_companies(original.market_event)
        _add_events(original)
        _add_announcements()
        _add_series(original.current.adjustment.lines.first())
        _add_notices(original)
        _add_cash()
        for statement in connection.ops.sequence_reset_sql(no_style(), apps.get_models()):
            cursor.execute(statement)
        cursor.execute("DISCARD TEMP")
        triggers.install()


def _copy(original, source, **changes):
    """A copy of the record for each row of `source`, which is called `s`. `changes` are SQL, by column."""
    table = original._meta.db_table
    columns = [field.column for field in original._meta.concrete_fields if field.column != "id" or "id" in changes]
    assert set(changes) <= set(columns), f"{table} has no {set(changes) - set(columns)}."
    values = ", ".join(changes.get(column, f'o."{column}"') for column in columns)
    names = ", ".join(f'"{column}"' for column in columns)
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {table} ({names}) SELECT {values} FROM {table} o, {source} WHERE o.id = {original.pk}"
        )


def _add_companies(market_event):
    named = {"name": "s.name", "isin": "s.isin", "search_text": "lower(s.name || ' ' || s.isin)"}
    _copy(Company.objects.get(pk=market_event.company_key), "companies s", id="s.key", **named)
    listed = {"company_id": "s.key", "market_id": "s.market"}
    _copy(market_event.listing(), "companies s", id="s.key", **listed)
    for place, contract in enumerate(market_event.contracts().order_by("pk")):
        _copy(contract, "companies s", id=f"2 * s.key + {place}", code=f"'{'OF'[place]}' || s.key", **listed)
    close = Listing.objects.first().company.closing_prices.first()
    _copy(close, "past s, generate_series(1, 10) back", company_id="s.company", day="s.ex - back")


def _add_events(original):
    market_event, adjustment = original.market_event, original.current.adjustment
    _copy(market_event.event, "past s", id="s.key", company_id="s.company", ex_date="s.ex", announced_on="s.ex - 31")
    days = {"ex_date": "s.ex", "announced_ex_date": "s.ex", "cum_day": "s.ex - 1", "settlement_day": "s.ex - 1"}
    times = {"due_at": "s.ex - 1 + time '16:30'", "opens_at": "s.ex + time '08:00'"}
    keys = {"id": "s.key", "event_id": "s.key", "applied_id": "s.key", "market_id": "s.market"}
    _copy(market_event, "past s", **keys, **days, **times, state="'applied'", waiting_for="'[]'")

    def with_own_contracts(column):
        for place in range(2):
            column = f"jsonb_set({column}, '{{contracts,{place},id}}', to_jsonb(2 * s.company + {place}))"
        return column

    figures = {column: with_own_contracts(f"o.{column}") for column in ("inputs", "summary")}
    _copy(adjustment, "past s", id="s.key", market_event_id="s.key", calculated_at=times["due_at"], **figures)
    _copy(
        Instruction.objects.first(),
        "past s, generate_series(1, 8) n",
        market_event_id="s.key",
        contract_id="2 * s.company + n % 2",
        effective_on="s.ex",
        acknowledged_at="CASE WHEN s.key % 2 = 0 THEN s.ex + time '06:00' END",
    )


def _add_announcements():
    """Two on each event."""
    item, two = InboxItem.objects.first(), "past s, generate_series(0, 1) n"
    key, at = "2 * s.key + n", "s.ex - 31 + time '09:00'"
    _copy(item.announcement, two, id=key, sha256=f"lpad(({key})::text, 64, '0')", received_at=at)
    filed = {"announcement_id": key, "event_id": "s.key", "isin": "s.isin", "day": "s.ex", "reference": key}
    _copy(item, two, **filed, state="'accepted'", decided_at=at, company_id="NULL")


def _add_series(line):
    adjusted = "(SELECT * FROM chain WHERE is_adjusted) s"
    new = {"strike": "round(s.strike * 0.98, 2)", "lot_size": "102"}
    place = {"contract_id": "s.contract", "expiry": "s.expiry", "type": "s.type"}
    _copy(Series.objects.get(pk=line.series_id), "chain s", id="s.key", **place)
    terms = SeriesTerms.objects.get(series=line.series_id)
    _copy(terms, "chain s", series_id="s.key", strike="s.strike")
    _copy(terms, adjusted, series_id="s.key", valid_from="s.ex", adjusted="true", **new)
    _copy(line, adjusted, adjustment_id="s.event", series_id="s.key", old_strike="s.strike", **place, **new)
    _copy(Settlement.objects.filter(series=line.series_id).last(), adjusted, series_id="s.key", day="s.ex - 1")
    # Each of the demo's two firms held something in every event.
    _copy(Position.objects.first(), adjusted, series_id="s.key", day="s.ex - 1", member_id="1 + s.n % 2")


def _hold_the_present(days_ago):
    """The firms' daily files, which repeat the cum day's positions."""
    table = Position._meta.db_table
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")
        cursor.execute(
            f"""
            INSERT INTO {table} (member_id, series_id, day, account, long, short)
            SELECT member_id, series_id, current_date - back, account, long, short
            FROM generate_series({days_ago}) back, (
                SELECT DISTINCT member_id, series_id, account, long, short FROM {table}
                WHERE series_id >= {SERIES_AN_EVENT * FIRST_PRESENT}
            ) held
            ORDER BY back DESC ON CONFLICT DO NOTHING
            """
        )


def _add_notices(original):
    first = original.market_event.notices.get(kind="first")
    for notice, source in ((first, "NOT is_final"), (original, "is_final")):
        source = f"(SELECT * FROM told WHERE {source}) s"
        figures = "CASE WHEN s.is_final THEN s.event END"
        _copy(notice.current, source, id="s.key", notice_id="s.key", created_at="s.at", adjustment_id=figures)
    _copy(
        first,
        "told s",
        **{"id": "s.key", "revision_id": "s.key", "market_event_id": "s.event", "counter_id": "NULL"},
        **{"number": "s.number", "sequence": "s.sequence", "issue_date": "s.day", "ex_date": "s.ex"},
        **dict.fromkeys(("submitted_at", "approved_at", "published_at"), "s.at"),
        kind="CASE WHEN s.is_final THEN 'final' ELSE 'first' END",
        company_name="s.name",
        isin="s.isin",
        search_text="lower(concat_ws(' ', s.name, s.isin, s.name, s.isin))",
    )
    for document in Document.objects.filter(notice=first):
        _copy(document, "told s", notice_id="s.key", content="substr(o.content, 1, 16)")
    _copy(
        Mail.objects.exclude(notice=None).first(),
        "told s, generate_series(1, 2) n",
        key="concat_ws(':', 'notice', s.key, n)",
        notice_id="s.key",
        next_attempt_at="NULL",
        **dict.fromkeys(("created_at", "sent_at"), "s.at"),
    )
    entry = AuditEntry.objects.filter(subject=first.subject).first()
    steps = "unnest(ARRAY['drafted', 'revised', 'submitted', 'approved', 'published', 'changed', 'priced']) step"
    about = (
        "CASE step WHEN 'changed' THEN 'event:' || s.event WHEN 'priced' THEN concat_ws(':', 'settlement', "
        "2 * s.company, s.day) ELSE 'notice:' || s.key END"
    )
    summary = "initcap(step) || ' ' || s.number"
    _copy(entry, f"told s, {steps}", at="s.at", company_id="s.company", action="step", subject=about, summary=summary)


def _add_cash():
    """Equalisation with the final notice and margin on the ex date, in each account of both firms."""
    entry = CashEntry.objects.first()
    issues = """(
        SELECT 2 * key + margin AS key, key AS event, 2 * key + 1 AS notice, company, margin,
            ex + margin AS value_date, ex - 1 + margin + time '17:00' AS at
        FROM past, generate_series(0, 1) margin ORDER BY 1
    ) s"""
    of_its_notice = {"market_event_id": "s.event", "notice_id": "s.notice"}
    cause = "(ARRAY['notice', 'margin'])[1 + s.margin]"
    _copy(entry.issue, issues, id="s.key", issued_at="s.at", cause=cause, **of_its_notice)
    _copy(
        entry,
        f"{issues}, generate_series(0, 5) n",
        **{"id": "6 * s.key + n", "sequence": "6 * s.key + n", "issue_id": "s.key", **of_its_notice},
        member_id="1 + n % 2",
        account="(ARRAY['house', 'client', 'market_maker'])[1 + n / 2]",
        contract_id="2 * s.company + s.margin",
        kind="(ARRAY['equalisation', 'variation_margin'])[1 + s.margin]",
        value_date="s.value_date",
        published_at="s.at",
    )
    held = Position.objects.first()
    book = f"""(
        SELECT jsonb_build_object(2 * s.company, jsonb_agg(jsonb_build_array(
            {SERIES_AN_EVENT} * s.event + n, '{held.account}', {held.long}, {held.short}
        ))) FROM generate_series(49 + firm, {SERIES_AN_EVENT - 1}, 2) n
    )"""
    _copy(
        StatementVersion.objects.first(),
        f"{issues}, generate_series(1, 2) firm",
        **{"issue_id": "s.key", "notice_id": "s.notice", "member_id": "firm", "number": "1 + s.margin"},
        positions=book,
    )
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {CashWatch._meta.db_table} (market_event_id, mark) SELECT key, 2 * key + 1 || ':0' FROM past"
        )
