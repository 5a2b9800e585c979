"""Matrices and polynomials, from Sage to the library and back.

The library's vectors are rows and Sage's are mostly columns, so matrices can be transposed on the way.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage_krylov._fields import PrimeField
from sage_krylov._layouts import ITEM_BYTES, buffers_of, generic_list_slot
from sage_krylov._library import core
from sage_krylov._sage import (
    Matrix_generic_dense,
    MatrixSpace,
    PolynomialRing,
    SageMatrix,
    SagePolynomial,
    SageRing,
    version,
)

# Until this version Sage's constructor of a zero matrix visits every entry in Python.
_HAS_FAST_ZERO = tuple(int(part) for part in version.split(".")[:2]) >= (10, 3)


def read_matrix(field: PrimeField, A: SageMatrix, transposed: bool = False) -> core.Matrix:
    """Return a copy of ``A``, which is over ``field`` or the integers, or of its transpose."""
    rows, cols = A.nrows(), A.ncols()
    if A.is_sparse():
        result = core.Matrix(field.native, *((cols, rows) if transposed else (rows, cols)))
        for (i, j), value in A.dict().items():
            result.read_entry(*((j, i) if transposed else (i, j)), int(value) % field.p)
        return result
    if A._base_ring is not field.ring and A._base_ring.characteristic() == 0:
        A = A.change_ring(field.ring)
    buffers = buffers_of(type(A), A._base_ring)
    if buffers is not None:
        result = core.Matrix(field.native, *((cols, rows) if transposed else (rows, cols)))
        result.read_buffer(A, buffers, transposed)
        return result
    result = core.Matrix(field.native, rows, cols)
    result.read_list(A._list() if type(A) is Matrix_generic_dense else A.list(), field.elements)
    return result.transposed() if transposed else result


def read_rows(field: PrimeField, entries: list[Any], rows: int, cols: int) -> core.Matrix:
    """Return the matrix with these entries, which are residues or integers below p, row after row."""
    result = core.Matrix(field.native, rows, cols)
    result.read_list(entries, field.elements)
    return result


def _with_entries(space: Any, entries: list[Any]) -> SageMatrix:
    """Return the dense matrix of these residues. Sage's constructor would copy the list."""
    cls, slot = space.Element, generic_list_slot()
    if cls is not Matrix_generic_dense or slot is None:
        return cls(space, entries, False, False)
    result = cls.__new__(cls, space, None, None, None)
    core.install_list(result, slot, entries)
    return result


def write_matrix(field: PrimeField, M: core.Matrix, transposed: bool = False, space: Any = None) -> SageMatrix:
    """Return ``M`` or its transpose, in ``space`` or else in the usual dense space."""
    if space is None:
        shape = M.shape[::-1] if transposed else M.shape
        field.require_room(work=0, result=shape[0] * shape[1])
        space = MatrixSpace(field.ring, *shape)
    cls = space.Element
    buffers = buffers_of(cls, field.ring)
    if buffers is not None:
        result = cls.__new__(cls, space, None, None, None)
        M.write_buffer(result, buffers, transposed)
        return result
    if space.is_sparse():
        return space(write_matrix(field, M, transposed))
    return _with_entries(space, (M.transposed() if transposed else M).list(field.elements))


def zero_matrix(field: PrimeField, n: int) -> SageMatrix:
    """Return a new dense zero matrix."""
    field.require_room(work=0, result=n * n)
    space = MatrixSpace(field.ring, n)
    if space.Element is Matrix_generic_dense:
        return _with_entries(space, [field.ring.zero()] * (n * n))
    if _HAS_FAST_ZERO or space.Element.__name__ not in ITEM_BYTES:
        return space.Element(space, None, False, False)
    return write_matrix(field, core.Matrix(field.native, n, n), space=space)


def polynomial_ring(field: PrimeField, var: Any) -> SageRing:
    """Return the ring of polynomials in ``var``, which is a name or a generator."""
    if not isinstance(var, str) and not (hasattr(var, "is_gen") or hasattr(var, "is_symbol")):
        raise TypeError(f"var must be the name of a variable, not {var!r}")
    return PolynomialRing(field.ring, str(var))


def write_polynomials(field: PrimeField, rows: Sequence[core.Matrix], ring: SageRing) -> list[SagePolynomial]:
    """Return the polynomials in ``ring`` with these rows of coefficients."""
    result: list[SagePolynomial] = []
    for i, row in enumerate(rows):
        result.append(result[-1] if i and row.equals(rows[i - 1]) else ring(row.list()))
    return result


def read_poly_matrix(field: PrimeField, F: SageMatrix) -> core.PolyMatrix:
    """Return the transpose of the polynomial matrix ``F``."""
    columns = [[F[i, j] for i in range(F.nrows())] for j in range(F.ncols())]
    lengths = [max((int(f.degree()) for f in column), default=-1) + 1 for column in columns]
    field.require_room(work=(8 + 2) * sum(lengths) * F.nrows(), result=0)
    entries: list[Any] = [0] * (sum(lengths) * F.nrows())
    start = 0
    for column, length in zip(columns, lengths, strict=True):
        for i, f in enumerate(column):
            coefficients = [c % field.p for c in f.list()] if f.base_ring().characteristic() == 0 else f.list()
            entries[start + i : start + i + len(coefficients) * F.nrows() : F.nrows()] = coefficients
        start += length * F.nrows()
    return core.PolyMatrix(read_rows(field, entries, sum(lengths), F.nrows()), lengths)


def write_poly_matrix(M: core.PolyMatrix, ring: SageRing) -> SageMatrix:
    """Return the transpose of ``M``, over the polynomial ring ``ring``."""
    coefficients, lengths = M.expand()
    rows = coefficients.shape[1]
    columns = []
    start = 0
    for length in lengths:
        flat = coefficients.rows(range(start, start + length)).list()
        columns.append([ring(flat[i::rows]) for i in range(rows)])
        start += length
    return MatrixSpace(ring, rows, len(columns))([column[i] for i in range(rows) for column in columns])
