"""The machine code of the functions that are declared with `jit.instruction`."""

import operator
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from game.compiled.arrays import LANES

_VECTOR_CODE = ir.VectorType(ir.FloatType(), LANES)


class _VectorType(numba.types.Type):  # type: ignore[misc]
    pass


_VECTOR = _VectorType("vector")
register_model(_VectorType)(
    lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR_CODE)
)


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


def _row_address(context: Any, builder: Any, table: Any, values: Any) -> Any:
    data = context.make_array(table)(context, builder, values[0]).data
    return builder.gep(builder.bitcast(data, _VECTOR_CODE.as_pointer()), [values[1]])


def _get(_context: Any, table: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        return builder.load(_row_address(context, builder, table, values), align=4)

    return _VECTOR(table, numba.int64), emit


def _put(_context: Any, table: Any, row: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        builder.store(values[2], _row_address(context, builder, table, values), align=4)
        return context.get_dummy_value()

    return numba.void(table, numba.int64, _VECTOR), emit


def _in_all_lanes(_context: Any, number: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        first = builder.insert_element(_VECTOR_CODE(None), values[0], cgutils.int32_t(0))
        return builder.shuffle_vector(first, first, ir.VectorType(cgutils.int32_t, LANES)(None))

    return _VECTOR(numba.float32), emit


def _larger(_context: Any, one: Any, other: Any) -> Any:
    return _first_if(">")


def _smaller(_context: Any, one: Any, other: Any) -> Any:
    return _first_if("<")


def _first_if(relation: str) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, both: Any) -> Any:
        return builder.select(builder.fcmp_ordered(relation, *both), *both)

    return _VECTOR(_VECTOR, _VECTOR), emit


def _add_vector_operator(sign: Any, instruction: str) -> None:
    def result_type(one: Any, other: Any) -> Any:
        return _VECTOR if one == other == _VECTOR else None

    def emit(_context: Any, builder: Any, _signature: Any, both: Any) -> Any:
        return getattr(builder, instruction)(*both)

    type_callable(sign)(lambda _context: result_type)
    lower_builtin(sign, _VECTOR, _VECTOR)(emit)


_add_vector_operator(operator.add, "fadd")
_add_vector_operator(operator.sub, "fsub")
_add_vector_operator(operator.mul, "fmul")
_add_vector_operator(operator.truediv, "fdiv")

INSTRUCTIONS = {
    "get": numba.extending.intrinsic(_get),
    "put": numba.extending.intrinsic(_put),
    "in_all_lanes": numba.extending.intrinsic(_in_all_lanes),
    "larger": numba.extending.intrinsic(_larger),
    "smaller": numba.extending.intrinsic(_smaller),
    "count_bits": numba.extending.intrinsic(_count_bits),
    "trailing_zeros": numba.extending.intrinsic(_trailing_zeros),
    "leading_zeros": numba.extending.intrinsic(_leading_zeros),
    "prefetch": numba.extending.intrinsic(_prefetch),
}
