"""Eight numbers as one SIMD value, for Numba kernels that run eight walks side by side.

Numba does not vectorise a gather over rows by itself: spelled out as eight scalars, a sweep
over the network takes twice as long in double precision and gains nothing from single.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 8


class Lanes(types.Type):
    """The Numba type of `WIDTH` floats."""

    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(name=f"Lanes({dtype})")


@register_model(Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        element = manager.lookup(kind.dtype).get_value_type()
        super().__init__(manager, kind, ir.VectorType(element, WIDTH))


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = signature.args[0]
    data = context.make_array(array)(context, builder, arguments[0]).data
    index = context.cast(builder, arguments[1], signature.args[1], types.intp)
    vector = context.get_value_type(Lanes(array.dtype))
    return builder.gep(builder.bitcast(data, vector.as_pointer()), [index])


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """Row ``index`` of a C-ordered array with `WIDTH` columns. Bounds are not checked."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=4)

    return Lanes(array.dtype)(array, index), generate


@intrinsic
def store(_: Any, array: Any, index: Any, value: Any) -> Any:
    """Write row ``index``; the counterpart of `load`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=4)

    return types.void(array, index, Lanes(array.dtype)), generate


@intrinsic
def spread(_: Any, number: Any, like: Any) -> Any:
    """One number in every lane, in the precision of the array ``like``."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        scalar = context.cast(builder, arguments[0], number, like.dtype)
        vector = ir.Constant(context.get_value_type(signature.return_type), None)
        for lane in range(WIDTH):
            vector = builder.insert_element(vector, scalar, ir.IntType(32)(lane))
        return vector

    return Lanes(like.dtype)(number, like), generate


@intrinsic
def convert(_: Any, value: Any, like: Any) -> Any:
    """The lanes in the precision of the array ``like``."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        if value.dtype == like.dtype:
            return arguments[0]
        cast = builder.fpext if like.dtype == types.float64 else builder.fptrunc
        return cast(arguments[0], context.get_value_type(signature.return_type))

    return Lanes(like.dtype)(value, like), generate


@intrinsic
def magnitude(_: Any, value: Any) -> Any:
    """Each lane's absolute value."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        zero = ir.Constant(arguments[0].type, None)
        negative = builder.fcmp_ordered("<", arguments[0], zero)
        return builder.select(negative, builder.fsub(zero, arguments[0]), arguments[0])

    return value(value), generate


def _define(operation: Any, instruction: str) -> None:
    @type_callable(operation)
    def result_type(_: Any) -> Any:
        return lambda left, right: left if isinstance(left, Lanes) and left == right else None

    @lower_builtin(operation, Lanes, Lanes)
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return getattr(builder, instruction)(*arguments)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")
