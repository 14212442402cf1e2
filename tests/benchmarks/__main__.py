"""Runs the benchmarks named, or all of them, each in a process and a data folder of its own."""

import subprocess
import sys
import tempfile

from tests.support.servers import ROOT, environment

BENCHMARKS = (
    "calculation",
    "fair_value",
    "implied_volatility",
    "final_notice",
    "approval",
    "cash",
    "importing",
    "pages",
    "price_to_pdf",
    "evening",
)


def run(name):
    with tempfile.TemporaryDirectory(prefix="exdate-bench-") as folder:
        command = [sys.executable, "-c", f"from tests.benchmarks import figures, {name}; figures.run({name}.main)"]
        return subprocess.run(command, cwd=ROOT, env=environment(folder)).returncode


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(BENCHMARKS):
        sys.exit(f"There is no benchmark {min(unknown)}. There are: {', '.join(BENCHMARKS)}.")
    if failed := [name for name in sys.argv[1:] or BENCHMARKS if run(name)]:
        sys.exit(f"Short of a target, or broken: {', '.join(failed)}.")
