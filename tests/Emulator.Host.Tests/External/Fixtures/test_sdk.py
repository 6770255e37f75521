"""Tests the parts of the SDK that no run reaches: its refusals, and its test network."""

import math
import unittest
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from wsnemu import MILLISECOND, SECOND, Frame, Location, Protocol, Reading, SendResult, Sensor, SensorId
from wsnemu.frames import FrameKinds
from wsnemu.testing import TestNetwork


@dataclass(frozen=True)
class Ping(Frame):
    hops: tuple[int, ...] = ()
    etx: float = 0


class Scripted(Protocol):
    """Does what a test gives it to do, and notes what happens."""

    name = "scripted"
    frames = (Ping,)
    tally: list[int] = []

    def __init__(self, sensor: Sensor) -> None:
        super().__init__(sensor)
        self.script: Callable[[Sensor], object] = lambda sensor: None
        self.log: list[object] = []

    def on_originate(self, broadcast: object) -> None:
        self.log.append(self.script(self.sensor))

    def on_reading(self, reading: Reading) -> None:
        self.sensor.deliver(reading)

    def on_frame(self, sender: SensorId, frame: Frame) -> None:
        self.log.append((sender, frame, self.sensor.signal))

    def on_overhear(self, sender: SensorId, destination: SensorId, frame: Frame) -> None:
        self.log.append(("overheard", sender, destination))

    def on_send_completed(self, result: SendResult) -> None:
        self.log.append((result.id, result.outcome.value, result.transmissions))

    def on_timer(self, timer: int) -> None:
        self.log.append((timer, self.sensor.now))


def star(**options: Any) -> TestNetwork[Scripted]:
    return TestNetwork(Scripted, [(0, 1), (0, 2)], **options)


def do(network: TestNetwork[Scripted], script: Callable[[Sensor], object]) -> list[list[object]]:
    """Runs a script at the source, and returns every sensor's log."""
    network.run_for(0)
    network.sensors[0].protocol.script = script
    network.originate()
    network.run_for(SECOND)
    return [sensor.protocol.log for sensor in network.sensors]


class SdkTests(unittest.TestCase):
    def test_a_unicast_is_acknowledged_overheard_and_has_a_signal(self) -> None:
        logs = do(star(gain_db=lambda a, b: -90), lambda s: s.send(Ping((1,), math.inf), 1, power_dbm=-5))
        self.assertEqual([[1, (1, "acknowledged", 1)], [(0, Ping((1,), math.inf), (-95, 12))]], logs[:2])
        self.assertEqual([("overheard", 0, 1)], logs[2])

    def test_a_unicast_that_never_arrives_is_sent_four_times(self) -> None:
        network = star()
        network.channel = lambda sender, receiver, frame: []
        self.assertEqual([[1, (1, "no_ack", 4)], [], []], do(network, lambda s: s.send(Ping(), 1)))

    def test_a_frame_can_be_withdrawn_once(self) -> None:
        logs = do(star(), lambda s: (s.withdraw(s.send(Ping())), s.withdraw(1)))
        self.assertEqual([[(True, False)], [], []], logs)

    def test_a_timer_can_be_replaced_and_cancelled(self) -> None:
        def script(sensor: Sensor) -> None:
            for timer, delay in [(1, 5), (2, 6), (1, MILLISECOND)]:
                sensor.set_timer(timer, delay)
            sensor.cancel_timer(2)

        self.assertEqual([None, (1, MILLISECOND)], do(star(), script)[0])

    def test_only_storage_and_the_count_of_sends_survive_a_reboot(self) -> None:
        def script(sensor: Sensor) -> None:
            sensor.storage["n"] = sensor.send(Ping())
            sensor.set_timer(1, 1500 * MILLISECOND)

        network = star()
        do(network, script)
        network.sensors[0].reboot()
        network.sensors[0].position = Location(1, 2)
        logs = do(network, lambda s: (dict(s.storage), s.boot_count, s.send(Ping()), s.position))
        self.assertEqual([({"n": 1}, 2, 2, (1, 2, 0)), (2, "sent", 1)], logs[0])

    def test_only_the_source_delivers_a_reading(self) -> None:
        network = star()
        made = [network.make_reading(0), network.make_reading(0)]
        network.run_for(0)
        self.assertEqual(made, network.sensors[0].readings)
        self.assertEqual([1, 2], [reading.sequence for reading in made])
        network.make_reading(1)
        self.assertRaisesRegex(RuntimeError, "Only the source", network.run_for, 0)

    def test_a_bad_call_raises_in_the_caller(self) -> None:
        wrong: Any = [1]
        cases: list[tuple[Callable[[Sensor], object], str]] = [
            (lambda s: s.transmit(Ping(wrong)), "Ping.hops must be of type tuple"),
            (lambda s: s.transmit(Ping((2**63,))), "Ping.hops must be from"),
            (lambda s: s.transmit(Frame()), "lists in `frames`"),
            (lambda s: s.set_timer(1, wrong[0] / 2), "delay must be an int, not 0.5"),
            (lambda s: s.send(Ping(), 0), "to itself"),
            (lambda s: s.send(Ping(), 1, -3), "needs signal strength"),
            (lambda s: Scripted.tally.append(1), "Scripted.tally changes during the run"),
        ]
        for script, message in cases:
            with self.subTest(message), self.assertRaisesRegex(Exception, message):
                do(star(), script)

    def test_a_frame_that_could_change_is_refused(self) -> None:
        @dataclass
        class Thawed(Frame):
            number: int

        @dataclass(frozen=True)
        class Listed(Frame):
            numbers: list[int]

        self.assertRaisesRegex(TypeError, "frozen=True", FrameKinds, [Thawed])
        self.assertRaisesRegex(TypeError, "Listed.numbers is a list", FrameKinds, [Listed])
