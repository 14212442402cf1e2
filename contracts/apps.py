from typing import Any

import django_stubs_ext
from django.apps import AppConfig
from django.core.management import call_command
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate, pre_migrate

from .db import sessions, triggers

# Lets annotations subscript Django's classes. Django imports this module before any app's models.
django_stubs_ext.monkeypatch()


class ContractsConfig(AppConfig):
    name = "contracts"
    verbose_name = "Reference data"

    def ready(self) -> None:
        connection_created.connect(sessions.on_connection_created)
        pre_migrate.connect(triggers.before_migrate, sender=self)
        post_migrate.connect(triggers.after_migrate, sender=self)
        post_migrate.connect(create_cache_table, sender=self)


def create_cache_table(*, using: str, **_: Any) -> None:
    call_command("createcachetable", database=using, verbosity=0)
