"""What each new connection is set to."""

from typing import Any


def on_connection_created(*, connection: Any, **_: Any) -> None:
    """PostgreSQL compiles a query that it expects to be long. For ours, that takes longer than the query itself."""
    if connection.vendor == "postgresql":
        with connection.wrap_database_errors:
            connection.connection.execute("SET jit = off")
