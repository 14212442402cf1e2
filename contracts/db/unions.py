"""Queries that stay quick as the tables grow."""

from typing import Any

from django.db.models import Q, QuerySet


def any_of(first: QuerySet[Any], *others: QuerySet[Any]) -> Q:
    """Matches the records that any of these find, all being of one model.

    Each can use an index of its own, whereas an OR across tables makes the database read every row.
    """
    keys = [records.order_by().values("pk") for records in (first, *others)]
    return Q(pk__in=keys[0].union(*keys[1:], all=True))
