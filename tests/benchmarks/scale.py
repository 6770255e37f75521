#!/usr/bin/env python3
"""Measures how wsnemu scales with sensors, broadcasts, threads and workers. Every split must give the same digest."""

import argparse
import sys
import tempfile
import time
from collections.abc import Callable

from bench import Bench, Result, spread

ONE_THREAD = ["--threads=1"]
THREADS = ["--threads=2"]
WORKERS = ["--workers=2", "--threads=1"]


def require_one_digest(results: list[Result]) -> None:
    if len({result["digest"] for result in results}) > 1:
        sys.exit("The digests differ.")


def splits(bench: Bench, rounds: int) -> None:
    """Speed-up over one thread, in wall time of the run phase."""
    network = bench.network(100_000)
    mebs = ["--set=topology.nodes=100000", "--set=topology.degree=20", "--set=traffic.broadcasts=10"]
    csma = [*mebs, "--set=topology.nodes=5000", "--set=radio.mac=csma"]
    workloads: dict[str, Callable[[list[str]], Result]] = {
        "40 floods": lambda split: bench.flood(network, 40, *split),
        "mebs": lambda split: bench.run(*mebs, *split),
        "mebs under csma on 5,000 sensors": lambda split: bench.run(*csma, *split),
    }
    for name, run in workloads.items():
        results = [[run(split) for split in (ONE_THREAD, THREADS, WORKERS)] for _ in range(rounds)]
        require_one_digest([result for one_round in results for result in one_round])
        times = [[result["execution"]["run_s"] for result in one_round] for one_round in results]
        print(f"{name}: seconds on one thread: {spread([t[0] for t in times])}")
        print(f"  2 threads: {spread([t[0] / t[1] for t in times])}")
        print(f"  2 workers: {spread([t[0] / t[2] for t in times])}")


def workers(bench: Bench, rounds: int) -> None:
    """What more workers than cores add in messages and in CPU time, for 40 floods on 100,000 sensors."""
    choices = [ONE_THREAD, *([f"--workers={count}", "--threads=1"] for count in (2, 8, 16))]
    results = [[bench.flood(bench.network(100_000), 40, *split) for split in choices] for _ in range(rounds)]
    require_one_digest([result for one_round in results for result in one_round])
    cpu = [[result["execution"]["run_cpu_s"] for result in one_round] for one_round in results]
    for index, execution in enumerate(result["execution"] for result in results[0]):
        print(
            f"{execution['workers']} workers: CPU seconds {spread([c[index] for c in cpu])}; "
            f"{execution['messages'] / execution['windows']:.2f} messages a window"
        )
    print(f"  8 workers over one thread: {spread([c[2] / c[0] for c in cpu])}")
    print(f"  16 workers over 8: {spread([c[3] / c[2] for c in cpu])}")


def growth(bench: Bench, _: int) -> None:
    for sensors, floods in (10_000, 40), (10_000, 400), (100_000, 40):
        result = bench.flood(bench.network(sensors), floods, *ONE_THREAD)
        cost = result["execution"]["run_cpu_s"] / result["frames"]["data"]["heard"]
        memory = result["execution"]["peak_mib"]
        print(f"{sensors} sensors, {floods} floods: {cost * 1e9:.0f} ns a reception, {memory:.0f} MiB")


def crossing_costs(bench: Bench) -> list[tuple[float, float]]:
    """The seconds that a window and a frame that crosses between regions add, on two threads and on two workers.

    Along a line, a flood is almost only batches. In a star it takes three windows, and half of all frames cross.
    """
    line, star = bench.folder / "line.txt", bench.folder / "star.txt"
    line.write_text("".join(f"n{i} n{i + 1}\n" for i in range(999)))
    star.write_text("".join(f"hub n{i}\n" for i in range(20_000)))
    costs = []
    for network, floods, count, key in (line, 30, 1001, "run_s"), (star, 200, 10_000, "run_cpu_s"):
        results = [bench.flood(network, floods, "--no-report", *split) for split in (ONE_THREAD, THREADS, WORKERS)]
        require_one_digest(results)
        alone, threads, workers = (result["execution"][key] / floods / count for result in results)
        costs.append((threads - alone, workers - alone))
    return costs


def crossing(bench: Bench, _: int) -> None:
    for name, (threads, workers) in zip(["A window", "A frame that crosses"], crossing_costs(bench), strict=True):
        print(f"{name} adds {threads * 1e6:.2f} us between threads, {workers * 1e6:.2f} us between workers")


def million(bench: Bench, _: int) -> None:
    scenario = ["--set=topology.nodes=1000000", "--set=topology.degree=20", "--set=traffic.broadcasts=10"]
    results = []
    for split in THREADS, WORKERS:
        start = time.monotonic()
        result = bench.run(*scenario, *split)
        results.append(result)
        print(
            f"{' '.join(split)}: {result['broadcasts']['complete']} complete in {time.monotonic() - start:.0f} s, "
            f"{result['execution']['run_s']:.0f} s of them running, {result['execution']['peak_mib']:.0f} MiB",
            flush=True,
        )
    require_one_digest(results)


def main() -> None:
    parts = {part.__name__: part for part in (splits, workers, growth, crossing, million)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=list(parts))
    parser.add_argument("--rounds", type=int, default=3, help="for splits and workers")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(folder)
        for name in options.parts:
            parts[name](bench, options.rounds)


if __name__ == "__main__":
    main()
