"""A protocol's own scenario keys."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeVar, cast

MILLISECOND = 1_000
SECOND = 1_000_000
MINUTE = 60 * SECOND

T = TypeVar("T")

_WIRE_TYPES: dict[type, str] = {bool: "bool", int: "int", float: "float", str: "string"}


@dataclass(frozen=True)
class Setting:
    """What `setting` and `duration` leave in a class. An instance sees the scenario's value in its place."""

    description: dict[str, Any]

    def convert(self, value: Any) -> Any:
        """Turns a value from the wire into the default's type."""
        wire_type = self.description["type"]
        if isinstance(wire_type, dict):
            return tuple(map(float, value) if wire_type["list"] == "float" else value)
        return float(value) if wire_type == "float" else value


def setting(
    default: T,
    description: str,
    *,
    minimum: float | None = None,
    above: float | None = None,
    maximum: float | None = None,
    choices: Sequence[str] = (),
    item: type | None = None,
) -> T:
    """Makes a class attribute a scenario key of the default's type: a bool, int, float or str, or a tuple of one.

    `item` gives the type of a tuple's items if its default is empty.
    """
    is_list = isinstance(default, tuple)
    kind = (item or type(next(iter(default), None))) if isinstance(default, tuple) else type(default)
    if kind not in _WIRE_TYPES:
        raise TypeError(f"a setting is a bool, int, float or str, or a tuple of one, and {default!r} is not")
    declared = {
        "type": {"list": _WIRE_TYPES[kind]} if is_list else _WIRE_TYPES[kind],
        "default": default,
        "description": description,
        "min": minimum,
        "above": above,
        "max": maximum,
        "choices": list(choices),
    }
    return cast(T, Setting(declared))


def duration(
    default: int,
    description: str,
    *,
    minimum: int | None = None,
    above: int | None = None,
    maximum: int | None = None,
) -> int:
    """Makes a class attribute a scenario key such as `50ms`. Its default, limits and value are in microseconds."""
    declared = {"default": default, "description": description, "min": minimum, "above": above, "max": maximum}
    return cast(int, Setting({"type": "duration", **declared}))
