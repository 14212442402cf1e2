import pytest

from .mutations import mutator
from .targets import FILES, TARGETS, check_reading, read_message


@pytest.mark.parametrize("name", TARGETS)
def test_a_changed_file_is_read_or_refused(name):
    seeds = TARGETS[name].seeds()
    mutate = mutator(seeds, lambda content, most: content[:-1])
    for number in range(10):
        TARGETS[name].check(mutate(seeds[number % len(seeds)], 20_000, number))


def test_a_false_origin_is_a_find():
    reading = read_message((FILES / "messages" / "mt564-splr.fin").read_bytes())
    reading.text = " " + reading.text
    with pytest.raises(AssertionError):
        check_reading(reading)
