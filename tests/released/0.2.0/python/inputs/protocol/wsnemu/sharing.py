"""Finds state that sensors share, which makes a result depend on how the network is split between processes."""

import collections
import random
import sys
from collections.abc import Iterator
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

from .protocol import Protocol

_MAX_DEPTH = 4
_RANDOM = "The state of the `random` module"


def own_modules(folder: Path) -> list[tuple[Path, ModuleType]]:
    """The modules that were loaded from a folder, without the packages that are installed under it."""
    found = []
    prefix = Path(sys.prefix).resolve()
    for module in list(sys.modules.values()):
        file = getattr(module, "__dict__", {}).get("__file__")
        if not isinstance(file, str) or not (path := Path(file).resolve()).is_relative_to(folder):
            continue
        is_installed = "site-packages" in path.relative_to(folder).parts or (
            prefix.is_relative_to(folder) and path.is_relative_to(prefix)
        )
        if path.is_file() and not is_installed:
            found.append((path, module))
    return found


class SharedState:
    """A snapshot of the global variables, class attributes and default arguments in a protocol's modules."""

    def __init__(self, protocol: type[Protocol], modules: list[ModuleType]) -> None:
        self._modules = [module for module in modules if module.__name__.partition(".")[0] != __package__]
        self._names = {module.__name__ for module in self._modules}
        self._allowed = set(protocol.shared)
        self._before = self._snapshot()

    def changes(self) -> list[str]:
        """A message for each thing that has changed since the last call."""
        before, self._before = self._before, self._snapshot()
        return [
            f"{name} changes during the run, and all sensors in a process share it, so the result depends on the "
            + "number of threads. "
            + ("Use Sensor.random." if name == _RANDOM else "Keep it in `self`, or list its name in `shared`.")
            for (_, name), value in self._before.items()
            if before.get((_, name), before) != value
        ]

    def _snapshot(self) -> dict[tuple[str, str], Any]:
        state: dict[tuple[str, str], Any] = {("", _RANDOM): random.getstate()}
        for module in self._modules:
            for name, value in self._variables(module, prefix=""):
                state[module.__name__, name] = self._copy(value, _MAX_DEPTH)
        return state

    def _variables(self, owner: object, prefix: str) -> Iterator[tuple[str, Any]]:
        for name, value in list(vars(owner).items()):
            if isinstance(value, FunctionType):
                yield f"A default argument of {prefix}{name}", (value.__defaults__, value.__kwdefaults__)
            elif name.startswith("__") or name.endswith("_") or name in self._allowed:
                continue
            elif not isinstance(value, type):
                yield prefix + name, value
            elif value.__module__ in self._names and not prefix:
                yield from self._variables(value, f"{name}.")

    def _copy(self, value: Any, depth: int) -> Any:
        """Something that compares equal to a later copy unless the value has changed."""
        if value is None or isinstance(value, int | str | bytes):
            return value
        if isinstance(value, float):
            return repr(value)
        if isinstance(value, random.Random):
            return value.getstate()
        if depth > 0 and isinstance(value, dict):
            return [(key, self._copy(item, depth - 1)) for key, item in value.items()]
        if depth > 0 and isinstance(value, list | tuple | set | bytearray | collections.deque):
            return [self._copy(item, depth - 1) for item in value]
        if depth > 0 and type(value).__module__ in self._names and hasattr(value, "__dict__"):
            return self._copy(vars(value), depth - 1)
        return id(value)
