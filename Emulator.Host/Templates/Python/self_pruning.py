"""A small protocol to start from. wsnemu runs this file, as scenario.yaml says."""

from dataclasses import dataclass

from wsnemu import MILLISECOND, SECOND, Broadcast, Frame, Protocol, Sensor, SensorId, duration, run

# A broadcast's timer has its number, and those begin at 1.
BEACON_TIMER = 0


@dataclass(frozen=True)
class Hello(Frame):
    """Makes the sender known to its neighbours."""


@dataclass(frozen=True)
class Relayed(Frame):
    """Carries a broadcast, and lists the sensors that this copy should reach."""

    broadcast: Broadcast
    reaches: tuple[SensorId, ...]


class SelfPruning(Protocol):
    """Repeats a broadcast only if it knows a neighbour that no earlier copy has reached."""

    name = "sample"
    frames = (Hello, Relayed)

    wait = duration(50 * MILLISECOND, "The longest that a sensor listens for other copies before it decides.", above=0)
    beacon = duration(30 * SECOND, "Say HELLO again this often. With 0 a sensor says it only when it boots.", minimum=0)

    def __init__(self, sensor: Sensor) -> None:
        super().__init__(sensor)
        self.seen: set[Broadcast] = set()
        self.neighbours: set[SensorId] = set()
        # By timer: a broadcast, and the sensors that its copies have reached so far.
        self.waiting: dict[int, tuple[Broadcast, set[SensorId]]] = {}

    def on_boot(self) -> None:
        self.say_hello()

    def on_originate(self, broadcast: Broadcast) -> None:
        self.seen.add(broadcast)
        self.relay(broadcast)

    def on_frame(self, sender: SensorId, frame: Frame) -> None:
        self.neighbours.add(sender)
        if not isinstance(frame, Relayed):
            return
        number = frame.broadcast.number
        if frame.broadcast not in self.seen:
            self.seen.add(frame.broadcast)
            self.sensor.deliver(frame.broadcast)
            self.waiting[number] = (frame.broadcast, set())
            self.sensor.set_timer(number, int(self.sensor.random("wait", number) * self.wait))
        if number in self.waiting:
            _, reached = self.waiting[number]
            reached.update(frame.reaches, [sender])

    def on_timer(self, timer: int) -> None:
        if timer == BEACON_TIMER:
            self.say_hello()
            return
        broadcast, reached = self.waiting.pop(timer)
        if self.neighbours <= reached:
            self.sensor.count("pruned")
        else:
            self.relay(broadcast)

    def say_hello(self) -> None:
        self.sensor.transmit(Hello())
        if self.beacon > 0:
            self.sensor.set_timer(BEACON_TIMER, self.beacon)

    def relay(self, broadcast: Broadcast) -> None:
        self.sensor.transmit(Relayed(broadcast, tuple(sorted(self.neighbours))))


if __name__ == "__main__":
    run(SelfPruning)
