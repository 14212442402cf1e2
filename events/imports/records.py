"""Rows that each become a record. They are saved as they are checked, and undone with the whole import."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from contracts.errors import InvalidRecord
from contracts.files.errors import RowRefused
from contracts.models import Record
from contracts.reference.notation import trimmed
from contracts.services.records import save_record

from .job import Job


class Saver:
    def __init__(self, job: Job) -> None:
        self.job = job
        self._said: dict[tuple[str, int, str], tuple[Any, int]] = {}

    def save(self, record: Record, values: Mapping[str, Any], row: int, keys: Mapping[str, str]) -> list[str]:
        """Set the known values, and describe those that differed. `keys` gives a field's column, if that is
        named otherwise.
        """
        known = {name: value for name, value in values.items() if value is not None}
        changes = []
        for name, value in known.items():
            said, first_row = self._said.get((type(record).__name__, record.pk, name), (value, row))
            if said != value:
                raise RowRefused(
                    keys.get(name, name), f"Row {first_row} says “{said}” for the same {record._meta.verbose_name}."
                )
            if record.pk and (stored := getattr(record, name)) != value:
                changes.append(
                    f"{name.replace('_', ' ')} {value}, was "
                    f"{trimmed(stored) if isinstance(stored, Decimal) else stored}"
                )
            setattr(record, name, value)
        try:
            if changes or not record.pk:
                save_record(record=record, **self.job.acting)
        except InvalidRecord as refusal:
            name, messages = next(iter(refusal.problems.items()))
            raise RowRefused(keys.get(name, name), " ".join(messages)) from None
        for name, value in known.items():
            self._said.setdefault((type(record).__name__, record.pk, name), (value, row))
        return changes
