import pytest

from contracts.files.errors import UnreadableFile
from contracts.files.table import Choices
from contracts.models import SavedMapping
from contracts.reference.roles import ANALYST
from events.services.imports import GivenFile, Unconfirmed, import_file
from events.services.mappings import forget_mapping
from notices.verification import findings
from tests.notices.sources.conftest import NATIXIS, stored_closes

CHOSEN = Choices(decimal="comma", mapping={"Prezzo": "close"})


def italian(day, price, header="isin;date;Prezzo"):
    return f"{header}\n{NATIXIS};2015-05-{day};{price}\n"


@pytest.fixture
def upload(feed, desk):
    def run(content, choices=None, by=None, **more):
        file = GivenFile("closes", "upload.csv", content.encode(), choices or Choices(), **more)
        return import_file(file=file, **desk.acting(by))

    feed.set_up()
    run(italian(19, "7,210"), CHOSEN)
    return run


def test_choices_are_used_again_for_an_upload_of_the_same_layout_which_says_so(upload):
    job = upload(italian(20, "7,230"))
    assert stored_closes()["2015-05-20"] == "7.23"
    assert "“Prezzo” as close, numbers with a decimal comma" in job.remarks[0]
    assert findings() == []


@pytest.mark.parametrize("header", ["isin;date;Prezzo;Nota", "isin;data;Prezzo"])
def test_a_layout_that_has_changed_gets_no_saved_mapping(upload, header):
    with pytest.raises(UnreadableFile, match="No column was found for close"):
        upload(italian(20, "7,230", header))


def test_a_saved_convention_gives_way_to_a_file_that_shows_another(upload):
    with pytest.raises(Unconfirmed, match="had a decimal comma, and this has not"):
        upload(italian(20, "7.230") + f"{NATIXIS};2015-05-21;7.25\n")


def test_choices_for_one_file_alone_are_not_saved(upload):
    upload(italian(20, "7.230"), Choices(decimal="point"), saves_choices=False)
    assert SavedMapping.objects.get().decimal == "comma"


def test_a_colleagues_unconfirmed_mapping_is_used_only_where_it_is_shown(upload, desk):
    colleague = desk.user("colleague", ANALYST)
    with pytest.raises(UnreadableFile, match="No column was found for close"):
        upload(italian(20, "7,230"), by=colleague)
    upload(italian(20, "7,230"), by=colleague, is_previewed=True)
    assert stored_closes()["2015-05-20"] == "7.23"


def test_a_source_imports_with_a_mapping_only_while_every_change_to_it_is_confirmed(upload, feed, desk):
    mapping = SavedMapping.objects.get()
    feed.deliver("a.csv", italian(20, "7,230"))
    feed.look(5)
    assert (feed.states, list(feed.troubles)) == (["fetched"], ["To confirm"])
    feed.confirm(mapping)
    feed.look()
    assert (feed.states, stored_closes()["2015-05-20"]) == (["imported"], "7.23")

    forget_mapping(mapping=mapping, **desk.acting())
    assert feed.deliver("b.csv", italian(21, "7,250")).state == "fetched"
    feed.confirm(mapping)
    feed.look()
    assert "No column was found for close" in feed.troubles["A file waits"]
    assert findings() == []
