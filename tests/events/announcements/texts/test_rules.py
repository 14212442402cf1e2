import re
import textwrap
from datetime import date

import pytest

from .samples import NOTICE, NOTICES, RELEASES, events_of, terms_of

LAYOUTS = {
    "as written": lambda text: text,
    "values on their own lines": lambda text: text.replace(": ", ":\n\n"),
    "a table in bold": lambda text: re.sub(r"(?m)^([\w -]+): (.*)$", r"| **\1** | \2 |", text),
    "broken paragraphs": lambda text: "\n\n".join(
        piece for line in text.splitlines() for piece in textwrap.wrap(line, 31, break_on_hyphens=False)
    ),
    "page heads": lambda text: re.sub(" (of|von|for) ", r" \1\n\nPage 1 of 2\nCORPORATE ACTION NOTICE\n\n", text),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_notice_is_read_whole_in_any_layout(layout):
    read, stated = [], []
    for frame, action, details, terms in NOTICES:
        (event,) = events_of(LAYOUTS[layout](frame.format(action=action, details=details)))
        read.append((terms_of(event), event.isin, event.ex_date, event.function, event.reference))
        stated.append((terms, "NL0009990019", date(2027, 5, 10), "new", "CA270412DE" if frame is NOTICE else "041/27"))
    assert [one for one, other in zip(read, stated, strict=True) if one != other] == []


@pytest.mark.parametrize(("text", "stated"), RELEASES, ids=range(len(RELEASES)))
def test_a_press_release_gives_what_it_states_and_nothing_else(text, stated):
    assert " / ".join(f"{event.ex_date or '?'} {terms_of(event)}" for event in events_of(text)) == stated


def test_two_readings_are_both_shown():
    (event,) = events_of("Verlune announces a bonus issue at a ratio of 1:2.")
    assert {one.value for one in event.questions[0].alternatives} == {"1 new for 2 held", "2 new for 1 held"}


def test_a_correction_is_an_update_and_a_withdrawal_has_no_terms():
    assert events_of("Correction: the dividend is EUR 1.75.")[0].function == "update"
    (event,) = events_of("Verlune withdraws its proposed dividend of EUR 1.75.")
    assert (event.function, event.terms) == ("cancel", None)


def test_an_isin_with_a_wrong_check_digit_is_left_empty():
    (event,) = events_of("Verlune (ISIN NL0009990018) proposes a dividend of EUR 1.75.")
    assert (event.isin, event.questions[0].key) == (None, "isin")
