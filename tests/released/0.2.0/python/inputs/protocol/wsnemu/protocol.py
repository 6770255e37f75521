"""The base class of a protocol."""

import inspect
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, TypeVar

from .frames import Broadcast, Frame, Reading, SensorId
from .sensor import SendResult, Sensor, TrafficPattern
from .settings import Setting


class Protocol:
    """What one sensor does: a state machine with no clock, thread or I/O of its own.

    Each sensor gets a new instance whenever it boots. Keep all changing state in that instance. The first line of the
    class's docstring describes the protocol in `wsnemu list`.
    """

    name: ClassVar[str]
    """Its name in results: letters, digits, - and _."""
    frames: ClassVar[Sequence[type[Frame]]] = ()
    """Every class of frame that it sends."""
    serves: ClassVar[Sequence[TrafficPattern]] = (TrafficPattern.BROADCAST,)
    """The traffic that it can carry. A scenario with other traffic is refused."""
    files: ClassVar[Sequence[str]] = ()
    """The data files that it reads and the modules that it imports late, relative to its script."""
    shared: ClassVar[Sequence[str]] = ()
    """The global variables and class attributes that may change without a warning, such as a cache."""
    has_backbone: ClassVar[bool] = False
    """Whether it elects relays and declares them."""
    uses_one_way_links: ClassVar[bool] = False
    """Whether its backbone may rest on links that go one way."""
    needs_signal_strength: ClassVar[bool] = False
    """Whether a radio model without `Sensor.signal` must be refused."""

    def __init__(self, sensor: Sensor) -> None:
        self.sensor = sensor

    def on_boot(self) -> None:
        """The sensor was switched on."""

    def on_frame(self, sender: SensorId, frame: Frame) -> None:
        """The sensor heard a frame that is for everyone, or addressed to it."""

    def on_overhear(self, sender: SensorId, destination: SensorId, frame: Frame) -> None:
        """The sensor heard a frame that is addressed to another."""

    def on_send_completed(self, result: SendResult) -> None:
        """A frame given to `Sensor.send` has been sent, acknowledged or given up."""

    def on_timer(self, timer: int) -> None:
        """A timer ran out."""

    def on_originate(self, broadcast: Broadcast) -> None:
        """The application on this sensor has a broadcast for everyone."""

    def on_reading(self, reading: Reading) -> None:
        """This sensor has made a reading, which must reach the source."""


P = TypeVar("P", bound=Protocol)


def settings_of(protocol: type[Protocol]) -> dict[str, Setting]:
    attributes = {name: value for base in reversed(protocol.__mro__) for name, value in vars(base).items()}
    return {name: value for name, value in attributes.items() if isinstance(value, Setting)}


def configured(protocol: type[P], values: Mapping[str, Any]) -> type[P]:
    """Derives a class in which each setting is replaced by its value, or else by its default."""
    declared = settings_of(protocol)
    if unknown := sorted(values.keys() - declared.keys()):
        raise KeyError(f"{protocol.__name__} has no setting {unknown[0]}")
    attributes = {name: key.convert(values.get(name, key.description["default"])) for name, key in declared.items()}
    return type(protocol.__name__, (protocol,), {"__module__": protocol.__module__, **attributes})


def describe(protocol: type[Protocol]) -> dict[str, Any]:
    if not hasattr(protocol, "name"):
        raise TypeError(f'{protocol.__name__} needs a name, as in: name = "mine"')
    return {
        "name": protocol.name,
        "description": inspect.cleandoc(protocol.__doc__ or "").partition("\n")[0],
        "serves": [pattern.value for pattern in protocol.serves],
        "has_backbone": protocol.has_backbone,
        "uses_one_way_links": protocol.uses_one_way_links,
        "needs_signal_strength": protocol.needs_signal_strength,
        "overhears": protocol.on_overhear is not Protocol.on_overhear,
        "settings": [{"name": name, **key.description} for name, key in settings_of(protocol).items()],
    }
