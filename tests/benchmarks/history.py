"""Ten years of finished work, added to the demo in bulk SQL. It needs PostgreSQL and a superuser.

Each of 2,000 companies has an option, a future and five events. Each event has its two notices and 100 series of its
own, of which half expired before it. Rows are copies of the demo's with new keys, names and dates. So the words inside
a revision are still the original's, and a stored file keeps only its first bytes.
"""

from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, transaction

from contracts.db import triggers
from contracts.models import AuditEntry, Company, Listing, Position, Series, SeriesTerms, Settlement
from events.models import Instruction
from notices.models import Counter, Document, Mail, Notice

COMPANIES, EVENTS, SERIES_AN_EVENT = 2_000, 10_000, 100
FIRST_KEY = 10_000  # above all of the demo's

_PLANS = f"""
    CREATE TEMP TABLE companies AS
    SELECT {FIRST_KEY} + n AS key, 1 + n % 3 AS market, 'QT' || lpad(n::text, 10, '0') AS isin,
        (ARRAY['Bel','Cor','Dun','Esk','Fal','Gra','Hol','Ist','Jor','Kel','Lum','Mar','Nor','Ost','Pra','Quin','Ros',
            'Sal','Tor','Ver'])[1 + n % 20]
        || (ARRAY['adis','bury','cona','dahl','enne','feld','gate','ixia','mont','vik'])[1 + n / 20 % 10] || ' '
        || (ARRAY['Bank','Brewing','Chemie','Energie','Holding','Industries','Logistik','Media','Pharma','Telecom']
            )[1 + n / 200 % 10] || ' ' || (ARRAY['SA','NV','AG'])[1 + n % 3] AS name
    FROM generate_series(0, {COMPANIES - 1}) n;

    CREATE TEMP TABLE past AS
    SELECT {FIRST_KEY} + n AS key, companies.key AS company, market, name, isin,
        current_date - 10 - ({EVENTS} - n) * 3650 / {EVENTS} AS ex
    FROM generate_series(0, {EVENTS - 1}) n JOIN companies ON companies.key = {FIRST_KEY} + n % {COMPANIES} ORDER BY n;

    CREATE TEMP TABLE told AS
    SELECT 2 * key + final AS key, key AS event, company, name, isin, ex, final = 1 AS is_final, day,
        day + time '17:00' AS at,
        'CA' || to_char(day, 'YYMMDD') || 'DE' || 10 + row_number() OVER (PARTITION BY day ORDER BY key) AS number,
        row_number() OVER (ORDER BY day, key) AS sequence
    FROM past, generate_series(0, 1) final, LATERAL (SELECT ex - 30 + 29 * final AS day) issued ORDER BY sequence;

    CREATE TEMP VIEW chain AS
    SELECT {SERIES_AN_EVENT} * key + n AS key, key AS event, ex, n, n / 25 >= 2 AS is_adjusted,
        2 * company + (n % 25 = 24)::int AS contract, ex + (ARRAY[-200, -20, 90, 360])[1 + n / 25] AS expiry,
        CASE WHEN n % 25 = 24 THEN '' WHEN n % 25 % 2 = 0 THEN 'C' ELSE 'P' END AS type,
        CASE WHEN n % 25 < 24 THEN 4 + key % 50 + 0.4 * (n % 25 / 2) END AS strike
    FROM past, LATERAL generate_series(0 * key, {SERIES_AN_EVENT - 1}) n;
"""


def add_history():
    original = Notice.objects.get(company_name__startswith="Aldermoor", kind="final")
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")  # so that no keys are checked
        triggers.remove()
        cursor.execute(_PLANS)
        _add_companies(original.market_event)
        _add_events(original)
        _add_series(original.current.adjustment.lines.first())
        _add_notices(original)
        for statement in connection.ops.sequence_reset_sql(no_style(), apps.get_models()):
            cursor.execute(statement)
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


def _add_notices(original):
    told = "SELECT count(*) FROM told"
    with connection.cursor() as cursor:
        # The demo's notices stay the newest, so that the API's first page is the same.
        cursor.execute(f"UPDATE {Notice._meta.db_table} SET sequence = sequence + ({told})")
        cursor.execute(f"UPDATE {Counter._meta.db_table} SET last = last + ({told}) WHERE key = 'published'")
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
