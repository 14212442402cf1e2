import hashlib
import io
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.management import CommandError, call_command
from django.db import connection, transaction
from django.db.models import F

from contracts.models import AuditEntry
from events.models import AdjustmentLine
from notices.models import CashEntry, CashIssue, Document, Notice, Revision, StatementVersion
from notices.verification import findings, verify
from notices.verification.digest import PublishedRecord
from tests.notices.cash.conftest import firms, ledger  # noqa: F401
from tests.notices.verification.test_verify import tampering

# ruff: noqa: F811


def run_verify(*digests):
    said = io.StringIO()
    call_command("verify", *(f"--digest={digest}" for digest in digests), stdout=said)
    return said.getvalue().splitlines()


def test_kept_digests_hold_as_more_is_issued_and_notices_are_superseded(ledger):
    kept = [run_verify()[-1]]
    for step in (ledger.publish, ledger.ex_price, lambda: ledger.correct("20.00")):
        step()
        kept.append(run_verify(*kept)[-1])
    assert Notice.objects.filter(state="superseded").count() == 1
    assert len(set(kept)) == 4
    totals = f"{Notice.objects.public().count()}-{CashEntry.objects.count()}"
    assert re.fullmatch(rf"Digest: exdate1-{totals}-[0-9a-f]{{40}}-[0-9a-f]{{4}}", kept[-1])
    # Each of the two firms has had one equalisation payment.
    assert run_verify(f" {kept[1].upper()}\n")[1].endswith(" and 2 cash entries.")


def test_a_pdf_that_was_replaced_with_all_its_hashes_is_found_only_by_the_digest(published, capsys):
    kept, forged = verify().digest, hashlib.sha256(b"forged").hexdigest()
    entry = AuditEntry.objects.get(subject=published.subject, action="published")
    entry.after["sha256"]["pdf"] = forged
    with tampering():
        published.documents.filter(kind="pdf").update(content=b"forged", sha256=forged)
        entry.save()
    assert findings() == []
    with pytest.raises(CommandError, match="not as it should be") as raised:
        call_command("verify", "--digest", str(kept))
    said = capsys.readouterr().out
    assert (raised.value.returncode, "A record was rewritten" in said, "Digest: " in said) == (1, True, False)


def sql(statement):
    return lambda: connection.cursor().execute(statement)


DAMAGE = [
    ("rewritten", lambda: Document.objects.filter(kind="pdf").update(content=b"%PDF")),
    ("rewritten", sql("DELETE FROM notices_document WHERE kind = 'csv'")),
    ("rewritten", lambda: Notice.objects.update(issue_date="2020-01-01")),
    ("rewritten", lambda: Notice.objects.filter(kind="correction").update(state="superseded")),
    ("rewritten", lambda: Notice.objects.filter(state="superseded").update(state="published", superseded_by=None)),
    ("rewritten", lambda: Revision.objects.update(warnings=[{}])),
    ("rewritten", lambda: AdjustmentLine.objects.update(lot_size=F("lot_size") + 1)),
    ("rewritten", lambda: AuditEntry.objects.filter(action="approved").update(actor=None)),
    ("rewritten", lambda: CashEntry.objects.update(amount=F("amount") * 2)),
    ("rewritten", lambda: CashEntry.objects.filter(sequence=1).update(value_date="2030-01-01")),
    ("rewritten", lambda: CashIssue.objects.update(ex_prices={"1": "1"})),
    ("rewritten", lambda: StatementVersion.objects.update(positions={})),
    ("removed, or", sql("DELETE FROM notices_cashentry WHERE id = (SELECT max(id) FROM notices_cashentry)")),
    ("removed, or", lambda: Notice.objects.filter(kind="correction").update(sequence=None)),
]


def test_each_rewritten_removed_or_shortened_record_departs_from_the_digest(ledger):
    ledger.publish().correct("20.00")
    kept = [verify().digest]
    with tampering():
        for cause, damage in DAMAGE:
            with transaction.atomic():
                damage()
                (finding,) = PublishedRecord(kept).departures()
                assert cause in finding
                transaction.set_rollback(True)
    assert verify(kept).findings == []


def test_a_digest_that_was_copied_wrongly_is_not_taken_for_tampering(db):
    line = str(verify().digest)
    slips = {"": "not a digest", line[:-1]: "not a digest", line.replace("-0-0-", "-0-1-"): "copied wrongly"}
    for slip, cause in slips.items():
        with pytest.raises(CommandError, match=cause) as raised:
            run_verify(slip)
        assert raised.value.returncode == 2


def test_a_correction_that_is_committed_while_verify_reads_is_left_to_the_next_digest(committing, ledger):
    ledger.publish()
    before, corrected = verify(), []

    def correct():
        try:
            return ledger.correct("20.00")
        finally:
            connection.close()

    def meanwhile(execute, statement, *rest):
        if "notices_document" in statement and not corrected:
            with ThreadPoolExecutor(1) as pool:
                corrected.append(pool.submit(correct).result())
        return execute(statement, *rest)

    with connection.execute_wrapper(meanwhile):
        assert verify() == before
    after = verify([before.digest])
    assert (after.findings, after.digest.notices) == ([], before.digest.notices + 1)
