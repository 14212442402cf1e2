"""Threads that wait for receivers, so that no worker has to. Each webhook takes up one at most.

They end with their process. An attempt that is cut short has its next one booked, which the sweep finds.
"""

import logging
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import cache

from django.db import connections
from django.utils import timezone

from .sending import send_next

AT_ONCE = 16  # in each worker process
logger = logging.getLogger(__name__)
_lock = threading.Lock()
_has_news: dict[int, bool] = {}  # for each webhook that has a thread or waits for one


@cache
def _threads() -> ThreadPoolExecutor:
    """Made on first use, which is after a worker has forked."""
    return ThreadPoolExecutor(AT_ONCE, "Webhooks")


def call(webhook_id: int) -> None:
    with _lock:
        if webhook_id not in _has_news:
            _threads().submit(_work_off, webhook_id)
        _has_news[webhook_id] = True


def _work_off(webhook_id: int) -> None:
    while _take_news(webhook_id):
        try:
            while send_next(webhook_id=webhook_id, now=timezone.now()):
                pass
        except Exception:
            logger.exception("webhook %s failed", webhook_id)
        finally:
            connections.close_all()


def _take_news(webhook_id: int) -> bool:
    with _lock:
        if has_news := _has_news.pop(webhook_id):
            _has_news[webhook_id] = False
        return has_news
