"""Approving and applying 20,000 series, beside the driver's COPY or `executemany` of their new terms."""

from tests.benchmarks.either_database import each_database, in_a_process
from tests.benchmarks.figures import at_most

ROUNDS = 4


def main():
    for database, env in each_database():
        times = in_a_process(env, "tests.benchmarks.approval_steps.measure", 20_000, ROUNDS)
        at_most(f"Approve and apply 20,000 series on {database}", *times, 5)
