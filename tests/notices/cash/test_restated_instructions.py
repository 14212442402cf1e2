"""The clearing system is given the entries that a restatement gives the firms."""

from django.db import connection

from contracts.db import triggers
from events.instructions.serialization import write_instruction
from notices.models import CashEntry
from notices.verification import findings


def restated(ledger):
    return ledger.market_event.instructions.filter(kind="restate_cash")


def told(ledger):
    return [
        (
            row["contract"],
            row["effective_on"],
            [(entry["member"], entry["amount"]) for entry in row["details"]["entries"]],
        )
        for row in map(write_instruction, restated(ledger))
    ]


def test_a_restatement_instructs_clearing_for_each_contract_and_value_date(desk, ledger, analyst):
    desk.save(desk.markets["PAR"], by=desk.administrator, equalisation_lag=3)
    ledger.publish().ex_price()
    ledger.evening.hold(ledger.a, P24_04=(300, 0), F_04=(400, 0))
    ledger.evening.hold(ledger.b, P24_04=(0, 300), F_04=(0, 400))
    assert (bool(ledger.restatement), told(ledger)) == (True, [])

    issue = ledger.restate().issue
    assert told(ledger) == [
        ("VO1", "2027-03-19", [("A", "-14.00"), ("A", "42.00"), ("B", "14.00"), ("B", "-42.00")]),
        ("VO6", "2027-03-17", [("A", "-829.50"), ("A", "1659.00"), ("B", "829.50"), ("B", "-1659.00")]),
    ]
    assert ledger.booked() == {"17": "1659.00", "19": "42.00"}
    assert restated(ledger)[0].particulars == "A, house: +28.00 EUR; B, house: -28.00 EUR"
    fetched = analyst.get("desk/instructions/", system="clearing")["results"][-2:]
    assert {row["notice"] for row in fetched} == {ledger.notice.number}
    given = {entry["id"] for row in fetched for entry in row["details"]["entries"]}
    assert given == set(CashEntry.objects.filter(issue=issue).values_list("pk", flat=True))


def test_no_later_notice_revokes_restated_cash(ledger):
    ledger.publish().ex_price().ex_price("23.20", at="2027-03-17 10:00").restate()
    ledger.correct("20.00").cancel()
    (instruction,) = restated(ledger)
    assert (instruction.state, str(instruction.effective_on)) == ("standing", "2027-03-18")
    assert instruction.particulars == "A, house: +2100.00 EUR; B, house: -2100.00 EUR"  # 0.10 x 105 x 200
    assert findings() == []


def test_verify_finds_an_instruction_on_another_day_than_its_entries(ledger):
    ledger.publish().evening.hold(ledger.a, P24_04=(300, 0))
    ledger.restate()
    if connection.vendor == "postgresql":
        connection.cursor().execute("SET CONSTRAINTS ALL IMMEDIATE")
    triggers.remove()
    restated(ledger).update(effective_on="2027-03-17")
    triggers.install()
    assert "does not give the clearing system the entries of its restatement" in " ".join(findings())
    triggers.remove()
    restated(ledger).update(effective_on="2027-03-16")
    triggers.install()
    assert findings() == []
