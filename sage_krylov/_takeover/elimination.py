"""The methods that rest on Gaussian elimination, for dense matrices. ``switch.py`` says what a replacement is."""

from __future__ import annotations

import math
from functools import cache
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import ZZ, Integer, MatrixSpace, SageMatrix, Vector
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import overwrite_matrix, read_matrix, write_matrix
from sage_krylov._conversion.storage import STORAGES
from sage_krylov._conversion.vectors import read_vectors, write_vector
from sage_krylov._takeover import decision
from sage_krylov._takeover.caches import is_cached, remember

# If there is no answer, Sage raises its error for a system of size 1, where that takes no time.


def inverse(A: SageMatrix) -> Any:
    if (field := decision.worthwhile_square(A, "inverse", needs_field=False)) is None:
        return NotImplemented
    try:
        return write_matrix(field, field.library.inverse(read_matrix(field, A)), space=A.parent())
    except ZeroDivisionError:
        pass
    return ~A.matrix_space(1, 1)(0) if A.nrows() > 1 else NotImplemented


def no_solution(A: SageMatrix, check: Any) -> Any:
    """Raise Sage's error, or leave the call to Sage if it may have another answer."""
    space = A.matrix_space(1, 1)
    return space(0).solve_right(space(1)) if check and A.nrows() > 1 else NotImplemented


def solve_right(A: SageMatrix, B: Any, check: Any = True, *, extend: Any = True) -> Any:
    is_vector, m = isinstance(B, Vector), A.nrows()
    if not (is_vector or type(B) is type(A)) or B.base_ring() is not A._base_ring:
        return NotImplemented
    rows, cols = (len(B), 1) if is_vector else B.dimensions()
    if rows != m or cols == 0 or (field := decision.worthwhile_elimination(A, "solve_right", cols)) is None:
        return NotImplemented
    x = core.solve_left(read_matrix(field, A, True), read_vectors(field, B, m, True, "B").rows)
    if x is None:
        return no_solution(A, check)
    return write_vector(field, x) if is_vector else write_matrix(field, x, True, A.matrix_space(A.ncols(), cols))


def determinant(A: SageMatrix, algorithm: Any = None) -> Any:
    if algorithm is not None or is_cached(A, "det", "charpoly"):
        return NotImplemented
    if (field := decision.worthwhile_square(A, "determinant", needs_field=False)) is None:
        return NotImplemented
    return remember(A, "det", field.library.determinant(read_matrix(field, A)).list(field.elements)[0])


def rank(A: SageMatrix) -> Any:
    if is_cached(A, "rank", "pivots") or (field := decision.worthwhile_elimination(A, "rank")) is None:
        return NotImplemented
    found = len(core.row_rank_profile(read_matrix(field, A)))
    return remember(A, "rank", Integer(found) if STORAGES[type(A).__name__].uses_linbox and field.p > 2 else found)


def pivots(A: SageMatrix) -> Any:
    if is_cached(A, "pivots") or (field := decision.worthwhile_elimination(A, "rank")) is None:
        return NotImplemented
    columns = core.row_rank_profile(read_matrix(field, A, True))
    remember(A, "rank", len(columns))
    return remember(A, "pivots", columns)


def pivot_rows(A: SageMatrix) -> Any:
    if is_cached(A, "pivot_rows") or (field := decision.worthwhile_elimination(A, "rank")) is None:
        return NotImplemented
    return remember(A, "pivot_rows", core.row_rank_profile(read_matrix(field, A)))


def echelonize(A: SageMatrix, algorithm: Any = "default", *, cutoff: Any = 0) -> Any:
    storage = STORAGES.get(type(A).__name__)
    if storage is None or algorithm != "default" or A.is_immutable() or is_cached(A, "in_echelon_form"):
        return NotImplemented
    if (field := decision.worthwhile_elimination(A, "echelonize")) is None:
        return NotImplemented
    form, columns = core.reduced_echelon_form(read_matrix(field, A))
    overwrite_matrix(field, A, form)
    A._cache = {"pivots": columns, "in_echelon_form": True, "rank": len(columns)}
    if not storage.items:  # as Sage's generic method does
        A._cache["echelon_form"] = A
    return None


def right_kernel_matrix(A: SageMatrix, *, basis: Any = "echelon") -> Any:
    if basis not in ("echelon", "pivot") or is_cached(A, "echelon_form", "in_echelon_form"):
        return NotImplemented
    m, n = A.dimensions()
    # For a wide matrix, Sage goes on to eliminate a basis that has nearly n rows.
    entries = max(m, n) * n if m else 0
    if (field := decision.worthwhile(A, "right_kernel_matrix", math.sqrt(entries), n, entries=entries)) is None:
        return NotImplemented
    return kernel_by_elimination(field, A, basis == "echelon")


def kernel_by_elimination(field: Field, A: SageMatrix, is_echelon: bool) -> SageMatrix:
    """Return the basis of the right kernel that Sage calls 'echelon', or else the one that it calls 'pivot'."""
    a = read_matrix(field, A, True)
    # Each vector of the second ends in its 1. With the columns in reverse order, it therefore begins with it.
    kernel = turned(core.left_kernel(_reversed(a))) if is_echelon else core.left_kernel(a)
    return write_matrix(field, kernel, space=A.matrix_space(*kernel.shape))


def _reversed(a: core.Matrix) -> core.Matrix:
    return a.rows(range(a.shape[0] - 1, -1, -1))


def turned(a: core.Matrix) -> core.Matrix:
    """Return the matrix with its rows and its columns in reverse order."""
    return _reversed(_reversed(a).transposed()).transposed()


def _has_absolute_values(field: Field) -> bool:
    """Sage would then choose the largest entry as its pivot."""
    try:
        abs(field.ring.an_element())
    except (TypeError, ValueError, ArithmeticError):
        return False
    return True


@cache
def _permutes_over_integers() -> bool:
    """An older Sage leaves the permutation matrix of ``LU`` over the integers."""
    return MatrixSpace(ZZ, 1)(1).LU()[0].base_ring() is ZZ


def LU(A: SageMatrix, pivot: Any = None, format: Any = "plu") -> Any:
    if pivot not in (None, "nonzero") or format not in ("plu", "compact"):
        return NotImplemented
    if (format == "compact" and is_cached(A, "LU_nonzero")) or not (field := decision.worthwhile_elimination(A, "LU")):
        return NotImplemented
    m = A.nrows()
    if (pivot is None and _has_absolute_values(field)) or not field.has_room(work=m * m, result=m * m):
        return NotImplemented
    # The library swaps columns and puts the ones on the diagonal of U, so it factors the transpose.
    lu = read_matrix(field, A, True)
    order = core.factor_lu(lu)
    lower, upper = (lu, None) if format == "compact" else core.lu_factors(lu)
    U = write_matrix(field, lower, True, A.parent())
    U.subdivide(*A.subdivisions())
    if upper is None:
        U.set_immutable()
        return remember(A, "LU_nonzero", (order, U))
    ring = ZZ if _permutes_over_integers() else field.ring
    P = MatrixSpace(ring, m, sparse=True)({(i, j): 1 for j, i in enumerate(order)})
    return P, write_matrix(field, upper, True, A.matrix_space(m, m)), U
