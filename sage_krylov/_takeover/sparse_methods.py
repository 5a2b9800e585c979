"""The methods of sparse matrices that need no dense copy. ``switch.py`` says what a replacement is."""

from __future__ import annotations

import sys
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import Matrix, SageMatrix, Vector
from sage_krylov._conversion.matrices import write_matrix
from sage_krylov._conversion.polynomials import polynomial_ring, write_polynomial
from sage_krylov._conversion.rings import is_composite
from sage_krylov._conversion.sparse_matrices import read_sparse, wants_proof
from sage_krylov._conversion.storage import STORAGES
from sage_krylov._conversion.vectors import read_vectors
from sage_krylov._takeover import decision, elimination, matrix_methods
from sage_krylov._takeover.caches import is_cached, remember


def sparse_rank(A: SageMatrix) -> Any:
    if is_cached(A, "rank", "pivots") or (field := decision.worthwhile_sparse(A, "rank")) is None:
        return NotImplemented
    return remember(A, "rank", read_sparse(field, A).rank(0, wants_proof(None)))


def sparse_determinant(A: SageMatrix) -> Any:
    if is_composite(A._base_ring):
        # Sage's class for the small moduli has an error to raise.
        return NotImplemented if STORAGES[type(A).__name__].items else elimination.determinant(A)
    if is_cached(A, "det") or not A.is_square() or (field := decision.worthwhile_sparse(A, "determinant")) is None:
        return NotImplemented
    return remember(A, "det", read_sparse(field, A).determinant(0).list(field.elements)[0])


def _polynomial(A: SageMatrix, name: str, var: Any) -> Any:
    if not (matrix_methods.is_name(var) and A.is_square()) or is_cached(A, name):
        return NotImplemented
    if (field := decision.worthwhile_sparse(A, name)) is None:
        return NotImplemented
    f = getattr(read_sparse(field, A), name)(0, wants_proof(None))
    return remember(A, name, write_polynomial(f, polynomial_ring(field, var)))


def sparse_charpoly(A: SageMatrix, var: Any = "x") -> Any:
    return matrix_methods.charpoly(A, var) if is_composite(A._base_ring) else _polynomial(A, "charpoly", var)


def sparse_minpoly(A: SageMatrix, var: Any = "x") -> Any:
    # Sage's method asks for the characteristic polynomial first, and returns it if no factor repeats.
    if is_cached(A, "charpoly") and A._cache["charpoly"].is_squarefree():
        return NotImplemented
    return _polynomial(A, "minpoly", var)


def sparse_solve_right(A: SageMatrix, B: Any, check: Any = True, *, extend: Any = True) -> Any:
    is_vector, (m, n) = isinstance(B, Vector), A.dimensions()
    if not (is_vector or isinstance(B, Matrix)) or B.base_ring() is not A._base_ring:
        return NotImplemented
    rows, cols = (len(B), 1) if is_vector else B.dimensions()
    if rows != m or cols == 0 or (field := decision.worthwhile_sparse(A, "solve_right", (m + n) * cols)) is None:
        return NotImplemented
    x = read_sparse(field, A).solve_right(read_vectors(field, B, m, True, "B").rows, 0)
    if x is None:
        return elimination.no_solution(A, check)
    return (
        (field.ring**n).sparse_module()(x.list(field.elements))
        if is_vector
        else write_matrix(field, x, True, A.matrix_space(n, cols))
    )


def sparse_right_kernel_matrix(A: SageMatrix, *, basis: Any = "echelon") -> Any:
    m, n = A.dimensions()
    if basis not in ("echelon", "pivot", "computed") or is_cached(A, "echelon_form", "in_echelon_form"):
        return NotImplemented
    if (field := decision.worthwhile_sparse(A, "right_kernel_matrix", n * max(0, n - m))) is None:
        return NotImplemented
    # A kernel that fills a good part of the space is as large as a dense copy, which gives its normal forms at once.
    if 4 * (n - m) > m:
        return elimination.kernel_by_elimination(field, A, basis == "echelon")
    kernel = read_sparse(field, A).right_kernel(sys.maxsize, 0)
    if basis == "echelon":
        kernel = core.reduced_echelon_form(kernel)[0]
    elif basis == "pivot":
        kernel = elimination.turned(core.reduced_echelon_form(elimination.turned(kernel))[0])
    return write_matrix(field, kernel, space=A.matrix_space(*kernel.shape))
