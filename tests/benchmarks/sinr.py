#!/usr/bin/env python3
"""Floods networks under the SINR model on wsnemu and on ns-3's IEEE 802.15.4 stack, and compares results or speed.

Needs the .NET SDK, g++ and, on Debian, libns3-dev.
"""

import argparse
import json
import os
import sys
import tempfile
from pathlib import Path

from bench import HERE, Bench, Result, output, spread
from flood import build

# The distance in metres at which the default constants deliver about half of all frames.
RANGE = 110

# Sensors, mean degree, seed, and the longest wait before a rebroadcast in ms.
CASES = [(200, 20, 1, 50), (200, 20, 1, 2), (200, 8, 3, 10), (100, 60, 2, 5), (300, 12, 7, 20), (150, 35, 8, 30)]


def network(bench: Bench, sensors: int, degree: int, seed: int) -> Path:
    path = bench.folder / f"{sensors}-{degree}-{seed}.csv"
    path.write_text(output(sys.executable, HERE / "peers/gen.py", sensors, degree, seed, RANGE))
    return path


def flood(bench: Bench, positions: Path, jitter_ms: int, floods: int) -> Result:
    return bench.run(
        f"--topology={positions}",
        "--threads=1",
        "--protocol=flooding",
        "--set=radio.model=sinr",
        "--set=radio.shadowing_db=0",
        f"--set=protocol.jitter={jitter_ms}ms",
        f"--set=traffic.broadcasts={floods}",
        "--set=energy.initial=1000000",
    )


def compare_results(bench: Bench, rounds: int) -> None:
    """Exits with 1 if a count or the latency is more than 6% from ns-3's, or the delivery more than 0.01."""
    ns3 = build("ns3-sinr", bench.folder)
    floods = 100 * rounds
    agrees = True
    for sensors, degree, seed, jitter_ms in CASES:
        positions = network(bench, sensors, degree, seed)
        theirs = json.loads(output(*ns3, positions, jitter_ms, floods))
        result = flood(bench, positions, jitter_ms, floods)
        ours = result["frames"]["data"] | result["broadcasts"] | {"sent": result["frames"]["data"]["sent"]}

        # ns-3's ratio is over all sensors, and ours over those that the source can reach.
        delivery = ours["delivery_ratio"] * (sensors - result["topology"]["unreachable"] - 1) / (sensors - 1)
        print(f"{sensors} sensors, degree {degree}, seed {seed}, jitter {jitter_ms} ms: wsnemu, ns-3")
        print(f"  {'delivery':15}{delivery:10.4f}{theirs['delivery_ratio']:10.4f}")
        agrees &= abs(delivery - theirs["delivery_ratio"]) <= 0.01
        for name in ["sent", "heard", "mean_latency_s"]:
            difference = ours[name] / theirs[name] - 1
            print(f"  {name:15}{ours[name]:10.6g}{theirs[name]:10.6g}{difference:+8.1%}")
            agrees &= abs(difference) <= 0.06
    sys.exit(0 if agrees else 1)


def compare_speed(bench: Bench, rounds: int) -> None:
    ns3 = build("ns3-sinr", bench.folder)
    os.environ["FLOOR_DB"] = "10"
    positions = network(bench, 1000, 20, 1)
    ours, theirs = [], []
    for _ in range(rounds):
        result = flood(bench, positions, 50, 200)
        ours.append(result["frames"]["data"]["heard"] / result["execution"]["run_cpu_s"])
        peer = json.loads(output(*ns3, positions, 50, 10))
        theirs.append(peer["heard"] / peer["run_cpu_s"])
    print(f"Receptions per CPU second: wsnemu {spread(ours)}; ns-3 {spread(theirs)}")
    print(f"wsnemu over ns-3: {spread([a / b for a, b in zip(ours, theirs, strict=True)])}")


def compare_sizes(bench: Bench, rounds: int) -> None:
    for sensors in [10_000, 100_000]:
        positions = network(bench, sensors, 20, 1)
        results = [flood(bench, positions, 50, 400_000 // sensors) for _ in range(rounds)]
        times = [1e6 * result["execution"]["run_cpu_s"] / result["frames"]["data"]["heard"] for result in results]
        memory = [1024 * result["execution"]["peak_mib"] / sensors for result in results]
        print(f"{sensors} sensors: µs per reception {spread(times)}; KiB per sensor {spread(memory)}")


def main() -> None:
    measures = {"results": compare_results, "speed": compare_speed, "sizes": compare_sizes}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measure", choices=measures)
    parser.add_argument("--rounds", type=int, default=1, help="repetitions, or for results hundreds of floods")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        measures[options.measure](Bench(folder), options.rounds)


if __name__ == "__main__":
    main()
