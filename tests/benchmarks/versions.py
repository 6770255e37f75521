#!/usr/bin/env python3
"""Compares this version with an earlier build on one thread, in alternating rounds. Their digests must be equal."""

import argparse
import copy
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from bench import Bench, Result, spread
from flood import CSMA
from scale import ONE_THREAD, require_one_digest

WAYPOINT = ["--set=mobility.model=waypoint", "--set=mobility.speed=0.1", "--set=mobility.step=5s"]

# What to run, and the field of `execution` to compare.
WORKLOADS: dict[str, tuple[Callable[[Bench], Result], str]] = {
    "default": (lambda bench: bench.run(), "command_s"),
    "setup": (lambda bench: bench.flood(bench.network(100_000), 1, *ONE_THREAD), "setup_s"),
    "flood": (lambda bench: bench.flood(bench.network(10_000), 40, *ONE_THREAD), "run_cpu_s"),
    "flood-large": (lambda bench: bench.flood(bench.network(100_000), 40, *ONE_THREAD), "run_cpu_s"),
    "csma": (lambda bench: bench.flood(bench.network(10_000), 10, *CSMA, *ONE_THREAD), "run_cpu_s"),
    "csma-large": (lambda bench: bench.flood(bench.network(100_000), 10, *CSMA, *ONE_THREAD), "run_cpu_s"),
    "moving": (lambda bench: bench.flood(bench.network(10_000), 10, *WAYPOINT, *ONE_THREAD), "run_cpu_s"),
    "moving-large": (lambda bench: bench.flood(bench.network(100_000), 10, *WAYPOINT, *ONE_THREAD), "run_cpu_s"),
}


def timed(run: Callable[[Bench], Result], bench: Bench) -> Result:
    start = time.monotonic()
    result = run(bench)
    result["execution"]["command_s"] = time.monotonic() - start
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("earlier", type=Path, help="the folder of a published build")
    parser.add_argument("--workloads", nargs="+", choices=list(WORKLOADS), default=list(WORKLOADS))
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(folder)
        earlier = copy.copy(bench)
        earlier.command = ["dotnet", str(options.earlier / "wsnemu.dll")]
        for name in options.workloads:
            run, field = WORKLOADS[name]
            rounds = [(timed(run, earlier), timed(run, bench)) for _ in range(options.rounds)]
            require_one_digest([result for pair in rounds for result in pair])
            before, now = ([pair[side]["execution"][field] for pair in rounds] for side in (0, 1))
            print(f"{name}, {field}: earlier {spread(before)}; now {spread(now)}")
            print(f"  now over earlier: {spread([b / a for a, b in zip(before, now, strict=True)])}", flush=True)


if __name__ == "__main__":
    main()
