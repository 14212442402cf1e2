"""Importing 200,000 settlement prices, beside `csv.reader` and the driver's COPY or `executemany`."""

from pathlib import Path

from tests.benchmarks.either_database import each_database, in_a_process, peak_megabytes
from tests.benchmarks.figures import at_most, report

STEPS = "tests.benchmarks.importing_steps"
FIRST_DAY = "2025-06-02"
# At most so many times the baseline, in less than so many megabytes.
TARGETS = {"SQLite": (8, 400), "PostgreSQL": (3, 300)}


def main():
    for database, env in each_database():
        work, folder = f"Import 200,000 settlement prices on {database}", env["EXDATE_DATA_DIR"]
        times, megabytes = TARGETS[database]
        in_a_process(env, f"{STEPS}.prepare", folder, 100, 2000)
        file = Path(folder, f"prices-{FIRST_DAY}.csv")
        peak = peak_megabytes(env, "import", "settlements", file, "--user=analyst", f"--date={FIRST_DAY}")
        at_most(work, *in_a_process(env, f"{STEPS}.measure", folder), times)
        report(f"{work}, peak memory", f"{peak:.0f} MB", f"under {megabytes} MB", peak < megabytes)
