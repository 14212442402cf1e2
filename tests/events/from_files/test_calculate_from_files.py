import csv
import io
import json
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from tests.support.cases import load_case
from tests.support.workbooks import xls, xlsx

FILES = Path(__file__).resolve().parents[2] / "files"
CLEAN = (FILES / "clean.csv").read_text()
HEAD, *ROWS = csv.reader(io.StringIO(CLEAN))
TYPED = [
    [code, date.fromisoformat(expiry), kind, *(float(difference) if difference else None for difference in rest)]
    for code, expiry, kind, *rest in ROWS
]
DUTCH = [
    "Klasse",
    "Expiratiedatum",
    "Soort",
    "Uitoefenprijs (EUR)",
    "Contractgrootte",
    "Afrekenprijs",
    "Openstaande contracten",
]


def joined(rows, delimiter):
    return "\n".join(delimiter.join(row) for row in rows)


FORMS = {
    **{path.name: path.read_bytes() for path in FILES.iterdir() if path.suffix in (".csv", ".txt")},
    "xlsx": xlsx([["Natixis"], [], HEAD, *TYPED, ["Total", None, None, None, None, None, 2980]]),
    "xlsx of text": xlsx([HEAD, *ROWS]),
    "xls": xls([HEAD, *TYPED]),
    "old Mac line ends": CLEAN.replace("\n", "\r").encode(),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "sep line": ("sep=|\r\n" + CLEAN.replace(",", "|")).encode(),
    "reversed capitals": joined([row[::-1] for row in (HEAD, *ROWS)], "\t").upper().encode(),
    "padded and quoted": joined([[f' "{cell}" ' for cell in row] for row in (HEAD, *ROWS)], ",").encode(),
    "Dutch with euro signs": joined(
        [DUTCH, *([c, e.replace("-", ""), t or "F", k, lot, f"€ {price}", oi] for c, e, t, k, lot, price, oi in ROWS)],
        ";",
    )
    .replace(".", ",")
    .encode("cp1252"),
    "months and zero strikes": joined(
        [HEAD, *([c, e[:7].replace("-", ""), t, k or "0", *rest] for c, e, t, k, *rest in ROWS)], ","
    ).encode(),
}


@pytest.fixture
def calculate(tmp_path):
    def run(option, content, *more, request=None):
        (tmp_path / "table").write_bytes(content)
        (tmp_path / "request").write_text(json.dumps(request) if request else (FILES / "request.json").read_text())
        stdout, stderr, status = io.StringIO(), io.StringIO(), 0
        try:
            call_command(
                "calculate",
                tmp_path / "request",
                option,
                str(tmp_path / "table"),
                *more,
                stdout=stdout,
                stderr=stderr,
            )
        except SystemExit as stop:
            status = stop.code
        return {**json.loads(stdout.getvalue()), "status": status, "stderr": stderr.getvalue()}

    return run


@pytest.mark.parametrize("content", FORMS.values(), ids=FORMS)
def test_every_form_of_the_list_gives_natixis_its_figures(calculate, content):
    case = load_case("natixis-paris")
    found = {row["id"]: row for contract in calculate("--series", content)["contracts"] for row in contract["series"]}
    for key, figures in case["expected"]["series"].items():
        assert {field: found[key][field] for field in figures} == figures
    assert [row["expiry"] for row in found.values()] == [
        row["expiry"] for c in case["request"]["contracts"] for row in c["series"]
    ]


def test_version_lepo_and_flex_are_read(calculate):
    content = (
        b"Produkt;Basispreis;Lot;Version;LEPO;Flex\n"
        + b"NBP;0,01;100;0;ja;\nNBP;7,1234;100;;;x\nNBP;3,38;118,3432;1;nein;nein"
    )
    result = calculate("--series", content, request=load_case("natixis-eurex")["request"])
    assert [(row["strike"], row["lot_size"], row["version"]) for row in result["contracts"][0]["series"]] == [
        ("0.01", "102.0289", 1),
        ("6.9819", "102.0260", 1),
        ("3.31", "120.7409", 2),
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("KN2,2016", "KN9,2016"), "Row 7, column “contract”, value “KN9”: Each row must name"),
        (
            CLEAN.replace("7.20,100", "-7.20,100"),
            "2 errors(.|\n)*Row 4, column “strike”, value “-7.20”: The strike must not be negative",
        ),
        (CLEAN.replace("8.00", "£8.00"), "in GBP, but it must be in EUR"),
        ("contract,type,strike,lot,currency\nKN1,C,640,100,GBX", "figures are in EUR"),
        (CLEAN + "TOTAL,,C,6.6,100,0.5,1", "value “TOTAL”"),
        ("contract;strike;lot\nKN1;1,200;100", "Choose one:\n  --decimal 'point'"),
    ],
)
def test_a_wrong_list_is_refused_with_row_column_and_value(calculate, content, message):
    with pytest.raises(CommandError, match=message):
        calculate("--series", content.encode())


def as_published(name, *extra):
    case = load_case(name)
    rows = [["Product", "Old exercise price", "New exercise price", "Contract size old", "Contract size new"]]
    for contract in case["request"]["contracts"]:
        for old in contract["series"]:
            new = case["expected"]["series"].get(old["id"], {})
            rows.append(
                [
                    contract["code"],
                    old.get("strike", ""),
                    new.get("strike", ""),
                    old["lot_size"],
                    new.get("lot_size", ""),
                ]
            )
    return case["request"], [*rows, *extra]


def test_eurexs_prysmian_list_differs_in_exactly_its_two_misprints(calculate):
    request, rows = as_published(
        "eurex-prysmian-2018", ["PRY", "16.00", "15.79", "100", "103.4344"], ["PRY", "31.00", "39.97", "100", ""]
    )
    for content in (xlsx(rows), joined([row[1:3] for row in rows if row[1]], ";").replace(".", ",").encode()):
        result = calculate("--compare", content, request=request)
        assert [
            [Decimal(difference[key]) for key in ("old", "theirs", "ours")] for difference in result["differences"]
        ] == [
            [16, Decimal("15.79"), Decimal("15.47")],
            [31, Decimal("39.97"), Decimal("29.97")],
        ]
        assert result["status"] == 3


@pytest.mark.parametrize("name", ["eurex-kpn-2018", "eurex-sodexo-2024", "eurex-rio-tinto-2022-mar"])
def test_a_list_without_misprints_agrees(calculate, name):
    request, rows = as_published(name)
    result = calculate("--compare", joined(rows, ",").encode(), request=request)
    assert (result["differences"], result["status"], result["compared"] > 20) == ([], 0, True)


def test_a_list_with_nothing_to_compare_is_not_said_to_agree(calculate):
    with pytest.raises(CommandError, match="No column of new figures"):
        calculate("--compare", CLEAN.encode())


def test_skipped_rows_and_excels_first_of_the_month_are_reported_when_piped(calculate):
    said = calculate("--series", (CLEAN.replace("2015-06-19", "2015-06-01") + "EOF").encode())["stderr"]
    assert "Rows skipped: row 12, a note (EOF)" in said
    assert said.count("Excel turns a month") == 1


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (xlsx([["Prysmian"], ["Old", None, "New"], ["Strike", "Contract size"] * 2, [16, 100, 15.79]]), ()),
        (b"Exercise price before adjustment;Exercise price after adjustment\n16;15,79", ()),
        (b"Prysmian;list\nStrike;Strike\n16;15,79", ("--map", "#1=old_strike", "--map", "#2=new_strike")),
    ],
    ids=["two rows", "long names", "positions"],
)
def test_other_headers_of_a_published_list(calculate, content, options):
    result = calculate("--compare", content, *options, request=load_case("eurex-prysmian-2018")["request"])
    assert [difference["ours"] for difference in result["differences"]] == ["15.47"]


def test_rows_with_no_new_figure_are_counted(calculate):
    content = b"Old strike;New strike\n16;15,47\n12;\n31;-"
    result = calculate("--compare", content, request=load_case("eurex-prysmian-2018")["request"])
    assert "Not checked: 2 rows with no new figure, from row 3" in result["stderr"]


def test_a_fair_value_takes_its_volatilities_from_the_file_and_a_ratio_ignores_them(tmp_path):
    def calculated(part, volatility):
        request = {
            "rulebook": "eurex-2025",
            "currency": "EUR",
            "terms": [part],
            "contracts": [{"code": "A", "kind": "option"}],
        }
        (tmp_path / "request.json").write_text(json.dumps(request))
        (tmp_path / "series.csv").write_text(
            f"Expiry;Type;Strike;Lot;Volatility\n2027-03-02;C;100,00;100;{volatility}\n"
        )
        output = io.StringIO()
        call_command(
            "calculate", tmp_path / "request.json", series=str(tmp_path / "series.csv"), stdout=output, verbosity=0
        )
        return json.loads(output.getvalue())["contracts"][0]["series"][0]

    offer = {"kind": "cash_offer", "price": "100", "valuation_date": "2026-03-02", "rate": "0.05"}
    assert float(calculated(offer, "0,20")["fair_value"]) == pytest.approx(10.4506, abs=0.002)  # Black and Scholes
    with pytest.raises(CommandError, match="not a percentage"):
        calculated(offer, "20")
    assert calculated({"kind": "given_ratio", "ratio": "0.5"}, "20%")["strike"] == "50.00"
