import os
from datetime import time, timedelta

import pytest
import time_machine

from config.environment.sources import SourceBounds
from contracts.models import ClosingPrice, Source
from contracts.services.confirmations import confirm_changes
from events.imports.sources.status import all_sources, troubles, unconfirmed_changes
from events.services.sources import save_source
from notices.services.sources import look_at

NATIXIS = "FR0000120685"


def closes(price="7.25", day="2015-05-21"):
    return f"isin,date,close\n{NATIXIS},{day},{price}\n"


def stored_closes():
    return {str(day): f"{price.normalize():f}" for day, price in ClosingPrice.objects.values_list("day", "price")}


class Feed:
    """A folder that a source reads, from the morning of Natixis's cum day."""

    def __init__(self, desk, folder):
        self.desk, self.folder = desk, folder

    def set_up(self, confirmed=True, at="2015-05-21 09:00", **fields):
        usual = {"name": "Closes", "kind": "closes", "folder": str(self.folder), "pattern": "*", "calendar": "XPAR"}
        self.desk.at(at)
        self.source = Source(**{**usual, "expected_by": time(18), **fields})
        save_source(source=self.source, **self.desk.acting(self.desk.administrator))
        if confirmed:
            self.confirm()
        self.desk.now = self.desk.now.replace(hour=17, minute=45)
        return self

    def change(self, **fields):
        source = Source.objects.get(pk=self.source.pk)
        for name, value in fields.items():
            setattr(source, name, value)
        save_source(source=source, **self.desk.acting(self.desk.administrator))

    def confirm(self, record=None, by=None):
        keys = [entry.pk for entry in unconfirmed_changes(record or self.source)]
        confirm_changes(entry_ids=keys, **self.desk.acting(by or self.desk.approver))

    def write(self, name, content):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        os.utime(self.folder / name, (self.desk.now.timestamp(),) * 2)

    def look(self, times=1):
        for _ in range(times):
            self.desk.now += timedelta(seconds=30)
            look_at(source_id=self.source.pk, now=self.desk.now)

    def deliver(self, name, content):
        self.write(name, content)
        self.look(2)
        return self.source.files.first()

    @property
    def states(self):
        return list(self.source.files.order_by("pk").values_list("state", flat=True))

    @property
    def troubles(self):
        source = all_sources().get(pk=self.source.pk)
        return {trouble.title: trouble.text for trouble in troubles(source, self.desk.now)}


@pytest.fixture
def feed(desk, entered, settings, tmp_path):
    for name in ("in", "secrets"):
        (tmp_path / name).mkdir()
    settings.SOURCES = SourceBounds([tmp_path / "in"], tmp_path / "secrets", 20)
    return Feed(desk, tmp_path / "in")


@pytest.fixture
def that_evening(desk):
    """For pages, which read the clock."""
    with time_machine.travel(desk.at("2015-05-21 18:30").now):
        yield
