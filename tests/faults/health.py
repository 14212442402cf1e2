"""Asking a running Exdate about its `pdf` worker, without waiting the two minutes that make one late."""

from datetime import timedelta

import requests
from django.utils import timezone

from notices.background.heartbeat import last_seen, note_pdf_worker
from tests.support.servers import wait_until


def pdf_worker_after_a_long_silence(url):
    """What the health check says, three sweeps after the last heartbeat was put back by an hour."""
    note_pdf_worker(timezone.now() - timedelta(hours=1))
    sweeps = set()
    wait_until(lambda: sweeps.add(last_seen().sweep) or len(sweeps) > 3, "three more sweeps have run")
    with requests.Session() as session:
        session.trust_env = False
        return session.get(f"{url}/health/", timeout=60).json()["pdf_worker"]
