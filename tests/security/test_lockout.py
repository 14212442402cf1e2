from datetime import timedelta

import pytest
import time_machine
from django.test import Client
from django.utils import timezone

from contracts.models import User
from tests.notices.portal.test_accounts import PASSWORD, is_in, log_in, set_password
from tests.support.reading import page_text


def guess(*logins):
    """Each from an address of its own, so that the limit on an address plays no part."""
    return [
        page_text(
            Client().post("/accounts/login/", {"login": login, "password": "a guess"}, REMOTE_ADDR=f"192.0.2.{n}")
        )
        for n, login in enumerate(logins)
    ]


@pytest.mark.parametrize(
    "guesses",
    [
        ["analyst"] * 5,
        ["analyst@desk.example"] * 5,
        ["ANALYST", " analyst ", "Analyst@Desk.Example", "ａｎａｌｙｓｔ", "analyst@des\N{KELVIN SIGN}.example"],
    ],
)
def test_five_wrong_passwords_lock_the_login_for_five_minutes_however_it_is_typed(desk, guesses):
    guess(*guesses)
    assert [is_in(log_in(login)[0]) for login in ("analyst", "analyst@desk.example", "approver")] == [
        False,
        False,
        True,
    ]
    with time_machine.travel(timezone.now() + timedelta(seconds=301)):
        assert is_in(log_in("analyst@desk.example")[0])


def test_right_passwords_are_not_counted_and_do_not_wipe_the_count(desk):
    guess(*["analyst"] * 4)
    assert all(is_in(log_in("analyst@desk.example")[0]) for _ in range(3))
    guess("analyst@desk.example")
    assert not is_in(log_in("analyst")[0])


def test_the_answers_are_the_same_for_a_login_that_exists_and_one_that_does_not(desk):
    known, unknown = (guess(*[name] * 6, *[f"{name}@desk.example"] * 6) for name in ("analyst", "nobody"))
    assert known == unknown
    assert ["Too many" in answer for answer in known] == ([False] * 5 + [True]) * 2


def test_a_locked_login_does_not_show_that_a_password_was_right(desk):
    wrong = guess(*["analyst"] * 5, "analyst@desk.example")[-1]
    assert page_text(log_in("analyst@desk.example")[1]) == wrong


def test_guesses_at_a_shared_address_count_for_each_login(desk):
    User.objects.update(email="desk@desk.example")
    guess(*["desk@desk.example"] * 5)
    assert [is_in(log_in(login)[0]) for login in ("analyst", "approver")] == [False, False]


def test_a_new_password_from_the_mailed_link_ends_the_lock(desk, mailoutbox):
    guess(*["analyst"] * 5)
    Client().post("/accounts/password/reset/", {"email": desk.analyst.email})
    set_password(mailoutbox[-1])
    assert is_in(log_in("analyst", PASSWORD)[0])
