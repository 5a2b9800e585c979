"""Products, powers and polynomials of matrices. ``switch.py`` says what a replacement is."""

from __future__ import annotations

import math
from typing import Any

from sage_krylov import frobenius
from sage_krylov._bindings.sage_imports import ZZ, SageMatrix, SagePolynomial, Vector
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import read_matrix, write_matrix
from sage_krylov._conversion.rings import is_composite
from sage_krylov._conversion.storage import is_linbox_mod_2
from sage_krylov._conversion.vectors import read_vectors, write_vector
from sage_krylov._takeover import decision
from sage_krylov._takeover.fill_in import LEVEL_SIZE, sparse_work

_INVERSE_PRODUCTS = 2
# For these degrees Sage skips the zero coefficients of a polynomial. For the others it takes a product for each.
_COMPILED_DEGREES = range(4, 50001)
_LISTING = 40  # to list a coefficient takes as long as a product takes for this many entries of its result


def is_plain_vector(A: SageMatrix, v: Any, length: int) -> bool:
    """Return whether ``v`` is a dense vector of that length over the ring of ``A``, outside any subspace."""
    return isinstance(v, Vector) and v.parent() is A._base_ring**length


def product(A: Any, B: Any) -> Any:
    if isinstance(A, Vector):
        return _with_vector(B, A, False)
    if isinstance(B, Vector):
        return _with_vector(A, B, True)
    if type(B) is not type(A) or B._base_ring is not A._base_ring or (k := A.ncols()) != B.nrows():
        return NotImplemented
    m, n = A.nrows(), B.ncols()
    least, middle, most = sorted((m, k, n))
    job = "product thin inside" if k < min(m, n) else "product"
    field = decision.worthwhile(A, job, math.sqrt(middle * most), least, entries=middle * most, needs_field=False)
    if field is None:
        return NotImplemented
    a = read_matrix(field, A)
    C = write_matrix(
        field, field.library.product(a, a if B is A else read_matrix(field, B)), space=A.matrix_space(m, n)
    )
    return with_subdivisions(C, A, B)


def with_subdivisions(C: SageMatrix, A: SageMatrix, B: SageMatrix) -> SageMatrix:
    """Give a product the lines of its factors. Sage keeps those of block matrices, except for two of one space."""
    if A.parent() is not B.parent() and (left := A.subdivisions())[1] == (right := B.subdivisions())[0]:
        C.subdivide(left[0], right[1])
    return C


def _with_vector(A: SageMatrix, v: Any, is_column: bool) -> Any:
    m, n = A.nrows(), A.ncols()
    job = "product A*v" if is_column else "product v*A"
    if (field := decision.worthwhile(A, job, math.sqrt(m * n), needs_field=False)) is None:
        return NotImplemented
    length = n if is_column else m
    if v.base_ring() is not field.ring or len(v) != length or is_linbox_mod_2(A):
        return NotImplemented
    if not is_plain_vector(A, v, length) and is_composite(field.ring):
        return NotImplemented  # Sage cannot multiply the vectors of a submodule
    a, row = read_matrix(field, A), read_vectors(field, v, length, False, "v").rows
    return write_vector(
        field, field.library.product(a, row.transposed()) if is_column else field.library.product(row, a)
    )


def _worthwhile(A: SageMatrix, job: str, squarings: int, products: int, is_sum: bool = False) -> Field | None:
    """Decide on a job for which Sage takes that many products, of which ``squarings`` double the exponent."""
    if not A.is_sparse() or decision.is_forced:
        return decision.worthwhile_square(A, job, products, needs_field=False)
    level = max(1, A.nrows() / LEVEL_SIZE)
    if not A.is_square() or math.isinf(enough := decision.threshold(A, job, level)):
        return None
    work = sparse_work(A, max(1, squarings), products, is_sum, enough)
    return decision.worthwhile(A, job, work, level, needs_field=False)


def power(A: SageMatrix, exponent: Any) -> Any:
    k = int(exponent)
    # Sage answers 0 and 1 with objects that already exist. For -1 it asks for the inverse of a dense matrix.
    if k in (0, 1) or (k == -1 and not A.is_sparse()):
        return NotImplemented
    squarings = k.bit_length() - 1
    products = squarings + k.bit_count() - 1 + _INVERSE_PRODUCTS * (k < 0)
    field = decision.worthwhile_square(A, "inverse", needs_field=False) if k < 0 and A.is_sparse() else None
    field = field or _worthwhile(A, "power", squarings, products)
    try:
        return frobenius.fast_power(A, k) if field else NotImplemented
    except ZeroDivisionError:
        return NotImplemented  # the matrix is singular


def _evaluate_polynomial(A: SageMatrix, f: SagePolynomial) -> Any:
    # Sage's loop keeps subdivisions in some cases, and is as fast for a linear polynomial.
    degree = products = min(int(f.degree()), 10**15)
    if degree < 2 or not (A.is_sparse() or A.nrows() >= decision.threshold(A, "_evaluate_polynomial", degree)):
        return NotImplemented
    squarings = degree.bit_length() - 1
    if degree in _COMPILED_DEGREES and degree > 64 and not decision.is_forced:
        spacing = degree // 12 | 1
        products = max(squarings, spacing * (sum(bool(f[i]) for i in range(degree - 1, 0, -spacing)) - 1))
        if products * A.nrows() ** 2 < _LISTING * degree and products == squarings:
            return NotImplemented
    field, ring = _worthwhile(A, "_evaluate_polynomial", squarings, products, 4 * products >= degree), f.base_ring()
    if field is None or A.subdivisions() != ([], []) or not field.ring.has_coerce_map_from(ring):
        return NotImplemented
    return frobenius.evaluate_polynomial(A, f) if ring is ZZ or field.contains(ring) else NotImplemented
