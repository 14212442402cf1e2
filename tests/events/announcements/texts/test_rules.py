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


@pytest.mark.parametrize(
    "table",
    [
        "| | 2026 | 2025 |\n|---|---|---|\n| Ordinary dividend per share (EUR) | 2.10 | 1.90 |\n"
        "| Special dividend per share (EUR) | 1.00 | 0.50 |\n| Dividend paid out (EUR m) | 310 | 240 |",
        "Per share\t2025\t2026\tChange\nOrdinary dividend\tEUR 1.90\tEUR 2.10\t+10.5%\nSpecial dividend\t-\tEUR 1.00",
        "in €   2025   2026\nErgebnis je Aktie   5,20   6,10\nOrdentliche Dividende   1,90   2,10\n"
        "Sonderdividende   0,50   1,00",
    ],
)
def test_of_a_table_by_years_the_latest_year_is_read(table):
    (event,) = events_of(f"Verlune\n\n{table}\n\nEx date: 10 May 2027")
    assert [(part["kind"], part["amount"], part["currency"]) for part in event.terms] == [
        ("ordinary_dividend", "2.10", "EUR"),
        ("special_dividend", "1.00", "EUR"),
    ]


def test_a_dividend_in_instalments_is_left_to_the_analyst():
    (event,) = events_of("Verlune proposes a dividend of SEK 6.50 per share, to be paid in two equal instalments.")
    assert (event.terms[0]["amount"], "instalments" in event.questions[0].message) == (None, True)


def test_a_splits_first_day_is_not_the_ex_date_of_a_dividend_beside_it():
    events = events_of(
        "Verlune announces a ten-for-one stock split. Trading on a split-adjusted basis begins on June 10, 2027. "
        "It also declared a quarterly dividend of $0.10 per share."
    )
    assert {event.terms[0]["kind"]: event.ex_date for event in events} == {
        "split": date(2027, 6, 10),
        "ordinary_dividend": None,
    }


def test_a_column_of_labels_above_a_column_of_values_gives_the_isin():
    labels, values = "Contracts:\nCompany:\nISIN:", "Single Stock Futures VE6\nVerlune NV\nNL0009990019"
    (event,) = events_of(f"{labels}\n{values}\nDetails: Verlune has announced a special dividend of € 0.20.")
    assert event.isin == "NL0009990019"


def test_a_notice_of_a_new_ex_date_is_an_update():
    (event,) = events_of(
        "Verlune: Änderung des Ex-Tags\nDie Sonderdividende von EUR 1,00 bleibt. Ex-Tag: 21. Juni 2027"
    )
    assert (event.function, event.ex_date) == ("update", date(2027, 6, 21))
