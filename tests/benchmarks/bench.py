"""What the benchmarks share: a fresh build of wsnemu, and networks of mean degree 20."""

import json
import shutil
import statistics
import subprocess
import sys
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
        # Naming the platform precompiles the build, as the installed tool is.
        output("dotnet", "publish", HOST, "-o", self.folder / "wsnemu", "--ucr", "--disable-build-servers")

    def network(self, sensors: int) -> Path:
        path = self.folder / f"{sensors}.csv"
        if not path.exists():
            path.write_text(output(sys.executable, HERE / "peers/gen.py", sensors, 20, 1))
        return path

    def run(self, *options: object) -> Result:
        out = self.folder / "run"
        shutil.rmtree(out, ignore_errors=True)
        printed = output("dotnet", self.folder / "wsnemu/wsnemu.dll", "run", "--json", "--out", out, *options)
        result: Result = json.loads(printed)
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
