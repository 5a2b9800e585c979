"""The methods that rest on the Frobenius form or on a Krylov basis. ``switch.py`` says what a replacement is."""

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
    proof_flag,
)
from sage_krylov._conversion.companion_blocks import FORMATS
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import read_matrix, write_matrix
from sage_krylov._conversion.polynomials import polynomial_ring, read_polynomial, write_polynomial
from sage_krylov._conversion.sparse_matrices import read_sparse
from sage_krylov._conversion.storage import is_linbox_mod_2, storage_of
from sage_krylov._conversion.vectors import read_vectors
from sage_krylov._takeover import decision, luck
from sage_krylov._takeover.arithmetic import is_plain_vector
from sage_krylov._takeover.caches import is_cached, remember


def is_name(var: Any) -> bool:
    """Return whether ``var`` is the name of one variable."""
    return isinstance(var, str) and var.isidentifier() and var[0] != "_"


def rational_form(A: SageMatrix, format: Any = "right", subdivide: Any = True) -> Any:
    if format not in (*FORMATS, "invariants") or subdivide not in (True, False):
        return NotImplemented
    if decision.worthwhile_square(A, "rational_form") is None:
        return NotImplemented
    return frobenius.frobenius_form(A, format=format, subdivide=subdivide)


def charpoly(A: SageMatrix, var: Any = "x") -> Any:
    storage = storage_of(type(A))
    key = "charpoly_linbox" if storage and storage.uses_linbox else "charpoly"
    if not is_name(var) or is_cached(A, key):
        return NotImplemented
    if (field := decision.worthwhile_square(A, "charpoly", needs_field=False)) is None:
        return NotImplemented
    a = read_matrix(field, A, True)
    known = frobenius.any_decomposition(A, a)
    f = (
        field.library.characteristic_polynomial(a)
        if known is None
        else core.product_of(field.native, known.invariants())
    )
    return remember(A, key, write_polynomial(f, polynomial_ring(field, var)))


def minpoly(A: SageMatrix, var: Any = "x", *, proof: Any = NotImplemented) -> Any:
    storage = storage_of(type(A))
    if storage is None or not (proof is NotImplemented or storage.takes_proof):
        return NotImplemented
    uses_linbox = storage.uses_linbox and A.nrows() > 1
    if not is_name(var) or is_linbox_mod_2(A) or (is_cached(A, "minpoly") and not uses_linbox):
        return NotImplemented
    is_proved = not uses_linbox or proof_flag(None if proof is NotImplemented else proof, "linear_algebra")
    if (field := decision.worthwhile_square(A, "minpoly" if is_proved else "minpoly without proof")) is None:
        return NotImplemented
    if uses_linbox and not decision.is_forced and luck.seems_scalar(A):
        return NotImplemented
    key = f"minpoly_linbox_{var}" if uses_linbox else "minpoly"
    if is_cached(A, "charpoly") and A._cache["charpoly"].is_squarefree():
        return remember(A, key, A._cache["charpoly"].change_variable_name(var))
    f = None if is_proved or decision.is_forced else luck.short_probable_minpoly(field, A)
    return remember(A, key, write_polynomial(f or frobenius.invariants_of(A)[1][-1], polynomial_ring(field, var)))


def multiplicative_order(A: SageMatrix) -> Any:
    field = decision.worthwhile_square(A, "multiplicative_order")
    if field is None or is_linbox_mod_2(A) or not (f := A.minpoly())[0]:
        return NotImplemented
    return order_of_x(field, core.primary_parts(field.native, [read_polynomial(field, f)]))


def similar_decompositions(
    field: Field, A: SageMatrix, B: SageMatrix
) -> tuple[core.Decomposition, core.Decomposition] | None:
    """Return the decompositions of both matrices if they are similar."""
    of_a, of_b = (frobenius.decomposition_of(field, M, read_matrix(field, M, True), 0) for M in (A, B))
    first, second = of_a.invariants(), of_b.invariants()
    is_same = len(first) == len(second) and all(f.equals(g) for f, g in zip(first, second, strict=True))
    return (of_a, of_b) if is_same else None


def is_similar(A: SageMatrix, other: Any, transformation: bool = False) -> Any:
    ring = A.base_ring()
    if not isinstance(other, Matrix) or other.base_ring() is not ring or other.dimensions() != A.dimensions():
        return NotImplemented
    if transformation not in (True, False) or (field := decision.worthwhile_square(A, "is_similar")) is None:
        return NotImplemented
    # Sage's transformation inherits an unusual class of matrices in ways that depend on its route.
    if transformation and any(M.parent() is not MatrixSpace(ring, M.nrows(), sparse=M.is_sparse()) for M in (A, other)):
        return NotImplemented
    if not transformation:
        return frobenius.similarity_invariants(A) == frobenius.similarity_invariants(other)
    if (pair := similar_decompositions(field, A, other)) is None:
        return False, None
    T = write_matrix(field, pair[1].similarity(pair[0]), True)
    if A.is_sparse() and other.is_sparse():
        T = T.sparse_matrix()
    # Sage computes its transformation from Jordan forms. It is therefore over the algebraic closure, unless all the
    # eigenvalues lie in the field.
    if splits(field, pair[0].minimal_polynomial()):
        return True, T
    has_closure = isinstance(ring, FiniteField) and field.degree == 1
    return (True, T.change_ring(ring.algebraic_closure())) if has_closure else NotImplemented


def cyclic_subspace(A: SageMatrix, v: Any, var: Any = None, basis: Any = "echelon") -> Any:
    if basis not in ("echelon", "iterates") or not A.is_square():
        return NotImplemented
    if (
        field := (decision.worthwhile_sparse if A.is_sparse() else decision.worthwhile_square)(A, "cyclic_subspace")
    ) is None:
        return NotImplemented
    is_generator = getattr(var, "is_gen", bool)() and var.parent() is PolynomialRing(field.ring, str(var))
    if not is_plain_vector(A, v, A.nrows()) or not (var is None or is_name(var) or is_generator):
        return NotImplemented
    a = read_sparse(field, A) if A.is_sparse() else read_matrix(field, A, True)
    u = read_vectors(field, v, A.nrows(), True, "v").rows
    iterates = core.maximal_krylov_basis(a, u, 0)[0]
    rows = write_matrix(field, core.reduced_echelon_form(iterates)[0] if basis == "echelon" else iterates).rows()
    if basis == "echelon":
        subspace = v.parent().subspace(rows, check=False, already_echelonized=True)
    else:
        subspace = v.parent().subspace_with_basis(rows, check=False)
    if var is None:
        return subspace
    return write_polynomial(core.vector_minpoly(a, u), polynomial_ring(field, var)), subspace


@cache
def _spans_freeze_vectors() -> bool:
    """Return whether this Sage makes a vector immutable by taking its span, as its ``maxspin`` does of each."""
    space = GF(3) ** 1
    v = space([1])
    space.span([v])
    return bool(v.is_immutable())


def maxspin(A: SageMatrix, v: Any) -> Any:
    if decision.worthwhile_square(A, "maxspin") is None or not is_plain_vector(A, v, A.nrows()) or not v:
        return NotImplemented
    rows = krylov.maximal_krylov_basis(A, v, side="left").rows()[1:]
    if not _spans_freeze_vectors():
        return [v, *map(copy, rows)]
    # Sage would freeze v itself.
    first = v if v.is_immutable() else copy(v)
    first.set_immutable()
    return [first, *rows]
