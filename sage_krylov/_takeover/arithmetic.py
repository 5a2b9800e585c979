"""The arithmetic that Sage does entry by entry over large prime fields and most extension fields, done by the plugin.

Sage computes inverses, ranks, kernels and solutions from echelon forms, so ``echelonize`` serves them all. Each method
has the signature of its original, and returns ``NotImplemented`` for the calls that it leaves to Sage. Each is followed
by its test of whether the plugin gains, which ``gains.py`` explains.
"""

from __future__ import annotations

from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import Matrix_generic_dense, SageMatrix
from sage_krylov._conversion.fields import Field, find_field, finite_field
from sage_krylov._conversion.matrices import read_matrix, read_rows, write_matrix
from sage_krylov._takeover import gains, sage_times
from sage_krylov._takeover.matrix_methods import remember

# The plugin's times in microseconds: for a call, and to read an entry.
_CALL, _READ = 25, 0.03
_PIVOT_ROWS = 8  # each pivot takes as long as products with this many rows
_CYCLES_PER_MICROSECOND = 1500  # of the library's estimates for small products, with a margin
LEAST_VECTOR_SIZE = 16
_LONG_ECHELON = 3000  # from this time of Sage's on, a careful look at the entries is not noticed


def _field_with_room(A: SageMatrix, entries: int) -> Field:
    field = finite_field(A._base_ring)
    field.require_room(work=5 * entries, result=entries)
    return field


def _field_if_worthwhile(A: SageMatrix, sage_time: float) -> Field | None:
    return None if sage_time < _CALL or gains.can_wait(A, sage_time) else find_field(A._base_ring, prove=False)


def _multiply_classical(A: SageMatrix, B: Any) -> Any:
    if type(B) is not type(A) or B._base_ring is not A._base_ring or A.ncols() != B.nrows() or B.ncols() == 0:
        return NotImplemented
    field = _field_with_room(A, A.nrows() * B.ncols())
    a = read_matrix(field, A)
    result = core.product(a, a if B is A else read_matrix(field, B))
    return write_matrix(field, result, space=A.matrix_space(*result.shape))


def _product_gains(A: SageMatrix, B: Any = None, *_: Any, **__: Any) -> bool:
    if type(B) is not Matrix_generic_dense or (element := sage_times.element_times(A._base_ring)) is None:
        return False
    m, k, n = A.nrows(), A.ncols(), B.ncols()
    if k < 3 or (field := _field_if_worthwhile(A, (terms := m * k * n) * element.step)) is None:
        return False
    conversion = _READ * k * (m + n) + element.write * m * n
    return bool(
        _CALL + conversion + field.native.product_cycles(m, k, n) / _CYCLES_PER_MICROSECOND < terms * element.step
    )


def times_vector(A: SageMatrix, v: Any) -> Any:
    ring = A._base_ring
    if v.parent() is not ring ** A.ncols():
        return NotImplemented
    field = _field_with_room(A, A.nrows())
    image = core.product(read_matrix(field, A), read_rows(field, v.list(), A.ncols(), 1))
    return (ring ** A.nrows())(image.list(field.elements))


def times_vector_gains(A: SageMatrix) -> bool:
    # Sage makes several vectors for each column.
    if A.ncols() < LEAST_VECTOR_SIZE // 2 or (element := sage_times.element_times(A._base_ring)) is None:
        return False
    return _field_if_worthwhile(A, _CALL + A.nrows() * A.ncols() * element.step) is not None


def echelonize(A: SageMatrix, algorithm: str = "default", cutoff: Any = 0) -> Any:
    if algorithm != "default" or A.is_immutable():
        return NotImplemented
    field = _field_with_room(A, A.nrows() * A.ncols())
    form, pivots = read_matrix(field, A).reduced_echelon_form()
    entries = form.list(field.elements)
    A._cache = None
    # This is the list that the matrix itself keeps its entries in.
    A._list()[:] = entries
    A._cache = {"pivots": pivots, "in_echelon_form": True, "echelon_form": A}
    return None


def _echelon_gains(A: SageMatrix, *_: Any, **__: Any) -> bool:
    m, n = A.nrows(), A.ncols()
    rank = min(m, n)
    if rank < 4 or (element := sage_times.element_times(A._base_ring)) is None:
        return False
    # Sage skips each row in which the column of the pivot holds a zero, so it has this many steps for a full triangle.
    sage_time = element.step * rank * m * n / 4
    if sage_time > 2 * _CALL:
        sage_time *= sage_times.sampled_density(A, sage_time < _LONG_ECHELON)
    if sage_time < 2 * _CALL or (field := _field_if_worthwhile(A, sage_time)) is None:
        return False
    cycles = field.native.product_cycles(m, rank, n) + rank * field.native.product_cycles(_PIVOT_ROWS, 1, m + n)
    own_time = _CALL + (_READ + element.write) * m * n + 3 * cycles / _CYCLES_PER_MICROSECOND
    return bool(own_time < sage_time)


def determinant(A: SageMatrix, algorithm: Any = None) -> Any:
    if algorithm is not None or not A.is_square() or {"det", "charpoly"} & set(A._cache or ()):
        return NotImplemented
    field = _field_with_room(A, A.nrows() * A.ncols())
    return remember(A, "det", read_matrix(field, A).determinant().list(field.elements)[0])


def _determinant_gains(A: SageMatrix, *_: Any, **__: Any) -> bool:
    # Sage copies every entry to another library or to a Hessenberg form, at a microsecond or more for each.
    n = A.nrows()
    return bool(sage_times.element_times(A._base_ring) and _field_if_worthwhile(A, n * n))


def methods_for(cls: type) -> list[tuple[Any, Any]]:
    """Return the methods of a class of matrices that are to be replaced, each with its test."""
    if cls is Matrix_generic_dense:
        return [(_multiply_classical, _product_gains), (echelonize, _echelon_gains), (determinant, _determinant_gains)]
    # An older Sage leaves the determinants of M4RIE's matrices to the generic code.
    is_generic = cls.__name__ == "Matrix_gf2e_dense" and "determinant" not in vars(cls)
    return [(determinant, _determinant_gains)] if is_generic else []
