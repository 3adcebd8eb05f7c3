"""The machine code of the functions that are declared with `jit.instruction`."""

from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils


def _count_bits(_context: Any, word: Any) -> Any:
    return numba.int64(numba.int64), lambda _, builder, __, words: builder.ctpop(words[0])


def _trailing_zeros(_context: Any, word: Any) -> Any:
    return _zero_count("cttz")


def _leading_zeros(_context: Any, word: Any) -> Any:
    return _zero_count("ctlz")


def _zero_count(instruction: str) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, words: Any) -> Any:
        zero_is_undefined = context.get_constant(numba.boolean, False)
        return getattr(builder, instruction)(words[0], zero_is_undefined)

    return numba.int64(numba.int64), emit


def _prefetch(_context: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        data = context.make_array(array)(context, builder, values[0]).data
        address = builder.bitcast(builder.gep(data, [values[1]]), cgutils.voidptr_t)
        word = cgutils.int32_t
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        instruction = builder.module.declare_intrinsic("llvm.prefetch", [cgutils.voidptr_t], kind)
        for_reading, into_every_cache, of_data = word(0), word(3), word(1)
        builder.call(instruction, [address, for_reading, into_every_cache, of_data])
        return context.get_dummy_value()

    return numba.void(array, numba.int64), emit


INSTRUCTIONS = {
    "count_bits": numba.extending.intrinsic(_count_bits),
    "trailing_zeros": numba.extending.intrinsic(_trailing_zeros),
    "leading_zeros": numba.extending.intrinsic(_leading_zeros),
    "prefetch": numba.extending.intrinsic(_prefetch),
}
