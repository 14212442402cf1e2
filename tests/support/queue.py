"""Doing a worker's job on the in-memory broker, at a moment that the test chooses."""

import time_machine

from config.celery import app


def _messages():
    with app.connection_for_read() as connection:
        channel = connection.default_channel
        while message := next(
            filter(None, (channel.basic_get(name, no_ack=True) for name in app.conf.task_queues)), None
        ):
            yield message


def take():
    """The headers of the queued messages, which are then lost."""
    return [message.headers for message in _messages()]


def purge():
    """Lose every queued message."""
    return len(take())


def work_off(now, times=1):
    """Run what is queued, and what that queues, each message so many times."""
    app.loader.import_default_modules()
    with time_machine.travel(now, tick=False):
        # Setting a test up queues the same sweep dozens of times.
        while queued := {
            repr(call): call for call in ((message.headers["task"], message.decode()[0]) for message in _messages())
        }:
            for task, arguments in queued.values():
                for _ in range(times):
                    app.tasks[task](*arguments)


def sweep(now, times=1):
    app.send_task("notices.tasks.sweep")
    work_off(now, times)
