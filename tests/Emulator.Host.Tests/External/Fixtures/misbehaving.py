"""Floods, and misbehaves at sensor 2 when the second broadcast reaches it."""

import ctypes
import os
import random
import sys
import time
from dataclasses import dataclass
from typing import Any

from wsnemu import Broadcast, Frame, Protocol, Sensor, SensorId, run, setting

print("printed while loading", end="", flush=True)


@dataclass(frozen=True)
class Data(Frame):
    broadcast: Broadcast
    word: str = ""


class Misbehaving(Protocol):
    name = "misbehaving"
    frames = (Data,)
    shared = ("cache",)
    how = setting("none", "What it does wrong.")
    everyone: list[int] = []
    cache: list[int] = []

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
        self.cache.append(sender)
        self.sensor.deliver(frame.broadcast)
        # The order of this set depends on PYTHONHASHSEED.
        self.sensor.transmit(Data(frame.broadcast, "".join({"a", "b", "c", "d", "e", "f", "g", "h"})))
        if self.sensor.id == 2 and frame.broadcast.number == 2:
            self.misbehave(frame)

    def on_timer(self, timer: int) -> None:
        self.sensor.set_timer(timer, 0)

    def misbehave(self, frame: Data) -> None:
        wrong: Any = 1.5
        match self.how:
            case "raise":
                raise KeyError("no such neighbour")
            case "sys-exit":
                sys.exit(4)
            case "exit":
                print("last words")
                os._exit(7)
            case "segfault":
                ctypes.string_at(0)
            case "loop":
                print(f"looping in process {os.getpid()}")
                while True:
                    time.sleep(0.05)
            case "transmit":
                while True:
                    self.sensor.transmit(frame)
            case "timers":
                self.sensor.set_timer(1, 0)
            case "forge":
                self.sensor.deliver(Broadcast(3))
            case "field":
                self.sensor.transmit(Data(frame.broadcast, wrong))
            case "print":
                print('{"round": "a stray print"}')
                os.write(1, b"written past Python\n")
                print("chatter\n" * 30_000)
            case "share":
                self.everyone.append(random.randrange(9))


if __name__ == "__main__":
    run(Misbehaving)
