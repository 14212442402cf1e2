import io
from datetime import date

import pytest
from django.core.management import CommandError, call_command

from contracts.models import AuditEntry, Market, User
from contracts.reference.roles import ADMINISTRATOR, APPROVER
from tests.support.servers import manage


def run(*arguments):
    output = io.StringIO()
    call_command(*arguments, stdout=output)
    return output.getvalue()


def test_the_first_administrator_is_made_once(db):
    password = run("first_administrator").splitlines()[0].split()[-1]
    assert "none was added" in run("first_administrator")
    user = User.objects.get()
    assert (user.check_password(password), user.is_superuser, user.groups.get().name) == (True, False, ADMINISTRATOR)


def test_ready_made_markets_have_their_rules_and_nobody_s_contacts(db):
    run("first_administrator")
    run("add_markets", "Paris", "amsterdam", "eurex", "--user", "administrator")
    markets = Market.objects.order_by("code")
    assert [
        (market.calendar, market.rulebook_on(date(2015, 5, 22)), market.rulebook_on(date(2026, 1, 5)))
        for market in markets
    ] == [
        ("XAMS", "euronext-2015", "euronext-2023"),
        ("XEUR", "eurex-2015", "eurex-2025"),
        ("XPAR", "euronext-2015", "euronext-2023"),
    ]
    assert set(markets.values_list("desk_contact", "clearing_contact", "policy_reference", "disclaimer")) == {("",) * 4}
    assert {entry.actor.username for entry in AuditEntry.objects.filter(subject__startswith="market:")} == {
        "administrator"
    }


def test_a_market_that_exists_is_left_as_it_is(desk):
    desk.save(desk.markets["PAR"], by=desk.administrator, name="Paris")
    entries = AuditEntry.objects.count()
    assert run("add_markets", "paris", "--user", "administrator") == "PAR, Paris, is already there.\n"
    assert AuditEntry.objects.count() == entries


@pytest.mark.parametrize(
    ("who", "cause"),
    [([], "with --user"), (["--user", "analyst"], "do not allow"), (["--user", "both"], "cannot approve")],
)
def test_markets_are_added_only_by_an_administrator_who_does_not_approve(desk, who, cause):
    desk.user("both", ADMINISTRATOR, APPROVER)
    desk.markets["PAR"].delete()
    with pytest.raises(CommandError, match=cause):
        run("add_markets", "paris", *who)
    assert not Market.objects.filter(code="PAR").exists()


def test_a_database_that_was_never_migrated_gets_a_plain_message(tmp_path):
    done = manage(tmp_path, "export_notices", tmp_path / "archive")
    assert (done.returncode, "Traceback" in done.stderr) == (1, False)
    assert "run `exdate migrate`" in done.stderr
