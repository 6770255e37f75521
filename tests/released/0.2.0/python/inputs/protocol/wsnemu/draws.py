"""The counter-based random numbers of wsnemu, bit for bit as a C# protocol gets them."""

import functools
import struct

_MASK = 2**64 - 1
_GOLDEN_RATIO = 0x9E3779B97F4A7C15


def uniform(seed: int, purpose: str, sensor: int, number: int) -> float:
    return (_combine(_combine(_key(seed, purpose), sensor), number) >> 11) / 2**53


def _combine(state: int, value: int) -> int:
    """The constants are those of the SplitMix64 finaliser."""
    x = ((state + _GOLDEN_RATIO) ^ (value * _GOLDEN_RATIO)) & _MASK
    x = ((x ^ (x >> 30)) * 0xBF58476D1CE4E5B9) & _MASK
    x = ((x ^ (x >> 27)) * 0x94D049BB133111EB) & _MASK
    return x ^ (x >> 31)


@functools.lru_cache(maxsize=1024)
def _key(seed: int, purpose: str) -> int:
    state = 0
    for (unit,) in struct.iter_unpack("<H", f"protocol/{purpose}".encode("utf-16-le")):
        state = _combine(state, unit)
    return _combine(state, seed)
