"""Text that is found whatever its case or accents, in the same way on both databases."""

from typing import Any

from django.db import models

from .files.words import unaccented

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
