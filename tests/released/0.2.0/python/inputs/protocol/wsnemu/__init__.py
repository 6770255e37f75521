"""The SDK for writing a wsnemu protocol in Python. It needs Python 3.10 or later, and nothing else.

Times are whole microseconds, and energies are whole quanta: picojoules, or millionths of an abstract unit.
"""

from .frames import Broadcast, Byte, Frame, Reading, SensorId
from .protocol import Protocol
from .sensor import Location, SendOutcome, SendResult, Sensor, Signal, TrafficPattern
from .settings import MILLISECOND, MINUTE, SECOND, duration, setting
from .wire import run

__all__ = [
    "MILLISECOND",
    "MINUTE",
    "SECOND",
    "Broadcast",
    "Byte",
    "Frame",
    "Location",
    "Protocol",
    "Reading",
    "SendOutcome",
    "SendResult",
    "Sensor",
    "SensorId",
    "Signal",
    "TrafficPattern",
    "duration",
    "run",
    "setting",
]
