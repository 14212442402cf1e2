"""Importing 200,000 settlement prices, beside `csv.reader` and the driver's `executemany`."""

from pathlib import Path

from tests.benchmarks.either_database import each_database, in_a_process, peak_megabytes
from tests.benchmarks.figures import at_most, report

STEPS = "tests.benchmarks.importing_steps"
# PostgreSQL's baseline takes several seconds, so one round of it is steady enough.
ROUNDS = {"SQLite": 3, "PostgreSQL": 1}


def main():
    for database, env in each_database():
        work, file = f"Import 200,000 settlement prices on {database}", str(Path(env["EXDATE_DATA_DIR"], "prices.csv"))
        in_a_process(env, f"{STEPS}.prepare", file, 100, 2000)
        peak = peak_megabytes(env, "import", "settlements", file, "--user=analyst", "--date=2025-06-02")
        at_most(work, *in_a_process(env, f"{STEPS}.measure", file, ROUNDS[database]), 8)
        report(f"{work}, peak memory", f"{peak:.0f} MB", "under 400 MB", peak < 400)
