#!/usr/bin/env python3
"""Runs the flood benchmark on wsnemu and other simulators in turn, checks that their counts agree, and compares speed.

Needs the .NET SDK and g++. On Debian the peers need libns3-dev, libsimgrid-dev and python3-simpy3.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from bench import HERE, RANGE, Bench, output, spread

NS3 = ["ns3-network", "ns3-core"]
LR_WPAN = ["ns3-lr-wpan", "ns3-spectrum", "ns3-propagation", "ns3-mobility", *NS3]
LIBRARIES: dict[str, list[str]] = {
    "ns3": NS3,
    "ns3-lrwpan": LR_WPAN,
    "ns3-sinr": LR_WPAN,
    "bare": [],
    "simgrid": ["simgrid"],
}

VARIANTS: dict[str, list[str]] = {"wsnemu": [], "no report": ["--no-report"]}

# Settings that match ns3-lrwpan, whose frames have 15 bytes, and whose sensors wait up to 50 ms to rebroadcast.
CSMA = ["--set=radio.mac=csma", "--set=traffic.payload_bytes=3", "--set=protocol.jitter=50ms"]


def build(peer: str, folder: Path) -> list[object]:
    """Compiles a peer if it needs compiling, and returns the command that runs it."""
    if peer == "simpy":
        return ["/usr/bin/python3", HERE / "peers/flood_simpy.py"]
    source = HERE / "peers" / f"flood_{peer.replace('-', '_')}.cc"
    libraries = [f"-l{name}" for name in LIBRARIES[peer]]
    output("g++", "-std=c++17", "-O2", "-ffp-contract=off", source, "-o", folder / peer, *libraries)
    return [folder / peer]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sensors", type=int, default=10_000)
    parser.add_argument("--floods", type=int, default=40)
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--peers", nargs="+", choices=sorted({*LIBRARIES, "simpy"} - {"ns3-sinr"}), default=["ns3"])
    options = parser.parse_args()
    has_mac = "ns3-lrwpan" in options.peers
    if has_mac and len(options.peers) > 1:
        parser.error("ns3-lrwpan runs CSMA, and the other peers no MAC")

    rates: dict[str, list[float]] = {name: [] for name in [*VARIANTS, *options.peers]}
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(folder)
        network = bench.network(options.sensors)
        commands = {peer: build(peer, bench.folder) for peer in options.peers}
        for _ in range(options.rounds):
            counts = {}
            for name, flags in VARIANTS.items():
                result = bench.flood(network, options.floods, "--threads=1", *flags, *(CSMA if has_mac else []))
                counts[name] = (result["frames"]["data"]["sent"], result["frames"]["data"]["heard"])
                rates[name].append(counts[name][1] / result["execution"]["run_cpu_s"] / 1e6)
            for peer, command in commands.items():
                theirs = json.loads(output(*command, network, RANGE, options.floods))
                counts[peer] = (theirs["transmissions"], theirs["receptions"])
                rates[peer].append(theirs["receptions"] / theirs["run_cpu_s"] / 1e6)
            if not has_mac and len(set(counts.values())) > 1:
                sys.exit(f"The counts differ: {counts}")

    print(f"Transmissions and receptions: {counts}")
    print(f"Million receptions per CPU second, {options.sensors} sensors, {options.floods} floods")
    for name, values in rates.items():
        ratios = [ours / theirs for ours, theirs in zip(rates["wsnemu"], values, strict=True)]
        print(f"{name:11}{spread(values)}" + ("" if name == "wsnemu" else f"; wsnemu over it: {spread(ratios)}"))


if __name__ == "__main__":
    main()
