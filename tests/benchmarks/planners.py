#!/usr/bin/env python3
"""Times every planner on a large network, or compares their backbone sizes with the best known on benchmark graphs.

Times are CPU seconds of the whole command, start-up included. Needs Unix and the .NET SDK.
"""

import argparse
import csv
import json
import resource
import subprocess
import tempfile
from pathlib import Path

from bench import HOST, output

ALGORITHMS = [
    "local-search",
    "greedy-h",
    "guha-khuller-1",
    "guha-khuller-2",
    "ruan",
    "emcds",
    "ghasemi-like",
    "liao-like",
]


def plan(tool: Path, algorithm: str, *options: object) -> tuple[int | None, float]:
    """Returns the size of the backbone, or None for the bound, and the CPU seconds taken."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = ["dotnet", tool, "plan", "--json", "--algorithm", algorithm, *options]
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    return json.loads(done.stdout).get("size"), after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def speed(tool: Path) -> None:
    for algorithm, sensors in [(name, 100_000) for name in [*ALGORITHMS, "spt-h", "mebs", "bound"]] + [("nst-h", 300)]:
        size, seconds = plan(tool, algorithm, f"--set=topology.nodes={sensors}", "--set=topology.degree=20")
        print(f"{algorithm:15} {sensors:7} sensors {size or '':6} relays {seconds:5.1f} s", flush=True)


def quality(tool: Path, table: Path, algorithms: list[str], seed: int) -> None:
    best_known = {row["file"]: int(row["best_known"]) for row in csv.DictReader(table.read_text().splitlines())}
    for algorithm in algorithms:
        relays = 0
        slowest = 0.0
        missed = []
        for file, best in best_known.items():
            graph = table.parent / file
            size, seconds = plan(tool, algorithm, "--topology", graph, "--set=planner.rooted=false", "--seed", seed)
            if size is None:
                raise SystemExit(f"{algorithm} gives no backbone.")
            relays += size
            slowest = max(slowest, seconds)
            if size > best:
                missed.append(f"{file} {size} for {best}")
        print(
            f"{algorithm:15} best known on {len(best_known) - len(missed):2} of {len(best_known)}, "
            f"{relays} relays to {sum(best_known.values())}, at most {slowest:.1f} s",
            flush=True,
        )
        if algorithm == "local-search" and missed:
            print(f"{'':15} missed: {', '.join(missed)}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--graphs", type=Path, help="a table with the columns file and best_known, beside its graphs")
    parser.add_argument("--algorithms", nargs="+", default=ALGORITHMS, help="with --graphs")
    parser.add_argument("--seed", type=int, default=1, help="with --graphs")
    parser.add_argument("--tool", type=Path, help="a wsnemu.dll, in place of a fresh build")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        if not options.tool:
            output("dotnet", "publish", HOST, "-o", scratch, "--disable-build-servers")
        tool = options.tool or Path(scratch) / "wsnemu.dll"
        if options.graphs:
            quality(tool, options.graphs, options.algorithms, options.seed)
        else:
            speed(tool)


if __name__ == "__main__":
    main()
