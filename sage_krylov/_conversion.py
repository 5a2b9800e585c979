"""Matrices and polynomials, from Sage to the library and back.

The library's vectors are rows and Sage's are mostly columns, so matrices can be transposed on the way.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from sage_krylov import _arguments as arguments
from sage_krylov._fields import PrimeField
from sage_krylov._layouts import Item, buffers_of, generic_list_slot, item_of
from sage_krylov._library import core
from sage_krylov._sage import (
    QQ,
    ZZ,
    Matrix_generic_dense,
    MatrixSpace,
    PolynomialRing,
    SageMatrix,
    SagePolynomial,
    SageRing,
    version,
)

# Sage lists this many coefficients of a polynomial in a few milliseconds, and cannot be interrupted meanwhile.
LONGEST_PIECE = 2**14
# Until this version Sage's constructor of a zero matrix visits every entry in Python.
_HAS_FAST_ZERO = tuple(int(part) for part in version.split(".")[:2]) >= (10, 3)


def read_matrix(field: PrimeField, A: SageMatrix, transposed: bool = False, name: str = "A") -> core.Matrix:
    """Return a copy of ``A``, which is over ``field``, the integers or the rationals, or of its transpose."""
    rows, cols = A.nrows(), A.ncols()
    is_rational = A._base_ring is QQ
    # This class makes an object of each entry for its dictionary, which takes longer than a dense copy.
    if type(A).__name__ == "Matrix_modn_sparse" and rows * cols > 256 and 16 * A.density() > 1:
        A = A.dense_matrix()
    if A.is_sparse():
        stored = A.dict()
        if is_rational:
            stored = {place: arguments.residue(field, value, name) for place, value in stored.items()}
        result = core.Matrix(field.native, *((cols, rows) if transposed else (rows, cols)))
        result.read_dict(stored, field.elements, transposed)
        return result
    if A._base_ring is ZZ and item_of(MatrixSpace(field.ring, rows, cols).Element) is not None:
        A = A.change_ring(field.ring)
    buffers = buffers_of(type(A), A._base_ring)
    if buffers is not None:
        result = core.Matrix(field.native, *((cols, rows) if transposed else (rows, cols)))
        result.read_buffer(A, buffers, transposed)
        return result
    entries = A._list() if type(A) is Matrix_generic_dense else A.list()
    result = read_rows(field, arguments.residues(field, entries, name) if is_rational else entries, rows, cols)
    return result.transposed() if transposed else result


def read_rows(field: PrimeField, entries: list[Any], rows: int, cols: int) -> core.Matrix:
    """Return the matrix with these entries, which are elements of the field or integers, row after row."""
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
        # FLINT's class starts as the zero matrix at no cost. The others would visit their entries first.
        result = cls(space, None) if item_of(cls) is Item.WORD else cls.__new__(cls, space, None, None, None)
        M.write_buffer(result, buffers, transposed)
        return result
    M = M.transposed() if transposed else M
    if space.is_sparse():
        field.require_room(work=0, result=0, objects=3 * M.count_nonzero())
        return cls(space, M.dict(field.elements), False, False)
    return _with_entries(space, M.list(field.elements))


def zero_matrix(field: PrimeField, n: int) -> SageMatrix:
    """Return a new dense zero matrix."""
    field.require_room(work=0, result=n * n)
    space = MatrixSpace(field.ring, n)
    if space.Element is Matrix_generic_dense:
        return _with_entries(space, [field.ring.zero()] * (n * n))
    if _HAS_FAST_ZERO or item_of(space.Element) is None:
        return space.Element(space, None, False, False)
    return write_matrix(field, core.Matrix(field.native, n, n), space=space)


def polynomial_ring(field: PrimeField, var: Any) -> SageRing:
    """Return the ring of polynomials in ``var``, which is a name or a generator."""
    if not isinstance(var, str) and not (hasattr(var, "is_gen") or hasattr(var, "is_symbol")):
        raise TypeError(f"var must be the name of a variable or a generator, not {arguments.kind(var)}")
    return PolynomialRing(field.ring, str(var))


def write_polynomials(field: PrimeField, rows: Sequence[core.Matrix], ring: SageRing) -> list[SagePolynomial]:
    """Return the polynomials in ``ring`` with these rows of coefficients."""
    result: list[SagePolynomial] = []
    for i, row in enumerate(rows):
        result.append(result[-1] if i and row.equals(rows[i - 1]) else ring(row.list()))
    return result


def halves(f: SagePolynomial) -> tuple[SagePolynomial, int, SagePolynomial]:
    """Return (g, h, k) with f = g + x^h k, where h is the largest power of 2 up to the degree of ``f``."""
    degree, name = int(f.degree()), type(f).__name__
    half = 1 << (degree.bit_length() - 1)
    # Each class has operations that take a microsecond for every coefficient, and these are avoided.
    if name.endswith("_flint"):
        one = f.parent().one()
        high = f.reverse().multiplication_trunc(one, degree - half + 1).reverse(degree - half)
        return f.multiplication_trunc(one, half), half, high
    high = f.shift(-half)
    return f - high.shift(half) if name.startswith("Polynomial_dense_mod") else f.truncate(half), half, high


def _pieces(f: SagePolynomial, degree: int = 0) -> Iterator[tuple[int, list[Any]]]:
    """Yield the coefficients of x^degree f in short runs, each with its first degree. Long gaps are skipped."""
    if f.degree() < LONGEST_PIECE:
        yield degree, f.list()
    else:
        low, half, high = halves(f)
        yield from _pieces(low, degree)
        yield from _pieces(high, degree + half)


def read_poly_matrix(field: PrimeField, F: SageMatrix, name: str) -> core.PolyMatrix:
    """Return the transpose of the polynomial matrix ``F``."""
    rows = F.nrows()
    columns = [[F[i, j] for i in range(rows)] for j in range(F.ncols())]
    lengths = [max((int(f.degree()) for f in column), default=-1) + 1 for column in columns]
    field.require_room(work=(8 + 2) * sum(lengths) * rows, result=0)
    entries: list[Any] = [0] * (sum(lengths) * rows)
    start = 0
    for column, length in zip(columns, lengths, strict=True):
        for i, f in enumerate(column):
            for degree, values in _pieces(f):
                first = start + degree * rows + i
                checked = values if f.base_ring() is field.ring else arguments.residues(field, values, name)
                entries[first : first + len(values) * rows : rows] = checked
        start += length * rows
    return core.PolyMatrix(read_rows(field, entries, sum(lengths), rows), lengths)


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
