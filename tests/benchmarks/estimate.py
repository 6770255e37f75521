#!/usr/bin/env python3
"""Estimates a flood's speed-up on many machines, from each region's recorded work and measured costs of messages."""

import argparse
import csv
import os
import statistics
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

from bench import Bench
from scale import ONE_THREAD, WORKERS, crossing_costs

FLOODS = 40

# The one-way latency of a data centre's network. It is an assumption, and the only cost that is not measured.
NETWORK_S = 50e-6


@dataclass(frozen=True)
class Work:
    copies: int = 0
    border_copies: int = 0
    crossing_frames: int = 0


@dataclass(frozen=True)
class Costs:
    """Seconds for a copy, a batch, a frame in a batch, a region's report to the coordinator, and a message's trip."""

    copy: float
    batch: float
    frame: float
    report: float
    latency: float


def record(bench: Bench, sensors: int, regions: int) -> list[list[Work]]:
    """The work of every region in every window of one flood."""
    log = bench.folder / "windows.csv"
    os.environ["WSNEMU_WINDOW_LOG"] = str(log)
    bench.flood(bench.network(sensors), 1, "--no-report", f"--threads={regions}")
    del os.environ["WSNEMU_WINDOW_LOG"]
    windows: dict[int, list[Work]] = defaultdict(lambda: [Work()] * regions)
    with log.open() as file:
        for row in csv.DictReader(file):
            region, start = int(row.pop("region")), int(row.pop("start_us"))
            windows[start][region] = Work(**{name: int(value) for name, value in row.items()})
    return [windows[start] for start in sorted(windows)]


def wall_time(windows: list[list[Work]], costs: Costs) -> float:
    """The critical path. A region starts a window once it has its neighbours' batches of the window before."""
    regions = len(windows[0])
    finished = [0.0] * regions
    arrival = [0.0] * regions
    for window in windows:
        next_arrival = []
        for region, work in enumerate(window):
            neighbours = [other for other in (region - 1, region + 1) if 0 <= other < regions]
            start = max([finished[region], *(arrival[other] for other in neighbours)])
            sent = start + len(neighbours) * costs.batch + work.crossing_frames * costs.frame
            next_arrival.append(sent + work.border_copies * costs.copy + costs.latency)
            finished[region] = sent + work.copies * costs.copy
        arrival = next_arrival
    return max(finished) + regions * costs.report + 2 * costs.latency


def speed_up(windows: list[list[Work]], costs: Costs, copy_alone: float) -> float:
    return sum(work.copies for window in windows for work in window) * copy_alone / wall_time(windows, costs)


def seconds_per_copy(bench: Bench, *split: str) -> float:
    result = bench.flood(bench.network(100_000), FLOODS, "--no-report", *split)
    return float(result["execution"]["run_s"] / result["frames"]["data"]["heard"])


def seconds_per_report(bench: Bench) -> float:
    """With two sensors, a flood is almost only the coordinator's command to each region, and its report."""
    pair = bench.folder / "pair.txt"
    pair.write_text("a b\n")
    floods = 5000
    return float(bench.flood(pair, floods, "--no-report", *WORKERS)["execution"]["run_s"] / floods / 2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sensors", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor() as pool:
        bench = Bench(folder)
        rounds = [
            (
                seconds_per_copy(bench, *ONE_THREAD),
                statistics.mean(pool.map(lambda _: seconds_per_copy(bench, *ONE_THREAD), range(2))),
                seconds_per_copy(bench, *WORKERS),
            )
            for _ in range(options.rounds)
        ]
        alone, side_by_side, on_workers = (statistics.median(column) for column in zip(*rounds, strict=True))
        print(
            f"A copy takes {alone * 1e9:.0f} ns, and {side_by_side * 1e9:.0f} ns while another run shares the machine"
        )
        batch, frame = (on_two_workers for _, on_two_workers in crossing_costs(bench))
        print(f"A batch takes {batch * 1e6:.0f} us, and a frame in it {frame * 1e6:.2f} us")
        costs = Costs(alone, batch, frame, seconds_per_report(bench), NETWORK_S)
        print(f"A region's command and report take {costs.report * 1e6:.0f} us")

        here = speed_up(record(bench, 100_000, 2), replace(costs, copy=side_by_side, latency=0), alone)
        print(f"Two workers on this machine: estimated {here:.2f}, measured {alone / on_workers:.2f}")
        for sensors in options.sensors:
            for machines in 2, 8, 64:
                estimate = speed_up(record(bench, sensors, machines), costs, alone)
                print(f"{sensors} sensors on {machines} machines: estimated {estimate:.1f}", flush=True)


if __name__ == "__main__":
    main()
