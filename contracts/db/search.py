"""Text that is found whatever its case or accents, in the same way on both databases."""

from typing import Any

from django.db import models

from ..files.words import unaccented

# Letters that are no accented form of another, and so survive decomposition.
_PLAIN = str.maketrans({"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "đ": "d", "’": "'", "\0": ""})


def searchable(text: str) -> str:
    return unaccented(text).translate(_PLAIN)


class SearchField(models.TextField):
    """The record's name and ISIN as `searchable` gives them. It is filled in on saving."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"editable": False, "blank": True, **kwargs})

    def pre_save(self, model_instance: Any, add: bool) -> str:
        return searchable(f"{model_instance.name} {model_instance.isin}")


class SubstringIndex(models.Index):
    """Lets PostgreSQL find three or more characters anywhere in one expression. SQLite gets a plain index."""

    def create_sql(self, model: Any, schema_editor: Any, using: str = "", **kwargs: Any) -> Any:
        statement = super().create_sql(model, schema_editor, using, **kwargs)
        if schema_editor.connection.vendor == "postgresql":
            # With fastupdate, each search would also read all that was added since the last vacuum.
            statement.template = (
                "CREATE EXTENSION IF NOT EXISTS pg_trgm; "
                "CREATE INDEX %(name)s ON %(table)s USING gin (%(columns)s gin_trgm_ops) WITH (fastupdate = off)"
            )
        return statement
