"""Passes the wire's events to the protocol instances of one process."""

from typing import Any

from .frames import Broadcast, Frame, Reading
from .link import Link
from .protocol import Protocol
from .sensor import Location, SendOutcome, SendResult, Sensor, Signal


class Dispatcher:
    def __init__(self, protocol: type[Protocol], link: Link) -> None:
        self.instances: dict[int, tuple[Sensor, Protocol]] = {}
        self._protocol = protocol
        self._link = link

    def handle(self, event: list[Any], frames: list[Frame]) -> None:
        """An event is its type, the sensor, its clock, its battery and then the type's own items."""
        kind = event[0]
        if kind == "boot":
            self._boot(*event[1:])
            return
        sensor, protocol = self.instances[event[1]]
        sensor.now = event[2]
        sensor._battery = event[3]
        if kind == "frame":
            sensor.signal = event[6] and Signal(*map(float, event[6]))
            protocol.on_frame(event[4], frames[event[5]])
            return
        sensor.signal = None
        if kind == "timer":
            protocol.on_timer(event[4])
        elif kind == "overhear":
            sensor.signal = event[6] and Signal(*map(float, event[6]))
            protocol.on_overhear(event[4], event[7], frames[event[5]])
        elif kind == "send_completed":
            protocol.on_send_completed(
                SendResult(event[4], frames[event[5]], event[6], SendOutcome(event[7]), event[8])
            )
        elif kind == "originate":
            protocol.on_originate(Broadcast(event[4]))
        elif kind == "reading":
            protocol.on_reading(Reading(*event[4]))
        elif kind == "move":
            sensor.position = Location(*map(float, event[4]))
        else:
            raise ValueError(f"This copy of the SDK does not know the event {kind}")

    def _boot(self, index: int, now: int, battery: int, hardware: dict[str, Any]) -> None:
        sensor = Sensor(self._link, index, hardware)
        sensor.now = now
        sensor._battery = battery
        protocol = self._protocol(sensor)
        self.instances[index] = (sensor, protocol)
        protocol.on_boot()
