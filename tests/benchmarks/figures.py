"""Timing, and one line for each figure."""

import gc
import sys
import time

_missed = []


def seconds(work):
    gc.collect()
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def best_of(rounds, *works):
    """The shortest time of each. They take turns, so that a busy moment on the machine hits all alike."""
    return [min(times) for times in zip(*([seconds(work) for work in works] for _ in range(rounds)), strict=True)]


def report(work, figure, target="", is_met=None):
    """With `is_met` left out, the figure is only reported."""
    verdict = {True: "ok", False: "SHORT", None: "info"}[is_met]
    print(f"{verdict:<6}{work}: {figure}" + (f"  [target: {target}]" if target else ""), flush=True)
    if is_met is False:
        _missed.append(work)


def at_most(work, ours, baseline, times):
    report(
        work,
        f"{ours / baseline:.2f} × the baseline ({ours:.3f} s, {baseline:.3f} s)",
        f"at most {times} ×",
        ours <= times * baseline,
    )


def run(main):
    main()
    sys.exit(bool(_missed))
