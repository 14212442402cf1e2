import io

import pytest
from django.core.management import call_command

from contracts.progress.board import posted, posting
from contracts.progress.reporting import report, tracked, watching


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_an_item_counts_as_done_once_the_work_on_it_is():
    seen = []
    with watching(seen.append):
        during = [seen[-1].sentence for _ in tracked("Counting", "ab")]
    assert (during, seen[-1].sentence) == (["Counting: 0 of 2", "Counting: 1 of 2"], "Counting: 2 of 2")


def test_progress_is_posted_under_its_own_name_and_only_while_the_work_lasts(committing):
    with pytest.raises(MemoryError), posting("import:12"):  # noqa: PT012
        report("Reading the rows", 250, None)
        assert (posted("import:12"), posted("import:1")) == (("Reading the rows", 250, None), None)
        raise MemoryError
    assert posted("import:12") is None


def test_a_command_draws_its_progress_on_a_terminal_and_nowhere_else(published, tmp_path):
    def errors(stream, *command, **options):
        output = io.StringIO()
        call_command(*command, stdout=output, stderr=stream, **options)
        assert "#" not in output.getvalue()
        return stream.getvalue()

    assert f"[{'#' * 24}]  4 of 4" in errors(Terminal(), "export_notices", tmp_path)
    assert "Checking the notices" in errors(Terminal(), "verify")
    for command in (("export_notices", tmp_path), ("verify",)):
        assert errors(io.StringIO(), *command) == errors(Terminal(), *command, verbosity=0) == ""
