"""From the cum close to a submitted final notice with its PDF, beside a `save()` per row and one HTML table.

Each run has a copy of one SQLite database, and a new process that has done nothing but one small notice. So imports and
fonts are loaded, as in a worker, and the peak memory owes nothing to building the data.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile

from tests.benchmarks.figures import at_most, report
from tests.support.servers import environment

SMALL, LARGE, ROUNDS, MEGABYTES = 2_000, 20_000, 3, 400
WORK = "Cum close to final notice with PDF"


def step(folder, name, *arguments):
    code = f"import django; django.setup(); from {__name__}_steps import {name}; {name}(*{arguments})"
    done = subprocess.run([sys.executable, "-c", code], env=environment(folder), stdout=subprocess.PIPE, check=True)
    return done.stdout


def measured(name, count, is_checked=True):
    """Seconds, and the process's peak in megabytes. The check that the PDF has a row for each series is slow."""
    with tempfile.TemporaryDirectory(prefix="exdate-bench-") as folder:
        shutil.copytree(os.environ["EXDATE_DATA_DIR"], folder, dirs_exist_ok=True)
        return json.loads(step(folder, name, count, is_checked))


def main():
    step(os.environ["EXDATE_DATA_DIR"], "build", SMALL, LARGE)
    runs = (("ours", SMALL), ("ours", LARGE), ("plain", SMALL))
    rounds = [[measured(name, count, place == 0) for name, count in runs] for place in range(ROUNDS)]
    small_runs, large_runs, plain_runs = zip(*rounds, strict=True)
    (small, _), (large, _), (plain, _) = min(small_runs), min(large_runs), min(plain_runs)
    peak = max(megabytes for _, megabytes in large_runs)
    figure = f"{plain / small:.1f} × as fast as the plain way ({small:.2f} s, {plain:.1f} s)"
    report(f"{WORK}, {SMALL:,} series", figure, "at least 10 ×", 10 * small <= plain)
    at_most(f"{WORK}, {LARGE:,} series beside {SMALL:,}", large, small, 12)
    report(f"{WORK}, {LARGE:,} series", f"{peak:.0f} MB at the peak", f"under {MEGABYTES} MB", peak < MEGABYTES)
