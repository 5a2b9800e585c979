"""The methods of matrices over ZZ and QQ. ``switch.py`` says what a replacement is."""

from __future__ import annotations

from itertools import accumulate, pairwise
from typing import Any

from sage_krylov import frobenius
from sage_krylov._algebra import primary
from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import QQ, ZZ, Matrix, PolynomialRing, SageMatrix
from sage_krylov._conversion.companion_blocks import FORMATS, companion_blocks
from sage_krylov._conversion.matrices import read_matrix, write_matrix
from sage_krylov._conversion.polynomials import write_polynomial
from sage_krylov._takeover import decision, matrix_methods
from sage_krylov._takeover.caches import is_cached, remember


def _polynomial(A: SageMatrix, name: str, compute: Any, var: Any) -> Any:
    key = f"{name}_linbox" if A._base_ring is ZZ and A.is_dense() else name
    if not matrix_methods.is_name(var) or is_cached(A, key) or (field := decision.worthwhile_square(A, name)) is None:
        return NotImplemented
    return remember(A, key, write_polynomial(compute(read_matrix(field, A)), PolynomialRing(A._base_ring, var)))


def rational_charpoly(A: SageMatrix, var: Any = "x") -> Any:
    return _polynomial(A, "charpoly", core.rational.characteristic_polynomial, var)


def rational_minpoly(A: SageMatrix, var: Any = "x") -> Any:
    return _polynomial(A, "minpoly", core.rational.minimal_polynomial, var)


def rational_rational_form(A: SageMatrix, format: Any = "right", subdivide: Any = True) -> Any:
    # Sage refuses a matrix over ZZ.
    return matrix_methods.rational_form(A, format, subdivide) if A._base_ring is QQ else NotImplemented


def rational_frobenius_form(A: SageMatrix, flag: Any = 0, var: Any = "x") -> Any:
    if flag not in (0, 1, 2) or not matrix_methods.is_name(var):
        return NotImplemented
    if (field := decision.worthwhile_square(A, "frobenius_form")) is None:
        return NotImplemented
    # This method lists the largest block first, and its transformation B has B A = F B.
    known = field.library.Decomposition.of(read_matrix(field, A), 0)
    invariants = known.invariants()
    if flag == 1:
        return [write_polynomial(f, PolynomialRing(ZZ, var)) for f in invariants[::-1]]
    F = companion_blocks(field, invariants[::-1], "right", False)
    if flag == 0:
        return A.matrix_space()(F)
    blocks = list(pairwise(accumulate((f.shape[1] - 1 for f in invariants), initial=0)))
    rows = [i for block in blocks[::-1] for i in range(*block)]
    return F, write_matrix(field, known.basis(FORMATS.index("bottom")).rows(rows))


def rational_jordan_form(
    A: SageMatrix,
    base_ring: Any = None,
    sparse: bool = False,
    subdivide: bool = True,
    transformation: bool = False,
    eigenvalues: Any = None,
    check_input: bool = True,
) -> Any:
    # Sage returns a matrix of size 1 as it is.
    if base_ring not in (None, ZZ, QQ) or sparse or eigenvalues is not None or A.nrows() == 1:
        return NotImplemented
    if (field := decision.worthwhile_square(A, "jordan_form")) is None:
        return NotImplemented
    known = frobenius.decomposition_of(field, A, read_matrix(field, A, True), 0)
    parts = primary.in_sages_order(field, primary.parts_of(field, known.invariants()))
    if any(f.shape[1] > 2 for f, _ in parts):
        return NotImplemented
    J = primary.form(field, parts, True, bool(subdivide))
    return (J, primary.transformation(field, known, parts, True, A.parent())) if transformation else J


def rational_is_similar(A: SageMatrix, other: Any, transformation: bool = False) -> Any:
    if not isinstance(other, Matrix) or other.base_ring() not in (ZZ, QQ) or other.dimensions() != A.dimensions():
        return NotImplemented
    if transformation not in (True, False) or (field := decision.worthwhile_square(A, "is_similar")) is None:
        return NotImplemented
    pair = matrix_methods.similar_decompositions(field, A, other)
    if not transformation:
        return pair is not None
    space = A.parent() if A.is_sparse() and other.is_sparse() else None
    return (False, None) if pair is None else (True, write_matrix(field, pair[1].similarity(pair[0]), True, space))
