"""A small network for unit tests. It needs no wsnemu, so a debugger steps straight into the protocol."""

import heapq
import inspect
import itertools
import json
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, Generic, cast

from .dispatch import Dispatcher
from .frames import Broadcast, Frame, FrameKinds, Reading, SensorId
from .link import Link
from .protocol import P, configured
from .sensor import Location, TrafficPattern
from .settings import MILLISECOND, SECOND
from .sharing import SharedState, own_modules

# The order of events within an instant, as in a run. Frames lie between these, ranked by their sender's index.
_BOOT, _INJECTION, _MAC, _TIMER = -2, -1, 2**31, 2**31 + 1

_MAX_EVENTS_PER_INSTANT = 100_000
_MAX_TRANSMISSIONS = 4


class TestSensor(Generic[P]):
    """One sensor of a TestNetwork: what it has done, and what a test can do to it."""

    __test__ = False

    def __init__(self, network: "TestNetwork[P]", index: int, neighbours: list[int]) -> None:
        self.index = index
        self.neighbours = neighbours
        self.battery = 1000
        """What it reads as its battery. It is told that a frame costs 1 to receive and 4 to send, and never pays."""
        self.position: Location | None = None
        self.boot_count = 0
        self.storage: dict[str, int] = {}
        self.sent: list[Frame] = []
        """Every frame that it has transmitted, with each retry."""
        self.delivered: list[int] = []
        self.readings: list[Reading] = []
        """The readings that it has delivered, with any duplicates."""
        self.settled: list[int] = []
        self.counters: Counter[str] = Counter()
        """What it has counted. Each event that it records counts 1 under its name."""
        self.is_relay: bool | None = None
        self.parent: int | None = None
        self._network = network
        self._is_up = False
        self._is_listening = False
        self._life = 0
        self._sends = 0
        self._readings_made = 0
        self._queued: set[int] = set()
        self._timers: dict[int, object] = {}
        self.reboot()

    @property
    def protocol(self) -> P:
        """Its protocol instance."""
        if not self._is_up:
            raise RuntimeError(f"Sensor {self.index} is crashed, or the network has not run yet")
        return cast(P, self._network._dispatcher.instances[self.index][1])

    def crash(self) -> None:
        """Stops it, and wipes its memory and timers."""
        self._is_up = self._is_listening = False
        self._life += 1
        self._queued.clear()

    def reboot(self) -> None:
        """Restarts it with a new protocol instance, as soon as the network next runs."""
        self.crash()
        self._later(0, _BOOT, self._boot)

    def _later(self, delay: int, rank: int, action: Callable[[], object]) -> None:
        life = self._life
        self._network._schedule(delay, rank, lambda: life == self._life and action())

    def _boot(self) -> None:
        self._is_up = self._is_listening = True
        self.boot_count += 1
        hardware = {"is_source": self.index == 0, "range": 0, "position": self.position, "storage": self.storage}
        prices = {"pays_for_every_copy": False, "price_list": 0, "cost_to_transmit": 4, "cost_to_receive": 1}
        self._event("boot", {**hardware, **prices, "boot_count": self.boot_count, "sends": self._sends})

    def _event(self, kind: str, *items: Any, frame: list[Any] | None = None) -> None:
        network = self._network
        if not self._is_up:
            return
        head = [self.index, network.now, self.battery]
        if kind != "boot" and self.position:
            network._dispatcher.handle(["move", *head, self.position], [])
        network._dispatcher.handle([kind, *head, *items], [network._link.kinds.decode(frame)] if frame else [])
        network._link.flush()

    def _perform(self, action: list[Any]) -> None:
        match action:
            case ["transmit", _, frame]:
                self._put_on_air(frame, None, None, is_repeat=False)
            case ["send", _, frame, destination, power]:
                send = self._sends = self._sends + 1
                self._queued.add(send)
                self._later(self._network.access_delay, _MAC, lambda: self._try(send, frame, destination, power))
            case ["set_timer", _, timer, delay]:
                token = self._timers[timer] = object()
                self._later(delay, _TIMER, lambda: self._timers.get(timer) is token and self._fire(timer))
            case ["cancel_timer", _, timer]:
                self._timers.pop(timer, None)
            case ["deliver", _, number] if number not in self.delivered:
                self.delivered.append(number)
            case ["deliver_reading", _, reading]:
                self.readings.append(Reading(*reading))
            case ["switch_radio", _, is_on]:
                self._is_listening = is_on
            case ["store", _, name, None]:
                del self.storage[name]
            case ["store", _, name, number]:
                self.storage[name] = number
            case ["declare_role", _, _, is_relay, parent]:
                self.is_relay, self.parent = is_relay, parent
            case ["declare_repair", _, is_relay]:
                self.is_relay = is_relay
            case ["declare_settled", _, election]:
                self.settled.append(election)
            case ["count", _, counter, amount]:
                self.counters[counter] += amount
            case ["record", _, name, _]:
                self.counters[name] += 1

    def _fire(self, timer: int) -> bool:
        del self._timers[timer]
        self._event("timer", timer)
        return True

    def _try(self, send: int, frame: list[Any], to: int | None, power: float | None, tries: int = 1) -> None:
        """Sends a frame once. A unicast's ACK always arrives if the frame did."""
        if tries == 1 and send not in self._queued:
            return
        self._queued.discard(send)
        has_arrived = self._put_on_air(frame, to, power, is_repeat=tries > 1)
        round_trip = 0 if to is None else 2 * self._network.longest_hop
        if to is not None and not has_arrived and tries < _MAX_TRANSMISSIONS:
            self._later(round_trip, _MAC, lambda: self._try(send, frame, to, power, tries + 1))
            return
        outcome = "sent" if to is None else "acknowledged" if has_arrived else "no_ack"
        self._later(round_trip, _MAC, lambda: self._event("send_completed", send, 0, to, outcome, tries, frame=frame))

    def _put_on_air(self, frame: list[Any], to: int | None, power: float | None, is_repeat: bool) -> bool:
        """Returns whether the destination will get it. Others overhear only its first transmission."""
        network = self._network
        self.sent.append(network._link.kinds.decode(frame))
        has_arrived = False
        for receiver in (network.sensors[index] for index in self.neighbours if index == to or not is_repeat):
            delays = list(network.channel(self.index, receiver.index, self.sent[-1]))
            has_arrived |= receiver.index == to and receiver._is_listening and bool(delays)
            for delay in delays if to is None else delays[:1]:
                network._schedule(delay, self.index, receiver._reception(self.index, frame, to, power))
        return has_arrived

    def _reception(self, sender: int, frame: list[Any], to: int | None, power: float | None) -> Callable[[], None]:
        network = self._network
        rssi = None if network.gain_db is None else (power or 0) + network.gain_db(sender, self.index)
        signal = None if rssi is None else [rssi, rssi - network.noise_dbm]

        def receive() -> None:
            if self._is_listening:
                self._event("frame" if to in (None, self.index) else "overhear", sender, 0, signal, to, frame=frame)

        return receive


class TestNetwork(Generic[P]):
    """Runs a protocol on a few sensors, of which 0 is the source. Frames cost nothing and never collide.

    An exception in the protocol comes out of `run_for`, and so does an AssertionError if sensors share state.
    """

    __test__ = False

    def __init__(
        self,
        protocol: type[P],
        links: Iterable[tuple[int, int]],
        settings: Mapping[str, Any] | None = None,
        *,
        seed: int = 1,
        longest_hop: int = MILLISECOND,
        traffic_pattern: TrafficPattern = TrafficPattern.SOURCE_BROADCAST,
        traffic_interval: int = 10 * SECOND,
        frames_can_fade: bool = False,
        check_interval: int | None = None,
        gain_db: Callable[[int, int], float] | None = None,
    ) -> None:
        """`links` are the pairs that hear each other. With `gain_db(sender, receiver)`, frames have a signal."""
        self.now = 0
        self.longest_hop = longest_hop
        self.gain_db = gain_db
        self.noise_dbm = -107.0
        self.access_delay = 0
        """How long a frame given to `Sensor.send` waits, during which it can be withdrawn."""
        self.channel: Callable[[int, int, Frame], Iterable[int]] = lambda sender, receiver, frame: [longest_hop]
        """Returns the delay of each copy that arrives. No delays lose the frame, and two duplicate it."""
        start = {
            **{"seed": seed, "longest_hop": longest_hop, "data_frame_bytes": 44, "check_interval": check_interval},
            **{"traffic_interval": traffic_interval, "traffic_deadline": traffic_interval},
            **{"frames_can_collide": False, "frames_can_fade": frames_can_fade},
            "traffic_pattern": traffic_pattern.value,
            "max_power_dbm": None if gain_db is None else 0.0,
        }
        self._link = _TestLink(FrameKinds(protocol.frames), start, self)
        self._dispatcher = Dispatcher(configured(protocol, settings or {}), self._link)
        self._protocol = protocol
        self._events: list[tuple[int, int, int, Callable[[], object]]] = []
        self._order = itertools.count()
        self._broadcasts = 0
        pairs = {pair for a, b in links for pair in ((a, b), (b, a))}
        count = 1 + max((a for a, _ in pairs), default=0)
        self.sensors = [TestSensor(self, i, sorted(b for a, b in pairs if a == i)) for i in range(count)]

    def originate(self, origin: int = 0) -> Broadcast:
        """Gives a sensor the next broadcast, as soon as the network next runs."""
        number = self._broadcasts = self._broadcasts + 1
        self._schedule(0, _INJECTION, lambda: self.sensors[origin]._event("originate", number))
        return Broadcast(number)

    def make_reading(self, origin: int) -> Reading:
        """Gives a sensor its next reading, as soon as the network next runs."""
        sensor = self.sensors[origin]
        sequence = sensor._readings_made = sensor._readings_made + 1
        self._schedule(0, _INJECTION, lambda: sensor._event("reading", [origin, sequence, ""]))
        return Reading(SensorId(origin), sequence, "")

    def run_for(self, duration: int) -> None:
        """Processes every event that is due within so many microseconds."""
        file = Path(inspect.getfile(self._protocol)).resolve()
        modules = [module for path, module in own_modules(file.parent) if path == file]
        shared = SharedState(self._protocol, modules)
        end = self.now + duration
        at_this_instant = 0
        while self._events and self._events[0][0] <= end:
            time, _, _, action = heapq.heappop(self._events)
            at_this_instant = at_this_instant + 1 if time == self.now else 0
            if at_this_instant > _MAX_EVENTS_PER_INSTANT:
                raise RuntimeError(f"The protocol keeps time from passing at {time} microseconds")
            self.now = time
            action()
        self.now = end
        if changes := shared.changes():
            raise AssertionError(changes[0])

    def _schedule(self, delay: int, rank: int, action: Callable[[], object]) -> None:
        heapq.heappush(self._events, (self.now + delay, rank, next(self._order), action))


class _TestLink(Link):
    def __init__(self, kinds: FrameKinds, start: dict[str, Any], network: TestNetwork[Any]) -> None:
        super().__init__(kinds, start)
        self._network = network

    def flush(self) -> None:
        """Actions pass through JSON, as in a run."""
        actions, self.actions = json.loads(json.dumps(self.actions)), []
        for action in actions:
            self._network.sensors[action[1]]._perform(action)

    def ask(self, *question: Any) -> Any:
        self.flush()
        sensor = self._network.sensors[question[1]]
        if question[0] == "withdraw":
            was_queued = question[2] in sensor._queued
            sensor._queued.discard(question[2])
            return was_queued
        return {"battery": sensor.battery, "cost_to_transmit": 4, "cost_to_receive": 1}[question[0]]
