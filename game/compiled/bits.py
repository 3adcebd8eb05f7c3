"""Operations on 64-bit words, for kernels. Compiled, each is one machine instruction.

>>> int(count_bits(bit(63) | bit(2))), int(trailing_zeros(bit(63) | bit(2)))
(2, 2)
"""

from game.compiled.jit import as_int, inner, instruction


@inner
def bit(index: int) -> int:
    """The word with just that bit set. As plain Python, `1 << index` may have only 32 bits."""
    return as_int(1) << index


@instruction
def count_bits(word: int) -> int:
    return as_int((int(word) % 2**64).bit_count())


@instruction
def trailing_zeros(word: int) -> int:
    """The index of the lowest bit that is set, or 64 if none is."""
    return count_bits(~int(word) & (int(word) - 1))


@instruction
def leading_zeros(word: int) -> int:
    """How many bits stand above the highest one that is set, or 64 if none is."""
    return as_int(64 - (int(word) % 2**64).bit_length())


@inner
def highest_bit(word: int) -> int:
    """The index of the highest bit that is set, or -1 if none is."""
    return 63 - leading_zeros(word)
