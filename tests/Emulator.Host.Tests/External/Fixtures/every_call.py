"""Makes every call of the API, exactly as EveryCallProtocol.cs does, so that the two must give one result."""

import enum
import math
from dataclasses import dataclass

from wsnemu import (
    MILLISECOND,
    SECOND,
    Broadcast,
    Byte,
    Frame,
    Protocol,
    Reading,
    SendOutcome,
    SendResult,
    Sensor,
    SensorId,
    TrafficPattern,
    duration,
    run,
    setting,
)

BEACON, WAKE, REPORT = -1, -2, -3


class Mood(enum.Enum):
    CALM = 0
    BUSY = 70


@dataclass(frozen=True)
class Spot:
    x: float
    label: str | None


@dataclass(frozen=True)
class Beacon(Frame):
    count: int
    is_able: bool
    level: Byte
    mood: Mood
    parent: SensorId | None
    spot: Spot | None
    heard: tuple[tuple[SensorId, int], ...]
    blob: bytes
    latest: Broadcast | None


@dataclass(frozen=True)
class Data(Frame):
    broadcast: Broadcast


@dataclass(frozen=True)
class HTTPReceipt(Frame):
    number: int
    etx: float


@dataclass(frozen=True)
class Report(Frame):
    reading: Reading


class EveryCall(Protocol):
    name = "every-call"
    frames = (Beacon, Data, HTTPReceipt, Report)
    serves = (TrafficPattern.BROADCAST, TrafficPattern.COLLECT)
    has_backbone = True
    wait = duration(20 * MILLISECOND, "The longest wait.", above=0, maximum=SECOND)
    nap = setting(0.2, "The chance of a nap.", minimum=0, maximum=1)
    label = setting("é", "A word.", choices=["é", "b"])
    weights = setting((3, 5), "Two numbers.", minimum=1)
    withdraws = setting(True, "Whether a second copy cancels a relay.")

    def __init__(self, sensor: Sensor) -> None:
        super().__init__(sensor)
        self.beacons = 0
        self.parent: SensorId | None = None
        self.latest: Broadcast | None = None
        self.heard: dict[SensorId, int] = {}
        self.relays: dict[int, int] = {}
        self.readings: set[Reading] = set()
        self.unsent: list[Reading] = []

    def on_boot(self) -> None:
        s = self.sensor
        s.count("boots", s.boot_count * 1000 + s.storage.get("beacons", 0))
        s.count("radio", s.longest_hop + (s.check_interval or 0) + s.frames_can_collide + 2 * s.frames_can_fade)
        s.count("traffic", s.traffic_interval + 2 * s.traffic_deadline + s.data_frame_bytes + int(s.range))
        s.count("costs", s.cost_to_transmit(300) + 2 * s.cost_to_receive(20, is_data=False) + s.pays_for_every_copy)
        s.count("pattern", list(TrafficPattern).index(s.traffic_pattern))
        s.storage["scratch"] = 1
        del s.storage["scratch"]
        s.set_timer(7777, 1)
        s.cancel_timer(7777)
        s.set_timer(BEACON, int(s.random("first ✓", s.boot_count) * SECOND))
        if s.is_source:
            s.declare_election(s.boot_count)
            s.declare_role(s.boot_count, True)
            s.declare_settled(s.boot_count)

    def on_originate(self, broadcast: Broadcast) -> None:
        self.relays[broadcast.number] = self.sensor.send(Data(broadcast))

    def on_reading(self, reading: Reading) -> None:
        """Readings are flooded after a wait, in which other copies of them arrive."""
        if self.sensor.is_source:
            self.sensor.deliver(reading)
        elif reading not in self.readings:
            self.sensor.count("readings", reading.origin * reading.sequence)
            self.readings.add(reading)
            self.unsent.append(reading)
            self.sensor.set_timer(REPORT, int(self.sensor.random("report", len(self.readings)) * self.wait))

    def on_frame(self, sender: SensorId, frame: Frame) -> None:
        s = self.sensor
        if s.signal:
            s.count("signal", math.floor(s.signal.rssi_dbm * 4) + math.floor(s.signal.snr_db * 8))
        if isinstance(frame, Beacon):
            self.heard[sender] = frame.count
            s.count("fields", sum(n for _, n in frame.heard) + sum(frame.blob) + frame.level + frame.mood.value)
            s.count("spots", math.floor(frame.spot.x) + len(frame.spot.label or "") if frame.spot else 0)
            if frame.latest:
                s.deliver(frame.latest)
        elif isinstance(frame, Report):
            self.on_reading(frame.reading)
        elif isinstance(frame, HTTPReceipt):
            s.count("infinite" if frame.etx == math.inf else "finite")
        elif isinstance(frame, Data) and frame.broadcast.number not in self.relays:
            self.parent, self.latest = sender, frame.broadcast
            s.deliver(frame.broadcast)
            self.relays[frame.broadcast.number] = s.send(frame)
            s.count("left", s.battery % 1000)
            s.set_timer(frame.broadcast.number, int(s.random("wait", -frame.broadcast.number) * self.wait))
        elif isinstance(frame, Data) and self.withdraws and s.withdraw(self.relays[frame.broadcast.number]):
            s.count("withdrawn")

    def on_overhear(self, sender: SensorId, destination: SensorId, frame: Frame) -> None:
        self.sensor.count("overheard", sender * self.weights[0] + destination * self.weights[1])

    def on_send_completed(self, result: SendResult) -> None:
        s = self.sensor
        s.count(f"outcome{list(SendOutcome).index(result.outcome)}", result.id + result.transmissions)
        if result.is_given_up and isinstance(result.frame, HTTPReceipt):
            s.record("gave-up", f"{result.frame.number} to {result.destination} at {s.now}")
            s.declare_repair(result.frame.number % 2 == 0)

    def on_timer(self, timer: int) -> None:
        s = self.sensor
        if timer == WAKE:
            s.switch_radio(True)
        elif timer == REPORT:
            while self.unsent:
                s.transmit(Report(self.unsent.pop(0)))
        elif timer == BEACON:
            self.send_beacon()
        else:
            power = None if s.max_power_dbm is None else s.max_power_dbm - 1.5
            s.send(HTTPReceipt(timer, math.inf if timer % 2 else -0.0), self.parent, power)

    def send_beacon(self) -> None:
        s = self.sensor
        self.beacons += 1
        s.storage["beacons"] = self.beacons
        spot = s.position and Spot(s.position.x, self.label if self.beacons % 2 else None)
        mood = Mood.BUSY if self.heard else Mood.CALM
        heard = tuple(sorted(self.heard.items()))
        blob = bytes([self.beacons % 256, 255])
        s.transmit(Beacon(self.beacons * -999, s.is_able, Byte(200), mood, self.parent, spot, heard, blob, self.latest))
        s.declare_role(1, s.is_able, self.parent)
        s.set_timer(BEACON, 7 * SECOND)
        if s.random("nap", self.beacons) < self.nap:
            s.switch_radio(False)
            s.count("left", s.battery % 1000)
            s.set_timer(WAKE, SECOND)


if __name__ == "__main__":
    run(EveryCall)
