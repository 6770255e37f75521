"""Flooding in Python. It gives the digest of the built-in `flooding`. It needs the SDK's folder `wsnemu` beside it."""

from dataclasses import dataclass

from wsnemu import Broadcast, Frame, Protocol, Sensor, SensorId, duration, run


@dataclass(frozen=True)
class Data(Frame):
    broadcast: Broadcast


class Flood(Protocol):
    """Every sensor transmits each broadcast once."""

    name = "flood-python"
    frames = (Data,)
    jitter = duration(0, "A sensor waits a random time of up to this before it repeats a broadcast.", minimum=0)

    def __init__(self, sensor: Sensor) -> None:
        super().__init__(sensor)
        self.seen: set[Broadcast] = set()

    def on_originate(self, broadcast: Broadcast) -> None:
        self.seen.add(broadcast)
        self.sensor.transmit(Data(broadcast))

    def on_frame(self, sender: SensorId, frame: Frame) -> None:
        if not isinstance(frame, Data) or frame.broadcast in self.seen:
            return
        self.seen.add(frame.broadcast)
        self.sensor.deliver(frame.broadcast)
        number = frame.broadcast.number
        if self.jitter > 0:
            self.sensor.set_timer(number, int(self.sensor.random("jitter", number) * self.jitter))
        else:
            self.sensor.transmit(frame)

    def on_timer(self, timer: int) -> None:
        self.sensor.transmit(Data(Broadcast(timer)))


if __name__ == "__main__":
    run(Flood)
