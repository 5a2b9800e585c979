"""Copies matrices of polynomials from Sage to the library and back."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import Matrix_generic_dense, MatrixSpace, SageMatrix, SagePolynomial, SageRing
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import read_rows
from sage_krylov._conversion.polynomial_layouts import converter_of
from sage_krylov._conversion.polynomials import LONGEST_PIECE, halves, write_polynomial

# No polynomial of this degree fits in memory. A larger number of terms, or a wider gap in a shift, has the same effect.
BEYOND_ALL_DEGREES = 2**40


class Terms(NamedTuple):
    """The number of coefficients in a matrix. The library pads each entry to the length of its row or of its column."""

    own: float
    by_rows: float
    by_columns: float


def _entries(F: SageMatrix) -> list[SagePolynomial]:
    entries: list[SagePolynomial] = F._list() if isinstance(F, Matrix_generic_dense) else F.list()
    return entries


def count_terms(F: SageMatrix) -> Terms:
    """Return the sizes of a matrix over a ring of polynomials over a finite field."""
    rows, cols = F.dimensions()
    if (converter := converter_of(F._base_ring)) is not None:
        return Terms(*converter.count_terms(_entries(F), rows, cols))
    lengths = [int(f.degree()) + 1 for f in _entries(F)]
    own = sum(f.number_of_terms() for f in _entries(F)) if F._base_ring.is_sparse() else sum(lengths)
    by_rows = sum(max(lengths[i * cols : (i + 1) * cols], default=0) for i in range(rows))
    return Terms(own, cols * by_rows, rows * sum(max(lengths[j::cols], default=0) for j in range(cols)))


def _pieces(f: SagePolynomial, degree: int = 0) -> Iterator[tuple[int, list[Any]]]:
    """Yield the coefficients of x^degree f in short runs, each with its first degree. Long gaps are skipped."""
    if f.degree() < LONGEST_PIECE:
        yield degree, f.list()
    else:
        low, half, high = halves(f)
        yield from _pieces(low, degree)
        yield from _pieces(high, degree + half)


def _read_by_methods(field: Field, rows: list[list[SagePolynomial]], cols: int, name: str) -> core.PolyMatrix:
    lengths = [max((int(f.degree()) for f in row), default=-1) + 1 for row in rows]
    field.require_room(work=(8 + 2) * sum(lengths) * cols, result=0, more_bytes=8 * sum(lengths) * cols)
    entries: list[Any] = [0] * (sum(lengths) * cols)
    start = 0
    for row, length in zip(rows, lengths, strict=True):
        for j, f in enumerate(row):
            for degree, values in _pieces(f):
                first = start + degree * cols + j
                checked = values if f.base_ring() is field.ring else arguments.entries(field, values, name)
                entries[first : first + len(values) * cols : cols] = checked
        start += length * cols
    return core.PolyMatrix(read_rows(field, entries, sum(lengths), cols), lengths)


def read_poly_matrix(field: Field, F: SageMatrix, transposed: bool = False, name: str = "F") -> core.PolyMatrix:
    """Return a copy of ``F``, or of its transpose. Its coefficients must have passed ``field.require_coercion``."""
    (rows, cols), ring = F.dimensions(), F._base_ring
    field.require_room(work=0, result=0, objects=rows + cols + rows * cols * F.is_sparse())
    entries = _entries(F)
    if ring.base_ring() is field.ring and (converter := converter_of(ring)) is not None:
        return converter.read(entries, rows, cols, transposed)
    if transposed:
        return _read_by_methods(field, [entries[j::cols] for j in range(cols)], rows, name)
    return _read_by_methods(field, [entries[i * cols : (i + 1) * cols] for i in range(rows)], cols, name)


def _write_by_methods(M: core.PolyMatrix, ring: SageRing, transposed: bool) -> list[SagePolynomial]:
    coefficients, lengths = M.expand()
    rows = []
    start = 0
    for length in lengths:
        entries = coefficients.rows(range(start, start + length)).transposed()
        rows.append([write_polynomial(entries.trimmed_row(j), ring) for j in range(M.shape[1])])
        start += length
    return [f for row in (zip(*rows, strict=True) if transposed else rows) for f in row]


def write_poly_matrix(M: core.PolyMatrix, ring: SageRing, transposed: bool = False) -> SageMatrix:
    """Return ``M`` or its transpose, over the polynomial ring ``ring``."""
    transposed = transposed != M.is_transposed
    converter = converter_of(ring)
    entries = _write_by_methods(M, ring, transposed) if converter is None else converter.write(M, transposed)
    space = MatrixSpace(ring, *(M.shape[::-1] if transposed else M.shape))
    return space.element_class(space, entries, False, False)
