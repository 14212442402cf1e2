"""A contract that cannot be retired is the desk's business, although its event is long done."""

from unittest import mock

import pytest
from billiard.exceptions import WorkerLostError
from django.core import mail

from notices import tasks
from notices.services.changes import withdraw_event
from tests.scenarios.test_what_the_market_must_do import adjusted, contract
from tests.support import queue

FAILED = "The task “retire KNFI” is retried until it works."


@pytest.fixture
def ended(committing, desk):
    market_event = adjusted(desk, "natixis-eurex", "KNFI", "KNFJ")
    queue.sweep(desk.at("2015-09-01 10:00").now)
    mail.outbox.clear()
    return market_event


def broken():
    return mock.patch("events.services.instructions.market_calendar", side_effect=KeyError("XEUR"))


def test_it_is_shown_and_mailed_once_and_goes_when_it_works_again(desk, ended):
    with broken():
        queue.sweep(desk.now, times=2)
    assert f"{FAILED} KeyError: 'XEUR'" in desk.home()
    told = sorted(message.to[0] for message in mail.outbox if FAILED in message.body)
    assert told == ["analyst@desk.example", "approver@desk.example"]

    queue.sweep(desk.now)
    assert FAILED not in desk.home()


def test_a_death_is_reported_too_and_forgotten_once_the_contract_no_longer_runs_off(desk, ended):
    tasks._on_death(sender=tasks.retire, exception=WorkerLostError(), args=[contract("KNFI").pk])
    queue.work_off(desk.now)
    assert f"{FAILED} WorkerLostError: Its process died" in desk.home()

    withdraw_event(event=ended.event, reason="Gestoppt.", **desk.acting())
    desk.approve(desk.notice(ended, "cancellation"))
    queue.sweep(desk.now)
    assert FAILED not in desk.home()
