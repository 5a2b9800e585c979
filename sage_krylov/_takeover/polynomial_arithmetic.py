"""Products, determinants, series and division for matrices of polynomials. ``switch.py`` says what a replacement is."""

from __future__ import annotations

import math
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import Integer, MatrixSpace, SageMatrix, Vector
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.poly_matrices import BEYOND_ALL_DEGREES, count_terms, read_poly_matrix, write_poly_matrix
from sage_krylov._conversion.polynomials import write_polynomial, write_polynomials
from sage_krylov._takeover import decision
from sage_krylov._takeover.arithmetic import with_subdivisions
from sage_krylov._takeover.caches import is_cached, remember

_CALL_TERMS = 100  # Sage's product of two short polynomials takes as long as the library does for this many terms
_MOST_PADDING = 8


def is_partner(A: SageMatrix, B: Any) -> bool:
    """Return whether ``B`` is a matrix of the same kind as ``A``, and is not empty."""
    return type(B) is type(A) and B._base_ring is A._base_ring and B.nrows() > 0 and B.ncols() > 0


def _as_matrix(A: SageMatrix, v: Any, is_column: bool) -> Any:
    """Return a dense vector over the ring of ``A`` as a matrix, and anything else as it is."""
    if not (isinstance(v, Vector) and v.base_ring() is A._base_ring and v.is_dense()):
        return v
    return MatrixSpace(A._base_ring, *((len(v), 1) if is_column else (1, len(v))))(v.list())


def _as_vector(M: SageMatrix) -> Any:
    return (M._base_ring ** len(entries := M.list()))(entries)


def _gains(A: SageMatrix, job: str, size: float, padded: float, own: float, entries: int) -> bool:
    """Return whether to take a job on that many entries, for which Sage takes about size^3 products of polynomials."""
    if not decision.is_forced and padded > _MOST_PADDING * own + _CALL_TERMS * size**3:
        return False
    return size >= decision.threshold(A, job, math.sqrt(max(1, own / entries)))


def polynomial_product(A: Any, B: Any) -> Any:
    if isinstance(A, Vector) or isinstance(B, Vector):
        left, right = (_as_matrix(B, A, False), B) if isinstance(A, Vector) else (A, _as_matrix(A, B, True))
        C = polynomial_product(left, right) if type(left) is type(right) else NotImplemented
        return C if C is NotImplemented else _as_vector(C)
    if not is_partner(A, B) or A.ncols() != B.nrows() or (field := decision.coefficient_field(A)) is None:
        return NotImplemented
    m, k, n = A.nrows(), A.ncols(), B.ncols()
    own, by_rows, by_columns = map(sum, zip(count_terms(A), count_terms(B), strict=True))
    job = "polynomial product thin" if min(m, k, n) == 1 else "polynomial product"
    if not _gains(A, job, (m * k * n) ** (1 / 3), min(by_rows, by_columns), own, k * (m + n)):
        return NotImplemented
    flipped = 2 * by_columns < by_rows
    a, b = read_poly_matrix(field, A, flipped), read_poly_matrix(field, B, flipped)
    return with_subdivisions(write_poly_matrix(b.product(a) if flipped else a.product(b), A._base_ring, flipped), A, B)


def _either_way(field: Field, A: SageMatrix) -> core.PolyMatrix:
    """Return ``A`` or its transpose, whichever takes less room."""
    terms = count_terms(A)
    return read_poly_matrix(field, A, terms.by_columns < terms.by_rows)


def polynomial_determinant(A: SageMatrix, algorithm: Any = None) -> Any:
    if algorithm is not None or not A.is_square() or is_cached(A, "det", "charpoly"):
        return NotImplemented
    if (field := decision.coefficient_field(A)) is None:
        return NotImplemented
    # Beyond the size 3, Sage computes a characteristic polynomial.
    if (n := A.nrows()) <= 3 or A._base_ring.is_sparse():
        own, *padded = count_terms(A)
        if not _gains(A, "polynomial determinant", n, min(padded), own, n * n):
            return NotImplemented
    return remember(A, "det", write_polynomial(_either_way(field, A).determinant(), A._base_ring))


def polynomial_rank(A: SageMatrix) -> Any:
    if is_cached(A, "rank", "pivots") or (field := decision.coefficient_field(A)) is None:
        return NotImplemented
    return remember(A, "rank", _either_way(field, A).rank())


def elementary_divisors(A: SageMatrix, algorithm: Any = None) -> Any:
    if algorithm is not None or (field := decision.coefficient_field(A)) is None:
        return NotImplemented
    factors = write_polynomials(_either_way(field, A).invariant_factors(), A._base_ring)
    return factors + [A._base_ring.zero()] * (min(A.dimensions()) - len(factors))


def _precision(d: Any) -> int:
    """Return the number of terms of a series, or 0 if Sage has an error to raise."""
    return int(max(0, min(d, BEYOND_ALL_DEGREES))) if isinstance(d, (int, Integer)) else 0


def inverse_series_trunc(A: SageMatrix, d: Any) -> Any:
    # For a single term, Sage's result is over the field.
    if (order := _precision(d)) <= 1 or not A.is_square() or (field := decision.coefficient_field(A)) is None:
        return NotImplemented
    try:
        return write_poly_matrix(read_poly_matrix(field, A).inverse_series(order), A._base_ring)
    except ZeroDivisionError:
        return NotImplemented


def solve_left_series_trunc(A: SageMatrix, B: Any, d: Any) -> Any:
    right = _as_matrix(A, B, False)
    if not (order := _precision(d)) or not is_partner(A, right) or right.ncols() != A.ncols():
        return NotImplemented
    if (field := decision.coefficient_field(A)) is None:
        return NotImplemented
    x = read_poly_matrix(field, A).solve_left_series(read_poly_matrix(field, right), order)
    if x is None:
        raise ValueError("matrix equation has no solutions")  # in Sage's words
    X = write_poly_matrix(x, A._base_ring)
    return X if right is B else X[0]


# Sage's quotients, remainders and `reduce` all come down to two private methods, and this serves both.
def quotient_and_remainder(A: SageMatrix, B: Any) -> Any:
    if not is_partner(A, B) or A.ncols() != B.ncols() or (field := decision.coefficient_field(A)) is None:
        return NotImplemented
    if (division := read_poly_matrix(field, A).divide(read_poly_matrix(field, B))) is None:
        raise ValueError("dividing via system solving yields no solution")  # in Sage's words
    return tuple(write_poly_matrix(part, A._base_ring) for part in division)
