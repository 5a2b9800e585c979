"""Sage's own methods of a square matrix over a finite field, computed by the plugin.

Each has the signature of its original and returns ``NotImplemented`` for the calls that it leaves to Sage.
"""

from __future__ import annotations

from copy import copy
from functools import cache
from typing import Any

from sage_krylov import frobenius, krylov
from sage_krylov._algebra.order import order_of_x
from sage_krylov._algebra.primary import splits
from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import (
    GF,
    FiniteField,
    Matrix,
    MatrixSpace,
    PolynomialRing,
    SageMatrix,
    Vector,
    prod,
)
from sage_krylov._conversion.fields import finite_field
from sage_krylov._conversion.polynomials import read_polynomial


def remember(A: SageMatrix, key: str, value: Any) -> Any:
    """Put a result into the cache of Sage's own method, and return it."""
    if A._cache is None:
        A._cache = {}
    A._cache[key] = value
    return value


def _uses_linbox(A: SageMatrix) -> bool:
    """Return whether the class of ``A`` names its cached polynomials after LinBox."""
    return type(A).__name__ in ("Matrix_modn_dense_float", "Matrix_modn_dense_double")


def _is_plain_vector(A: SageMatrix, v: Any) -> bool:
    return isinstance(v, Vector) and v.parent() is A.base_ring() ** A.nrows()


def power(A: SageMatrix, k: Any) -> Any:
    # Sage answers 0 and 1 with objects that already exist.
    if int(k) in (0, 1):
        return NotImplemented
    return frobenius.fast_power(A, k)


def evaluate_polynomial(A: SageMatrix, f: Any) -> Any:
    # Sage's loop keeps subdivisions in some cases, and is as fast for a linear polynomial.
    if f.degree() < 2 or A.subdivisions() != ([], []) or not A.base_ring().has_coerce_map_from(f.base_ring()):
        return NotImplemented
    return frobenius.evaluate_polynomial(A, f)


def rational_form(A: SageMatrix, format: str = "right", subdivide: bool = True) -> Any:
    return frobenius.frobenius_form(A, format=format, subdivide=subdivide)


def charpoly(A: SageMatrix, var: Any = "x") -> Any:
    key = "charpoly_linbox" if _uses_linbox(A) else "charpoly"
    if not isinstance(var, str) or key in (A._cache or ()):
        return NotImplemented
    return remember(A, key, prod(frobenius.similarity_invariants(A, var)))


def minpoly(A: SageMatrix, var: Any = "x", *, proof: Any = None) -> Any:
    known = A._cache or {}
    takes_proof = type(A).__name__.startswith("Matrix_modn_dense")
    if not isinstance(var, str) or "minpoly" in known or (proof is not None and not takes_proof):
        return NotImplemented
    key = f"minpoly_linbox_{var}" if _uses_linbox(A) and A.nrows() > 1 else "minpoly"
    if "charpoly" in known and known["charpoly"].is_squarefree():
        return remember(A, key, known["charpoly"].change_variable_name(var))
    return remember(A, key, frobenius.similarity_invariants(A, var)[-1])


def multiplicative_order(A: SageMatrix) -> Any:
    if not A.is_square() or not (f := A.minpoly())[0]:
        return NotImplemented
    field = finite_field(A.base_ring())
    return order_of_x(field, core.primary_parts(field.native, [read_polynomial(field, f)]))


def is_similar(A: SageMatrix, other: Any, transformation: bool = False) -> Any:
    ring = A.base_ring()
    if not isinstance(other, Matrix) or other.base_ring() is not ring or other.dimensions() != A.dimensions():
        return NotImplemented
    if transformation not in (True, False):
        return NotImplemented
    # Sage's transformation inherits an unusual class of matrices in ways that depend on its route.
    if transformation and any(M.parent() is not MatrixSpace(ring, M.nrows(), sparse=M.is_sparse()) for M in (A, other)):
        return NotImplemented
    invariants = frobenius.similarity_invariants(A)
    similar = invariants == frobenius.similarity_invariants(other)
    if not transformation:
        return similar
    if not similar:
        return False, None
    T = frobenius.similarity_transformation(other, A)
    if A.is_sparse() and other.is_sparse():
        T = T.sparse_matrix()
    # Sage computes its transformation from Jordan forms. It is therefore over the algebraic closure, unless all the
    # eigenvalues lie in the field.
    field = finite_field(ring)
    if splits(field, read_polynomial(field, invariants[-1])):
        return True, T
    has_closure = isinstance(ring, FiniteField) and field.degree == 1
    return (True, T.change_ring(ring.algebraic_closure())) if has_closure else NotImplemented


def cyclic_subspace(A: SageMatrix, v: Any, var: Any = None, basis: str = "echelon") -> Any:
    ring = finite_field(A.base_ring()).ring
    is_generator = getattr(var, "is_gen", bool)() and var.parent() is PolynomialRing(ring, str(var))
    if not _is_plain_vector(A, v) or basis not in ("echelon", "iterates"):
        return NotImplemented
    if not (var is None or isinstance(var, str) or is_generator):
        return NotImplemented
    iterates = krylov.maximal_krylov_basis(A, v).transpose()
    if basis == "echelon":
        subspace = v.parent().subspace(iterates.echelon_form().rows(), check=False, already_echelonized=True)
    else:
        subspace = v.parent().subspace_with_basis(iterates.rows(), check=False)
    return subspace if var is None else (krylov.vector_minpoly(A, v, var), subspace)


@cache
def _spans_freeze_vectors() -> bool:
    """Return whether this Sage makes a vector immutable by taking its span, as its ``maxspin`` does of each."""
    space = GF(3) ** 1
    v = space([1])
    space.span([v])
    return bool(v.is_immutable())


def maxspin(A: SageMatrix, v: Any) -> Any:
    if not _is_plain_vector(A, v) or not v or A.is_sparse():
        return NotImplemented
    rows = krylov.maximal_krylov_basis(A, v, side="left").rows()[1:]
    if not _spans_freeze_vectors():
        return [v, *map(copy, rows)]
    # Sage would freeze v itself.
    first = v if v.is_immutable() else copy(v)
    first.set_immutable()
    return [first, *rows]
