import re
from collections import Counter
from decimal import Decimal
from pathlib import Path

import pytest

from events.calculation.engine import calculate
from events.calculation.request_format import read_request
from events.calculation.result_format import write_result
from tests.support.cases import case_names, load_case

ROOT = Path(__file__).resolve().parents[3]


def figures(holder, path=()):
    """Each expected figure, by its path."""
    for key, value in holder.items():
        if isinstance(value, dict):
            yield from figures(value, (*path, key))
        elif key != "not_adjusted":
            yield (*path, key), Decimal(value)


@pytest.mark.parametrize("name", case_names("venues"))
def test_a_venues_case_gives_every_figure_that_was_printed(name):
    case = load_case(name)
    result = write_result(calculate(read_request(case["request"])))
    contracts = {contract["code"]: contract for contract in result["contracts"]}
    result["series"] = {row["id"]: row for contract in contracts.values() for row in contract["series"]}

    for path, expected in figures(case["expected"]):
        found = result
        for step in path:
            found = found[step]
        assert Decimal(found) == expected, path
    left_alone = case["expected"].get("not_adjusted", [])
    assert [code for code in contracts if not contracts[code]["adjusted"]] == left_alone
    warnings = {warning["code"] for warning in result["warnings"]} - {"missing_price"}
    assert warnings == ({"no_adjustment"} if left_alone else set())
    for old, new in case.get("symbols", {}).items():
        assert contracts[old]["changes_symbol"] is (old != new)


def counted():
    """By venue and by whether it is a worked example: the events, and their figures other than versions."""
    events, printed, second_hand = set(), Counter(), Counter()
    for name in case_names("published") + case_names("venues"):
        case = load_case(name)
        key = name.partition("-")[0].replace("bse", "nse"), "-example-" in name
        events.add((key, name if key[1] else (case["company"], case["date"])))
        count = sum(path[-1] != "version" for path, _ in figures(case["expected"] | {"warnings": {}}))
        printed[key] += count
        second_hand[key] += count * case.get("note", "").startswith("Second-hand")
    return Counter(key for key, _ in events), printed, second_hand


def test_the_manual_gives_each_venue_as_many_figures_as_its_cases_hold():
    events, printed, second_hand = counted()
    rows = {
        cells[0]: cells[1:]
        for row in (ROOT / "docs/rules.md").read_text().split("\n## ")[1].splitlines()
        if (cells := [cell.strip() for cell in row.split("|")[1:-1]])
    }
    venues = [heading.lower() for heading in rows[""]]
    assert sorted(venues) == sorted({venue for venue, _ in printed})
    for title, is_example in (("Figures from real events", False), ("Figures from worked examples", True)):
        keys = [(venue, is_example) for venue in venues]
        assert rows[title] == [f"{printed[key]:,} from {events[key]}" if events[key] else "None" for key in keys]
    assert rows["Of these, second-hand"] == [str(second_hand[venue, False] or "None") for venue in venues]

    real = [key for key in printed if not key[1]]
    claim = f"{sum(map(printed.get, real)):,} published figures from {sum(map(events.get, real))} real events"
    assert claim in re.sub(r"\s+", " ", (ROOT / "README.md").read_text())
