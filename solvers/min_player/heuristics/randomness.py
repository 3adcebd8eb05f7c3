"""Random numbers for kernels, with the generator's state in the caller's own array."""

from game.compiled.arrays import LongBuffer
from game.compiled.jit import inner

# Knuth's linear congruential generator, modulo 2⁶⁴.
_MULTIPLIER, _INCREMENT = 6364136223846793005, 1442695040888963407


@inner
def random_below(counters: LongBuffer, slot: int, below: int) -> int:
    """From the top 31 bits of `counters[slot]`, since its low ones repeat soon."""
    counters[slot] = counters[slot] * _MULTIPLIER + _INCREMENT
    return int(((counters[slot] >> 33) & 0x7FFFFFFF) * below >> 31)
