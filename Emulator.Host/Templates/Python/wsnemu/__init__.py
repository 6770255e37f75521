"""The SDK for writing a wsnemu protocol in Python. It needs Python 3.10 or later, and nothing else.

Times are whole microseconds, and energies are whole quanta: picojoules, or millionths of an abstract unit.
"""

from .frames import Broadcast, Byte, Frame, SensorId
from .protocol import Protocol
from .sensor import Location, SendOutcome, SendResult, Sensor, Signal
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
    "SendOutcome",
    "SendResult",
    "Sensor",
    "SensorId",
    "Signal",
    "duration",
    "run",
    "setting",
]
