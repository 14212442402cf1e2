"""A trigger as Exdate wants it, and as a database has it."""

from typing import NamedTuple


class Trigger(NamedTuple):
    name: str
    table: str
    operation: str
    condition: str
    message: str

    @property
    def quoted_message(self) -> str:
        return "'" + self.message.replace("'", "''") + "'"


class Installed(NamedTuple):
    definition: object
    always_fires: bool = True
