import re
from fractions import Fraction

import pytest
from hypothesis import given

from events.calculation.ratio import work_out_ratio
from events.calculation.request_format import read_request
from notices.document.formula import Formula
from tests.events.calculation.strategies import requests
from tests.support.cases import load_case


def printed(block):
    """Each line as a member would type it into a calculator, up to its first equals sign."""
    lines = {}
    for line in block["lines"]:
        pieces = [piece.get("text") or f"({piece['top']}) / ({piece['bottom']})" for piece in line["pieces"]]
        lines[line["left"]] = " ".join(pieces).split(" = ")[0]
    return lines


def worked(lines, name):
    text = lines[name].replace("−", "-").replace("×", "*").replace("…", "")
    text = re.sub(r"[0-9.]+", lambda match: f"Fraction('{match[0]}')", text)
    return eval(text, {"Fraction": Fraction, "V": worked(lines, "V") if "V" in text else None})


@pytest.mark.parametrize("stepwise", [False, True])
@given(source=requests)
def test_the_printed_formula_really_gives_the_ratio(source, stepwise):
    request = read_request(source)
    working = work_out_ratio(request)
    lines = printed(Formula(request, working, "").block(stepwise=stepwise))
    # Line by line, S2 and S3 are printed to twelve decimals. In one fraction nothing is cut.
    assert abs(worked(lines, "R") - working.unrounded) <= (Fraction(1, 10**11) if stepwise else 0)
    assert "S3" not in lines or abs(worked(lines, "S3") - working.s3) <= Fraction(1, 10**11)


@pytest.mark.parametrize(
    ("case", "formula"),
    [
        ("natixis-paris", "(P − 0.20 − 0.14) / (P − 0.20)"),
        ("eurex-ahold-2016", "(P − 1.29 × 16 / 17) / (P) × (17) / (16)"),
        ("eurex-sampo-2019", "(P − D × 1 / 10) / (P)"),
        ("eurex-ubi-banca-2020", "(1) / (1.7 / 1 + 0.57 / B)"),
        ("dollars-without-a-rate", "(P − 1.04 × FX(USD)) / (P)"),
    ],
)
def test_a_first_notice_fills_in_the_amounts_and_names_the_prices(case, formula):
    assert (
        printed(Formula(read_request(load_case(case)["request"]), None, "close").block(stepwise=False))["R"] == formula
    )
