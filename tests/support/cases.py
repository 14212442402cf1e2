import json
from pathlib import Path

CASES = Path(__file__).resolve().parents[1] / "cases"


def load_case(name):
    (path,) = CASES.glob(f"*/{name}.json")
    return json.loads(path.read_bytes())


def case_names(folder="*"):
    return sorted(path.stem for path in CASES.glob(f"{folder}/*.json"))
