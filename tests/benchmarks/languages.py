#!/usr/bin/env python3
"""Runs the flood benchmark with the protocol in Python and in C, and checks that both give the built-in one's digest.

`cpu` gives receptions per CPU second, with wsnemu and the command both counted. It needs python3-simpy3 on Debian.
`workers` gives the wall-clock speed-up of two one-thread workers over one thread, and needs two idle cores.
"""

import argparse
import json
import shutil
import sys
import tempfile

from bench import HERE, HOST, RANGE, Bench, Result, output, spread
from flood import build

EXAMPLES = HOST.parent / "docs/examples"

# The interpreter that runs SimPy runs the protocol too.
PYTHON = "/usr/bin/python3"


class Languages:
    def __init__(self, folder: str, sensors: int, floods: int) -> None:
        self.bench = Bench(folder)
        self.network = self.bench.network(sensors)
        self.floods = floods
        self.digest = self.bench.flood(self.network, floods)["digest"]
        own = self.bench.folder / "protocol"
        shutil.copytree(HOST / "Templates/Python/wsnemu", own / "wsnemu")
        shutil.copy(EXAMPLES / "flood.py", own)
        output("cc", "-O2", "-o", own / "flood", EXAMPLES / "flood.c")
        self.commands = {"python": [PYTHON, str(own / "flood.py")], "c": [str(own / "flood")]}

    def flood(self, language: str, *options: str) -> Result:
        command = {"command": self.commands[language]}
        result = self.bench.flood(self.network, self.floods, f"--set=protocol={json.dumps(command)}", *options)
        if result["digest"] != self.digest:
            sys.exit(f"The digest under {language} is {result['digest']}, and the built-in one's is {self.digest}")
        return result

    def cpu(self, rounds: int) -> None:
        rates: dict[str, list[float]] = {name: [] for name in [*self.commands, "simpy"]}
        for _ in range(rounds):
            for language in self.commands:
                result = self.flood(language, "--threads=1")
                rates[language].append(result["frames"]["data"]["heard"] / result["execution"]["run_cpu_s"] / 1e6)
            simpy = json.loads(output(*build("simpy", HERE), self.network, RANGE, self.floods))
            rates["simpy"].append(simpy["receptions"] / simpy["run_cpu_s"] / 1e6)
        print("Million receptions per CPU second")
        for name, values in rates.items():
            ratios = [ours / theirs for ours, theirs in zip(values, rates["simpy"], strict=True)]
            print(f"{name:8}{spread(values)}" + ("" if name == "simpy" else f"; over SimPy: {spread(ratios)}"))

    def workers(self, rounds: int) -> None:
        splits = {
            "1 thread": ["--threads=1"],
            "2 threads": ["--threads=2"],
            "2 workers": ["--workers=2", "--threads=1"],
        }
        times: dict[str, list[float]] = {name: [] for name in splits}
        for _ in range(rounds):
            for name, options in splits.items():
                times[name].append(self.flood("python", *options)["execution"]["run_s"])
        print("Seconds of the run phase, with the protocol in Python")
        for name, values in times.items():
            speedups = [one / this for one, this in zip(times["1 thread"], values, strict=True)]
            print(f"{name:11}{spread(values)}" + ("" if name == "1 thread" else f"; speed-up: {spread(speedups)}"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=["cpu", "workers"])
    parser.add_argument("--sensors", type=int, default=10_000)
    parser.add_argument("--floods", type=int, default=40)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        languages = Languages(folder, options.sensors, options.floods)
        for part in options.parts:
            getattr(languages, part)(options.rounds)


if __name__ == "__main__":
    main()
