import pytest
from django.core.management import CommandError, call_command
from django.db.migrations.recorder import MigrationRecorder

from contracts.db.schema import check_schema, needs_migrate


@pytest.mark.parametrize(
    "command",
    [
        "verify",
        "import closes closes.csv --user analyst",
        "instructions trading",
        "export_notices archive",
        "first_administrator",
        "add_markets paris",
        "reset_second_factor analyst",
    ],
)
def test_a_command_does_nothing_while_one_migration_is_outstanding(db, command):
    MigrationRecorder.Migration.objects.filter(app="notices").latest("name").delete()
    with pytest.raises(CommandError, match="run `exdate migrate`"):
        call_command(*command.split())


def test_a_schema_that_was_found_current_costs_a_request_no_query(db, django_assert_num_queries):
    check_schema()
    with django_assert_num_queries(0):
        assert not needs_migrate()
