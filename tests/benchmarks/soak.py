#!/usr/bin/env python3
"""Kills workers at seeded random moments, and checks that every run ends with the digest of one thread."""

import argparse
import json
import random
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack

from bench import Bench, output

WORKERS = 3

# A run survives ten recoveries.
MAX_KILLS_PER_RUN = 8
MAX_GAP_S = 4
HANG_S = 300

SCENARIO = [
    "--set=topology.nodes=2000",
    "--set=topology.degree=15",
    "--set=traffic.broadcasts=60",
    "--set=radio.loss=0.05",
    "--set=energy.initial=100000",
]


def free_address() -> str:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return f"127.0.0.1:{server.getsockname()[1]}"


def soak(bench: Bench, kills: int, rng: random.Random, processes: ExitStack) -> None:
    key, address = bench.folder / "cluster.key", free_address()
    output(*bench.command, "key", key)
    expected = bench.run(*SCENARIO, "--threads=1")["digest"]

    def start(*arguments: str) -> subprocess.Popen[bytes]:
        command = [*bench.command, *arguments, f"--key={key}", "--threads=1"]
        process = processes.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL))
        processes.callback(process.kill)
        return process

    workers = [start("worker", f"--join={address}") for _ in range(WORKERS)]
    killed = 0
    while killed < kills:
        out = tempfile.mkdtemp(dir=bench.folder)
        run = start("run", *SCENARIO, "--json", f"--out={out}", f"--listen={address}", f"--expect={WORKERS}")
        for _ in range(min(MAX_KILLS_PER_RUN, kills - killed)):
            time.sleep(rng.uniform(0, MAX_GAP_S))
            victim = rng.randrange(WORKERS)
            if run.poll() is not None:
                break
            workers[victim].kill()
            workers[victim] = start("worker", f"--join={address}")
            killed += 1
        result = json.loads(run.communicate(timeout=HANG_S)[0])
        print(f"{killed} kills: {result['execution']['recoveries']} recoveries, digest {result['digest']}", flush=True)
        if result["digest"] != expected:
            sys.exit(f"One thread gives {expected}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=50)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, ExitStack() as processes:
        soak(Bench(folder), options.kills, random.Random(options.seed), processes)


if __name__ == "__main__":
    main()
