"""All that a protocol can know and do."""

import enum
from collections.abc import Iterator, MutableMapping
from typing import Any, NamedTuple

from . import draws
from .frames import Broadcast, Frame, Reading, SensorId, checked, encode_reading, whole
from .link import Link

_MAX_INT32 = 2**31 - 1
_MAX_ATTENUATION_DB = 60
_MAX_STORED = 64


class Location(NamedTuple):
    """A point, in metres."""

    x: float
    y: float
    z: float = 0.0


class Signal(NamedTuple):
    """How strongly a frame arrived."""

    rssi_dbm: float
    snr_db: float


class TrafficPattern(enum.Enum):
    SOURCE_BROADCAST = "source_broadcast"
    """Broadcasts, all of which start at the source."""
    BROADCAST = "broadcast"
    """Broadcasts from any sensor. A protocol that serves them serves the source's too."""
    COLLECT = "collect"
    """Readings, which must reach the source."""


class SendOutcome(enum.Enum):
    SENT = "sent"
    ACKNOWLEDGED = "acknowledged"
    NO_ACK = "no_ack"
    CHANNEL_BUSY = "channel_busy"
    QUEUE_FULL = "queue_full"
    BATTERY_LOW = "battery_low"


class SendResult(NamedTuple):
    """What became of a frame given to `Sensor.send`, which returned `id`."""

    id: int
    frame: Frame
    destination: SensorId | None
    outcome: SendOutcome
    transmissions: int

    @property
    def is_given_up(self) -> bool:
        return self.outcome not in (SendOutcome.SENT, SendOutcome.ACKNOWLEDGED)


class Storage(MutableMapping[str, int]):
    """A sensor's flash memory: up to 64 numbers, each under a name. It survives a reboot."""

    def __init__(self, link: Link, sensor: int, entries: dict[str, int]) -> None:
        self._link = link
        self._sensor = sensor
        self._entries = dict(entries)

    def __getitem__(self, name: str) -> int:
        return self._entries[name]

    def __setitem__(self, name: str, number: int) -> None:
        if name not in self._entries and len(self._entries) == _MAX_STORED:
            raise RuntimeError(f"A sensor's storage holds at most {_MAX_STORED} numbers")
        self._entries[checked(name, str, "a name in storage")] = whole(number, "a stored number")
        self._link.act("store", self._sensor, name, self._entries[name])

    def __delitem__(self, name: str) -> None:
        del self._entries[name]
        self._link.act("store", self._sensor, name, None)

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._entries))

    def __len__(self) -> int:
        return len(self._entries)


class Sensor:
    """The hardware that a protocol runs on. Nothing here tells it its neighbours or the size of the network."""

    id: SensorId
    is_source: bool
    """Whether this is the mains-powered sensor, to which nothing costs energy."""
    range: float
    """How far its frames carry, in metres, or 0 where links were measured."""
    now: int
    """Its own clock, in microseconds. A fault can make it drift."""
    signal: Signal | None
    """The strength of the frame being heard, if the radio model has one."""
    position: Location | None
    boot_count: int
    """How many times it has booted, counting from 1."""
    storage: Storage
    pays_for_every_copy: bool
    """Whether hearing a broadcast again costs as much as hearing it first. If not, it is free."""
    longest_hop: int
    """The longest that a frame takes to reach a neighbour, unless it is queued or a fault delays it."""
    frames_can_collide: bool
    frames_can_fade: bool
    """Whether the radio loses frames even when nothing collides."""
    check_interval: int | None
    """The time between two channel checks, under low-power listening."""
    max_power_dbm: float | None
    traffic_pattern: TrafficPattern
    traffic_interval: int
    traffic_deadline: int
    data_frame_bytes: int
    """The size of a frame that holds a broadcast and nothing else."""

    __slots__ = (
        *("id", "is_source", "range", "now", "signal", "position", "boot_count", "storage", "pays_for_every_copy"),
        *("longest_hop", "frames_can_collide", "frames_can_fade", "check_interval", "max_power_dbm", "traffic_pattern"),
        *("traffic_interval", "traffic_deadline", "data_frame_bytes", "_link", "_battery", "_sends", "_price_list"),
    )

    def __init__(self, link: Link, index: int, hardware: dict[str, Any]) -> None:
        self.id = SensorId(index)
        self.is_source = hardware["is_source"]
        self.range = float(hardware["range"])
        self.now = 0
        self.signal = None
        self.position = hardware["position"] and Location(*map(float, hardware["position"]))
        self.boot_count = hardware["boot_count"]
        self.storage = Storage(link, index, hardware["storage"])
        self.pays_for_every_copy = hardware["pays_for_every_copy"]
        self.longest_hop = link.start["longest_hop"]
        self.frames_can_collide = link.start["frames_can_collide"]
        self.frames_can_fade = link.start["frames_can_fade"]
        self.check_interval = link.start["check_interval"]
        self.max_power_dbm = link.start["max_power_dbm"]
        self.traffic_pattern = TrafficPattern(link.start["traffic_pattern"])
        self.traffic_interval = link.start["traffic_interval"]
        self.traffic_deadline = link.start["traffic_deadline"]
        self.data_frame_bytes = link.start["data_frame_bytes"]
        self._link = link
        self._sends: int = hardware["sends"]
        self._price_list: int = hardware["price_list"]
        # Each event brings it. It is None after a call that may have spent energy.
        self._battery: int | None = None
        for question in ("cost_to_transmit", "cost_to_receive"):
            link.costs[self._price_list, question, True, self.data_frame_bytes] = hardware[question]

    @property
    def battery(self) -> int:
        """The energy that it has left."""
        if self._battery is None:
            self._battery = int(self._link.ask("battery", self.id))
        return self._battery

    @property
    def is_able(self) -> bool:
        """Whether it can relay: its battery can pay for receiving one broadcast and transmitting it."""
        return self.battery >= self.cost_to_receive() + self.cost_to_transmit()

    def cost_to_transmit(self, size: int | None = None, *, is_data: bool = True) -> int:
        """What sending a frame of that many bytes costs it. By default that is a plain data frame."""
        return self._cost("cost_to_transmit", is_data, size)

    def cost_to_receive(self, size: int | None = None, *, is_data: bool = True) -> int:
        """What hearing a frame of that many bytes costs it. By default that is a plain data frame."""
        return self._cost("cost_to_receive", is_data, size)

    def random(self, purpose: str, number: int) -> float:
        """A number in [0, 1), fixed by the seed, this sensor and the arguments. Count `number` up for a series."""
        return draws.uniform(self._link.start["seed"], purpose, self.id, whole(number, "number"))

    def transmit(self, frame: Frame) -> None:
        """Sends a frame to everyone in range. It is dropped if the battery or the MAC cannot send it."""
        self._link.act("transmit", self.id, self._link.kinds.encode(frame))
        self._battery = None

    def send(self, frame: Frame, destination: int | None = None, power_dbm: float | None = None) -> int:
        """Sends a frame, and later reports its outcome to `on_send_completed` under the id that this returns.

        A destination must acknowledge the frame, and the MAC sends it up to four times.
        """
        if destination == self.id:
            raise ValueError("A sensor cannot send a frame to itself")
        if power_dbm is not None:
            if self.max_power_dbm is None:
                raise ValueError("A transmit power needs signal strength, as `radio.model: sinr` has")
            lowest = self.max_power_dbm - _MAX_ATTENUATION_DB
            if not lowest <= power_dbm <= self.max_power_dbm:
                raise ValueError(f"power_dbm must be from {lowest} to {self.max_power_dbm}, not {power_dbm}")
            power_dbm = float(power_dbm)
        self._link.act("send", self.id, self._link.kinds.encode(frame), _id(destination, "destination"), power_dbm)
        self._battery = None
        self._sends += 1
        return self._sends

    def withdraw(self, send: int) -> bool:
        """Takes back a frame that has not been on the air yet, and returns whether there was one."""
        return bool(self._link.ask("withdraw", self.id, _int32(send, "send")))

    def switch_radio(self, is_on: bool) -> None:
        """With its radio off a sensor hears nothing and pays only for sleeping. It can still transmit."""
        self._link.act("switch_radio", self.id, bool(is_on))
        self._battery = None

    def set_timer(self, timer: int, delay: int) -> None:
        """Sets a timer for so many microseconds, in place of any running one with the same number."""
        self._link.act("set_timer", self.id, _int32(timer, "timer"), whole(delay, "delay", low=0))

    def cancel_timer(self, timer: int) -> None:
        self._link.act("cancel_timer", self.id, _int32(timer, "timer"))

    def deliver(self, packet: Broadcast | Reading) -> None:
        """Hands a broadcast to the application, or at the source a reading. Only the first time counts."""
        if not isinstance(packet, Reading):
            self._link.act("deliver", self.id, checked(packet, Broadcast, "what is delivered").number)
        elif self.is_source:
            self._link.act("deliver_reading", self.id, encode_reading(packet, "what is delivered"))
        else:
            raise RuntimeError("Only the source may deliver a reading")

    def declare_election(self, election: int) -> None:
        """Says, at the source, that an election begins. Declarations go to checks and results, never to sensors."""
        self._declare_at_source("declare_election", election)

    def declare_role(self, election: int, is_relay: bool, parent: int | None = None) -> None:
        """Says what an election made of this sensor, and from which relay it expects broadcasts."""
        self._link.act("declare_role", self.id, whole(election, "election"), bool(is_relay), _id(parent, "parent"))

    def declare_settled(self, election: int) -> None:
        """Says, at the source, that every role of an election has been declared."""
        self._declare_at_source("declare_settled", election)

    def declare_repair(self, is_relay: bool) -> None:
        """Says that this sensor has begun or ceased to relay between elections."""
        self._link.act("declare_repair", self.id, bool(is_relay))

    def count(self, counter: str, amount: int = 1) -> None:
        """Adds to a metric under `counters` in the results, summed over all sensors."""
        self._link.act("count", self.id, checked(counter, str, "counter"), whole(amount, "amount"))

    def record(self, name: str, message: str) -> None:
        """Adds a line to the run's events.jsonl, under a name that none of wsnemu's own events has."""
        self._link.act("record", self.id, checked(name, str, "name"), checked(message, str, "message"))

    def _declare_at_source(self, action: str, election: int) -> None:
        if not self.is_source:
            raise RuntimeError("Only the source may declare that an election has begun or settled")
        self._link.act(action, self.id, whole(election, "election"))

    def _cost(self, question: str, is_data: bool, size: int | None) -> int:
        size = self.data_frame_bytes if size is None else whole(size, "size", 0, 10**9)
        key = (self._price_list, question, bool(is_data), size)
        if key not in self._link.costs:
            self._link.costs[key] = self._link.ask(question, self.id, bool(is_data), size)
        return self._link.costs[key]


def _int32(value: int, what: str) -> int:
    return whole(value, what, -_MAX_INT32 - 1, _MAX_INT32)


def _id(value: int | None, what: str) -> int | None:
    return None if value is None else whole(value, what, 0, _MAX_INT32)
