"""Refusing a save that was made without knowing of someone else's."""

from collections.abc import Collection

from django.db.models import Max

from ..errors import Refusal
from ..queries.change_descriptions import Change, described
from ..queries.changes import by_people

CHANGES_NAMED = 10


class ChangedMeanwhile(Refusal):
    """The record is no longer as it was when it was read."""


def version_of(subjects: Collection[str]) -> int:
    """The last change that a person made under these audit subjects. Read it before the records themselves."""
    return by_people(subjects).aggregate(last=Max("pk"))["last"] or 0


def changed_since(subjects: Collection[str], version: int) -> ChangedMeanwhile | None:
    entries = by_people(subjects).filter(pk__gt=version).select_related("actor").defer("before", "after")
    changes = described(list(entries.order_by("-pk")[:CHANGES_NAMED]))[::-1]
    if not changes:
        return None
    news = " ".join(map(_sentence, changes))
    return ChangedMeanwhile(f"Nothing is saved, because this was changed after you opened it. {news}")


def _sentence(change: Change) -> str:
    values = change.values if change.overwrites or change.entry.action == "changed" else []
    news = (f"{value.what} was {_quoted(value.old)} and is now {_quoted(value.new)}." for value in values)
    return " ".join([f"{change.entry.who}: {change.entry.summary}.", *news])


def _quoted(value: str) -> str:
    return f"“{value}”" if value else "empty"
