"""Queries that stay quick as the tables grow."""

from typing import Any

from django.db.models import Q, QuerySet
from django.db.models.lookups import In


def any_of(first: QuerySet[Any], *others: QuerySet[Any]) -> Q:
    """Matches the records that any of these find, all being of one model.

    Each can use an index of its own, whereas an OR across tables makes the database read every row.
    """
    keys = [records.order_by().values("pk") for records in (first, *others)]
    return Q(pk__in=keys[0].union(*keys[1:], all=True))


class ByIndex(In):
    """`IN` a subquery, whose keys are looked up in an index one by one.

    For a few thousand keys PostgreSQL would sooner read the whole table, and a file would do so for each contract.
    """

    def as_postgresql(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        column, own = self.process_lhs(compiler, connection)
        subquery, given = self.process_rhs(compiler, connection)
        return f"{column} = ANY(ARRAY{subquery})", [*own, *given]
