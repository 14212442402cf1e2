"""Files that could be read wrongly without a word, each beside the ordinary file that resembles it."""

from datetime import date
from decimal import Decimal

import pytest

from contracts.files.dates import Month
from contracts.files.errors import Ambiguous, UnreadableFile
from contracts.files.sheets import sheets_in
from tests.contracts.files.test_table import column, read
from tests.support.workbooks import xlsx

HEAD = "contract,expiry,type,strike,lot_size,settlement_price,open_interest\n"
START = HEAD + "KN1,Jun15,C,6.40,100,0.87,1\n"


def wrong_rows(content):
    return sorted({problem.row for problem in read(content).problems})


def test_with_spaces_between_the_cells_an_empty_one_is_an_error():
    assert wrong_rows("strike  lot  settle  oi\n6.4  100  0.8  1 \n6.6  100    1200 \n6.8  100  -  1200") == [3]


@pytest.mark.parametrize(
    ("content", "rows"),
    [
        (START + "KN1,Jun15,C,6.60,10", [3]),
        (HEAD + "KN6,Jun15,F,,100,7,25,", [2]),
        (START + "KN1 JUN 2015 Call 6.60 100 0.87 1", [3]),
        (HEAD + "KN1,Jun15,C,6.40,100\nKN1,Jun15,C,6.60,100,0.87,1\nKN1,Jun15,C,6.80,100", []),
        (HEAD + "KN6,Jun15,F,,100,7,25,\nKN6,Sep15,F,,100,7.1,25,", []),
    ],
)
def test_a_row_of_the_wrong_width_is_an_error_unless_that_is_the_files_habit(content, rows):
    assert wrong_rows(content) == rows


@pytest.mark.parametrize("heading", ["Settlement +/-", "Settlement %", "Δ Settle", "Settle (¢)", "Settle ±"])
def test_a_change_or_a_percentage_is_not_the_figure(heading):
    assert column(read(f"lot;Price;{heading}\n100;1;2"), "settlement_price") == [1]


def test_a_vague_heading_does_not_win_beside_one_that_may_be_exact():
    text = "lot;Close;Settlement Quote\n100;1;2"
    with pytest.raises(UnreadableFile, match="“Close” and “Settlement Quote” could each be"):
        read(text)
    assert column(read(text, mapping={"Close": "settlement_price"}), "settlement_price") == [1]
    assert column(read("lot;Close;Previous settlement;Settlement date\n100;1;2;-"), "settlement_price") == [1]


@pytest.mark.parametrize(
    "head",
    [
        "lot;Strike EUR;Settlement Px;Open Interest (contracts);Close",
        "Quotité;Strike (pence);Cours de comp.;Pos. ouverte",
        "Contract;Strike;Settlement;Open\nsize;price;price;interest",
    ],
)
def test_headings_with_units_abbreviations_or_two_rows(head):
    table = read(f"{head}\n100;6,-;2;3")
    assert [row[1:] for row in table.rows("lot_size", "strike", "settlement_price", "open_interest")] == [
        (100, 6, 2, 3)
    ]


def test_like_headings_are_told_apart_by_position():
    with pytest.raises(UnreadableFile, match="“#1 lot” and “#2 lot”"):
        read("lot;lot\n1;2")
    assert column(read("lot;lot\n1;2", mapping={"#2 lot": "lot_size"}), "lot_size") == [2]


@pytest.mark.parametrize("notes", [("19.06", "20.06"), ("17.35", ""), ("7.5", "see above")])
def test_an_ignored_column_settles_the_decimal_mark_only_if_it_is_numbers(notes):
    with pytest.raises(Ambiguous, match="10 or 10 000"):
        read("lot;Notiz\n10.000;{}\n100;{}".format(*notes))


def test_a_second_table_is_refused_and_the_first_is_never_lost():
    with pytest.raises(UnreadableFile, match="Row 4 is another header, unlike that in row 1"):
        read("contract,expiry,lot_size\nKN6,Jun15,100\n\n" + START)


@pytest.mark.parametrize(
    "footer",
    ["EOF", "Generated:,2015-05-21 18:00", "Seite 1 von 1,,,,,,21.05.2015", "Total,Jun15,,,,,1", "21 May 2015 18:00"],
)
def test_a_footer_is_skipped_and_named(footer):
    table = read(START + footer)
    assert (table.problems, "with 1 row of data" in table.notes[0], "row 3" in table.notes[-1]) == ([], True, True)


def test_a_code_that_resembles_a_footer_is_data():
    assert len(read("contract,expiry,lot\nFIN,2015-06-19,100\nTotal,2015-06-19,100")) == 2


def test_a_workbooks_error_is_not_unknown_and_matters_only_where_it_is_read():
    rows = [[], [None, "lot", "settle", "Yield"], [None, 1, "#REF!", 1], [None, 1, 2, "#DIV/0!"], [None, 1, "#N/A", 1]]
    assert [problem[:3] for problem in read(xlsx([["Cover"]], rows)).problems] == [(3, "settle", "#REF!")]


def test_two_digits_and_dashes_may_have_the_year_first():
    text = "expiry;lot\n26-12-18;100"
    with pytest.raises(Ambiguous, match="2018-12-26 or 2026-12-18"):
        read(text)
    assert column(read(text, dates="ymd"), "expiry") == [date(2026, 12, 18)]
    assert column(read(text + "\n19-06-2015;1"), "expiry")[0] == date(2018, 12, 26)


def test_short_forms_of_an_expiry_a_type_and_a_whole_amount():
    table = read("expiry;sens;strike;lot\n06/15;Achat;6,-;100")
    assert list(table.rows("expiry", "type", "strike")) == [(2, Month(2015, 6), "C", Decimal(6))]


def test_text_in_another_encoding_points_to_the_option():
    with pytest.raises(UnreadableFile, match="--encoding"):
        read("lot;name\n1;München".encode("cp850"))


def test_far_too_many_rows_are_refused_before_any_is_read():
    with pytest.raises(UnreadableFile, match="more than 500,000 rows"):
        sheets_in(b"1\n" * 700_000)
