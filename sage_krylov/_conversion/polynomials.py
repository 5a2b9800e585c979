"""Copies polynomials and matrices of polynomials from Sage to the library and back."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.messages import kind
from sage_krylov._bindings.sage_imports import MatrixSpace, PolynomialRing, SageMatrix, SagePolynomial, SageRing
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import Field, finite_field
from sage_krylov._conversion.layouts import polynomial_buffers
from sage_krylov._conversion.matrices import read_rows

# Sage lists this many coefficients of a polynomial in a few milliseconds, and cannot be interrupted meanwhile.
LONGEST_PIECE = 2**14


def polynomial_ring(field: Field, var: Any) -> SageRing:
    """Return the ring of polynomials in ``var``, which is a name or a generator."""
    if not isinstance(var, str) and not (hasattr(var, "is_gen") or hasattr(var, "is_symbol")):
        raise TypeError(f"var must be the name of a variable or a generator, not {kind(var)}")
    return PolynomialRing(field.ring, str(var))


def read_polynomial(field: Field, f: SagePolynomial) -> core.Matrix:
    """Return the coefficients of ``f`` as a row."""
    values = f.list()
    return read_rows(
        field, values if f.base_ring() is field.ring else arguments.entries(field, values, "f"), 1, len(values)
    )


def write_polynomial(row: core.Matrix, ring: SageRing) -> SagePolynomial:
    """Return the polynomial in ``ring`` with this row of coefficients. The last of them must not be zero."""
    cls, degree = ring.element_class, row.shape[1] - 1
    if cls.__name__ == "Polynomial_zmod_flint":
        return cls(ring, row.list(), check=False)
    # Over GF(2), Sage takes a microsecond for each item of a list. A new power of x has room for all the coefficients.
    if cls.__name__ == "Polynomial_GF2X" and degree > 0 and (buffers := polynomial_buffers(cls, ring)) is not None:
        result = ring.one() << degree
        row.write_buffer(result, buffers, False)
        return result
    field = finite_field(ring.base_ring())
    return ring(row.list(field.elements if field.degree > 1 else None))


def write_polynomials(rows: Sequence[core.Matrix], ring: SageRing) -> list[SagePolynomial]:
    """Return the polynomials in ``ring`` with these rows of coefficients."""
    result: list[SagePolynomial] = []
    for i, row in enumerate(rows):
        result.append(result[-1] if i and row.equals(rows[i - 1]) else write_polynomial(row, ring))
    return result


def halves(f: SagePolynomial) -> tuple[SagePolynomial, int, SagePolynomial]:
    """Return (g, h, k) with f = g + x^h k, where h is the largest power of 2 up to the degree of ``f``."""
    degree, name = int(f.degree()), type(f).__name__
    half = 1 << (degree.bit_length() - 1)
    # In each class, some of the obvious operations take a microsecond for every coefficient. These branches avoid them.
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


def read_poly_matrix(field: Field, F: SageMatrix, name: str) -> core.PolyMatrix:
    """Return the transpose of the polynomial matrix ``F``."""
    rows = F.nrows()
    field.require_room(work=0, result=0, objects=(rows + 1) * F.ncols())
    columns = [[F[i, j] for i in range(rows)] for j in range(F.ncols())]
    lengths = [max((int(f.degree()) for f in column), default=-1) + 1 for column in columns]
    field.require_room(work=(8 + 2) * sum(lengths) * rows, result=0, more_bytes=8 * sum(lengths) * rows)
    entries: list[Any] = [0] * (sum(lengths) * rows)
    start = 0
    for column, length in zip(columns, lengths, strict=True):
        for i, f in enumerate(column):
            for degree, values in _pieces(f):
                first = start + degree * rows + i
                checked = values if f.base_ring() is field.ring else arguments.entries(field, values, name)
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
        entries = coefficients.rows(range(start, start + length)).transposed()
        columns.append([write_polynomial(entries.trimmed_row(i), ring) for i in range(rows)])
        start += length
    return MatrixSpace(ring, rows, len(columns))([column[i] for i in range(rows) for column in columns])
