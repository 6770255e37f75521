"""Run these with `python3 -m unittest` in this folder, or with pytest."""

import unittest

from self_pruning import Relayed, SelfPruning
from wsnemu import SECOND
from wsnemu.testing import TestNetwork


def flood(network: TestNetwork[SelfPruning]) -> list[int]:
    """Lets the sensors meet, sends one broadcast, and returns those that transmitted it."""
    network.run_for(SECOND)
    network.originate()
    network.run_for(SECOND)
    return [sensor.index for sensor in network.sensors if any(isinstance(frame, Relayed) for frame in sensor.sent)]


class SelfPruningTests(unittest.TestCase):
    def test_a_broadcast_crosses_a_line_and_the_last_sensor_keeps_quiet(self) -> None:
        network = TestNetwork(SelfPruning, [(0, 1), (1, 2), (2, 3)])
        self.assertEqual([0, 1, 2], flood(network))
        self.assertEqual([1], network.sensors[3].delivered)

    def test_nobody_repeats_in_a_triangle(self) -> None:
        network = TestNetwork(SelfPruning, [(0, 1), (1, 2), (0, 2)])
        self.assertEqual([0], flood(network))
        self.assertEqual(1, network.sensors[1].counters["pruned"])

    def test_a_sensor_that_reboots_learns_its_neighbours_from_their_beacons(self) -> None:
        network = TestNetwork(SelfPruning, [(0, 1), (1, 2)], {"beacon": 5 * SECOND})
        network.run_for(SECOND)
        network.sensors[1].reboot()
        network.run_for(5 * SECOND)
        self.assertEqual([0, 1], flood(network))

    def test_a_lost_frame_is_not_sent_again(self) -> None:
        network = TestNetwork(SelfPruning, [(0, 1)])
        network.channel = lambda sender, receiver, frame: [] if isinstance(frame, Relayed) else [network.longest_hop]
        flood(network)
        self.assertEqual([], network.sensors[1].delivered)
