"""What the benchmarks share: a build of wsnemu, and networks of mean degree 20.

The build is fresh, unless WSNEMU_BUILD names a folder with a published one.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
HOST = HERE.parents[1] / "Emulator.Host"
RANGE = 10

# What `wsnemu run --json` prints.
Result = dict[str, Any]


def output(*command: object) -> str:
    return subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE, text=True).stdout


def spread(values: list[float]) -> str:
    return f"median {statistics.median(values):.3g}, from {min(values):.3g} to {max(values):.3g}"


class Bench:
    def __init__(self, folder: str) -> None:
        self.folder = Path(folder)
        build = Path(os.environ.get("WSNEMU_BUILD", self.folder / "wsnemu"))
        if "WSNEMU_BUILD" not in os.environ:
            # Naming the platform precompiles the build, as the installed tool is.
            output("dotnet", "publish", HOST, "-o", build, "--ucr", "--disable-build-servers")
        self.command = ["dotnet", str(build / "wsnemu.dll")]

    def network(self, sensors: int) -> Path:
        path = self.folder / f"{sensors}.csv"
        if not path.exists():
            path.write_text(output(sys.executable, HERE / "peers/gen.py", sensors, 20, 1))
        return path

    def run(self, *options: object) -> Result:
        with tempfile.TemporaryDirectory() as out:
            result: Result = json.loads(output(*self.command, "run", "--json", "--out", out, *options))
        return result

    def flood(self, network: Path, floods: int, *options: object) -> Result:
        """Floods a network, with every frame charged for and batteries that never run out."""
        radio_range = [f"--range={RANGE}"] if network.suffix == ".csv" else []
        return self.run(
            f"--topology={network}",
            *radio_range,
            "--protocol=flooding",
            f"--set=traffic.broadcasts={floods}",
            "--set=energy.charge=all",
            "--set=energy.initial=1000000000",
            *options,
        )
