"""Operations on ``LANES`` numbers at once, which the compiler does not find in a loop.

They are written in LLVM's own vectors, so they suit any processor. Only kernels can call them,
with C-ordered arrays, and none checks its bounds.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 64

_FUSED = ("contract",)  # × and + may be one operation, which only rounds less


def _sums(*, of_squares: bool) -> Any:
    """Make ``add_up(table, start, query, out, first)``, whose sums stay in registers.

    It finds the squared distances, or else the scalar products, of a query and the columns of a
    table from ``start`` on, in single precision. They go to ``out`` from ``first`` on: if that
    holds 16-bit integers, only their leading bits.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        table, query, out = (
            context.make_array(signature.args[i])(context, builder, arguments[i]) for i in (0, 2, 3)
        )
        height, width = cgutils.unpack_tuple(builder, table.shape)
        total = cgutils.alloca_once_value(builder, _vector(ir.FloatType())(-0.0))
        with cgutils.for_range(builder, height) as loop:
            at = builder.add(builder.mul(loop.index, width), arguments[1])
            a = _repeated(builder, builder.load(builder.gep(query.data, [loop.index])))
            b = builder.load(_lanes(builder, table, at), align=4)
            if of_squares:
                a = b = builder.fsub(a, b)
            term = builder.fmul(a, b, flags=_FUSED)
            builder.store(builder.fadd(builder.load(total), term, flags=_FUSED), total)
        sums = builder.load(total)
        if signature.args[3].dtype == types.int16:
            bits = builder.bitcast(sums, _vector(ir.IntType(32)))
            sums = builder.trunc(builder.lshr(bits, bits.type(16)), _vector(ir.IntType(16)))
        builder.store(sums, _lanes(builder, out, arguments[4]), align=2)

    def add_up(_: Any, table: Any, start: Any, query: Any, out: Any, first: Any) -> Any:
        assert table.layout == query.layout == out.layout == "C"
        return types.none(table, types.int64, query, out, types.int64), generate

    return intrinsic(add_up)


def _bits_up_to(_: Any, values: Any, first: Any, limits: Any) -> Any:
    """Set a bit for each value from ``first`` on that is up to its limit, or to a common one."""
    common = not isinstance(limits, types.Array)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def load(i: int, at: Any) -> Any:
            array = context.make_array(signature.args[i])(context, builder, arguments[i])
            return builder.load(_lanes(builder, array, at), align=2)

        compare = builder.fcmp_ordered if values.dtype == types.float32 else builder.icmp_signed
        most = _repeated(builder, arguments[2]) if common else load(2, ir.IntType(64)(0))
        return builder.bitcast(compare("<=", load(0, arguments[1]), most), ir.IntType(LANES))

    return types.uint64(values, types.int64, values.dtype if common else limits), generate


def _vector(element: Any) -> Any:
    return ir.VectorType(element, LANES)


def _lanes(builder: Any, array: Any, at: Any) -> Any:
    vector = _vector(array.data.type.pointee)
    return builder.bitcast(builder.gep(array.data, [at]), vector.as_pointer())


def _repeated(builder: Any, value: Any) -> Any:
    one = builder.insert_element(_vector(value.type)(None), value, ir.IntType(32)(0))
    return builder.shuffle_vector(one, one, _vector(ir.IntType(32))(None))


measure_lanes, multiply_lanes = _sums(of_squares=True), _sums(of_squares=False)
bits_up_to: Any = intrinsic(_bits_up_to)
