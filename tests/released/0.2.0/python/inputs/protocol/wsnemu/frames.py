"""Frames, and their form on the wire."""

import dataclasses
import enum
import math
import operator
import re
import types
import typing
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, NewType

SensorId = NewType("SensorId", int)
"""A sensor's address: its position in the topology, counted from 0."""

Byte = NewType("Byte", int)
"""A field from 0 to 255 that always takes one byte. An `int` takes one byte from -64 to 63, and more beyond."""


class Broadcast(NamedTuple):
    """The application's payload. A sensor can send or deliver only one that it has been given."""

    number: int


@dataclasses.dataclass(frozen=True)
class Reading:
    """A measurement that must reach the source. Only wsnemu makes one. Copies are equal by whichever way they came."""

    origin: SensorId
    sequence: int
    token: str = dataclasses.field(compare=False, repr=False)


class Frame:
    """What a sensor transmits. Derive from it, and decorate the class with `@dataclass(frozen=True)`.

    A field is a bool, int, Byte, float, str, bytes, SensorId, Broadcast, Reading, an enum of ints or another frozen
    dataclass. It may also be `T | None`, `tuple[T, ...]` or `tuple[A, B]` of these. A frame with a Broadcast or a
    Reading is a data frame.
    """

    __slots__ = ()


class Codec(NamedTuple):
    """A field's type as the wire names it, and how its values are checked and converted."""

    wire_type: Any
    encode: Callable[[Any], Any]
    decode: Callable[[Any], Any]


def kebab_case(name: str) -> str:
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "-", name).lower()


def whole(value: Any, what: str, low: int = -(2**63), high: int = 2**63 - 1) -> int:
    """Checks a whole number here, where the traceback still leads to the caller."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{what} must be an int, not {value!r}") from None
    if not low <= number <= high:
        raise ValueError(f"{what} must be from {low} to {high}, not {number}")
    return int(number)


def checked(value: Any, kind: type, what: str) -> Any:
    if not isinstance(value, kind):
        raise TypeError(f"{what} must be of type {kind.__name__}, not {value!r}")
    return value


def encode_reading(value: Any, what: str) -> list[Any]:
    return [checked(value, Reading, what).origin, value.sequence, value.token]


class FrameKinds:
    """The kinds of frame that a protocol has declared."""

    def __init__(self, classes: Iterable[type[Frame]]) -> None:
        self._by_class: dict[type, tuple[str, Codec]] = {}
        self._by_name: dict[str, Codec] = {}
        for kind in classes:
            name = kebab_case(kind.__name__)
            self._by_class[kind] = (name, _dataclass_codec(kind, ()))
            self._by_name[name] = self._by_class[kind][1]

    def describe(self) -> list[dict[str, Any]]:
        return [{"name": name, "fields": codec.wire_type["record"]} for name, codec in self._by_class.values()]

    def encode(self, frame: Frame) -> list[Any]:
        if type(frame) not in self._by_class:
            raise TypeError(f"{frame!r} is not of a class that the protocol lists in `frames`")
        name, codec = self._by_class[type(frame)]
        return [name, *codec.encode(frame)]

    def decode(self, items: list[Any]) -> Frame:
        frame: Frame = self._by_name[items[0]].decode(items[1:])
        return frame


def _same(value: Any) -> Any:
    return value


def _encode_float(value: Any, what: str) -> float | str:
    number = float(value if isinstance(value, int) else checked(value, float, what))
    return number if math.isfinite(number) else repr(number)


def _codec(hint: Any, what: str, enclosing: tuple[type, ...]) -> Codec:
    scalars: dict[Any, Codec] = {
        bool: Codec("bool", lambda value: checked(value, bool, what), _same),
        int: Codec("int", lambda value: whole(value, what), _same),
        Byte: Codec("byte", lambda value: whole(value, what, 0, 255), _same),
        SensorId: Codec("sensor", lambda value: whole(value, what, -(2**31), 2**31 - 1), _same),
        float: Codec("float", lambda value: _encode_float(value, what), float),
        str: Codec("string", lambda value: checked(value, str, what), _same),
        bytes: Codec({"list": "byte"}, lambda value: list(checked(value, bytes, what)), bytes),
        Broadcast: Codec("broadcast", lambda value: checked(value, Broadcast, what).number, Broadcast),
        Reading: Codec("reading", lambda value: encode_reading(value, what), lambda items: Reading(*items)),
    }
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if hint in scalars:
        return scalars[hint]
    if origin in (typing.Union, types.UnionType) and len(arguments) == 2 and type(None) in arguments:
        return _optional_codec(_codec(arguments[arguments[0] is type(None)], what, enclosing))
    if origin is tuple and arguments[1:] == (...,):
        return _list_codec(_codec(arguments[0], what, enclosing), what)
    if origin is tuple and arguments:
        return _tuple_codec([_codec(argument, what, enclosing) for argument in arguments], what)
    if origin is None and isinstance(hint, type) and issubclass(hint, enum.Enum):
        return Codec("int", lambda value: whole(checked(value, hint, what).value, f"the value of {what}"), hint)
    if origin is None and isinstance(hint, type) and dataclasses.is_dataclass(hint):
        return _dataclass_codec(hint, enclosing)
    raise TypeError(f"{what} is a {hint}, which a frame cannot hold. For a list or a set, use tuple[T, ...]")


def _optional_codec(inner: Codec) -> Codec:
    return Codec(
        {"optional": inner.wire_type},
        lambda value: None if value is None else inner.encode(value),
        lambda value: None if value is None else inner.decode(value),
    )


def _list_codec(item: Codec, what: str) -> Codec:
    def decode(items: list[Any]) -> tuple[Any, ...]:
        return tuple(items if item.decode is _same else map(item.decode, items))

    return Codec(
        {"list": item.wire_type}, lambda items: [item.encode(value) for value in checked(items, tuple, what)], decode
    )


def _tuple_codec(parts: list[Codec], what: str) -> Codec:
    def encode(items: Any) -> list[Any]:
        if len(checked(items, tuple, what)) != len(parts):
            raise ValueError(f"{what} must have {len(parts)} items, not {items!r}")
        return [part.encode(value) for part, value in zip(parts, items, strict=True)]

    return Codec(
        {"record": [{"name": str(index), "type": part.wire_type} for index, part in enumerate(parts)]},
        encode,
        lambda items: tuple(part.decode(value) for part, value in zip(parts, items, strict=True)),
    )


def _dataclass_codec(kind: type, enclosing: tuple[type, ...]) -> Codec:
    """All of a frame's listeners in one process get the same object, so it must be frozen."""
    if not getattr(vars(kind).get("__dataclass_params__"), "frozen", False):
        raise TypeError(f"{kind.__name__} must be decorated with @dataclass(frozen=True)")
    if kind in enclosing:
        raise TypeError(f"{kind.__name__} contains itself, so a frame cannot hold it")
    hints = typing.get_type_hints(kind)
    fields = [
        (field.name, _codec(hints[field.name], f"{kind.__name__}.{field.name}", (*enclosing, kind)))
        for field in dataclasses.fields(kind)
        if field.init
    ]

    def encode(value: Any) -> list[Any]:
        checked(value, kind, "a field")
        return [codec.encode(getattr(value, name)) for name, codec in fields]

    return Codec(
        {"record": [{"name": name, "type": codec.wire_type} for name, codec in fields]},
        encode,
        lambda items: kind(**{name: codec.decode(value) for (name, codec), value in zip(fields, items, strict=True)}),
    )
