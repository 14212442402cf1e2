"""Issuing an event's cash to 200 firms, beside one query that reads their positions and COPY of the entries."""

import os

import django

from tests.support import servers


def main():
    with servers.postgresql() as server:
        os.environ["DATABASE_URL"] = server.url
        django.setup()
        from tests.benchmarks import cash_steps

        cash_steps.measure(cash_steps.submitted_final(firms=200, positions_each=500))
