"""The methods that rest on the Jordan form. ``switch.py`` says what a replacement is."""

from __future__ import annotations

from typing import Any

from sage_krylov import frobenius
from sage_krylov._algebra import primary
from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import Fields, FiniteField, SageMatrix
from sage_krylov._conversion.fields import Field, finite_field
from sage_krylov._conversion.matrices import read_matrix
from sage_krylov._conversion.polynomials import polynomial_ring
from sage_krylov._conversion.storage import is_linbox_mod_2
from sage_krylov._takeover import decision
from sage_krylov._takeover.caches import is_cached, remember


def _field_of_roots(field: Field) -> Field:
    """Sage's form is over the ring of the roots of a polynomial, which may be GF(p) for one over Zmod(p)."""
    if isinstance(field.ring, FiniteField) or field.ring not in Fields():
        return field
    return finite_field(polynomial_ring(field, "x").gen().roots()[0][0].parent())


def jordan_form(
    A: SageMatrix,
    base_ring: Any = None,
    sparse: bool = False,
    subdivide: bool = True,
    transformation: bool = False,
    eigenvalues: Any = None,
    check_input: bool = True,
) -> Any:
    # Sage returns a matrix of size 1 as it is.
    if base_ring not in (None, A.base_ring()) or sparse or eigenvalues is not None or A.nrows() == 1:
        return NotImplemented
    if (field := decision.worthwhile_square(A, "jordan_form")) is None:
        return NotImplemented
    known = frobenius.decomposition_of(field, A, read_matrix(field, A, True), 0) if transformation else None
    invariants = frobenius.invariants_of(A)[1] if known is None else known.invariants()
    if not primary.splits(field, invariants[-1]):
        return NotImplemented
    parts = primary.in_sages_order(field, core.primary_parts(field.native, invariants))
    J = primary.form(_field_of_roots(field), parts, True, bool(subdivide))
    return J if known is None else (J, primary.transformation(field, known, parts, True, A.parent()))


def jordan_decomposition(A: SageMatrix) -> Any:
    if is_cached(A, "jordan_decomposition") or A.subdivisions() != ([], []) or is_linbox_mod_2(A):
        return NotImplemented
    if (field := decision.worthwhile_square(A, "jordan_decomposition")) is None:
        return NotImplemented
    a = read_matrix(field, A, True)
    known = frobenius.decomposition_of(field, A, a, 0)
    # Sage's method overlooks such factors, and its outcome is to stay its own.
    if any(exponent % field.p == 0 for _, exponent in core.squarefree_parts(known.minimal_polynomial())):
        return NotImplemented
    # If A is semisimple, Sage would freeze and return A itself.
    S, N = primary.jordan_chevalley(field, known, a, A.parent())
    S.set_immutable()
    N.set_immutable()
    return remember(A, "jordan_decomposition", (S, N))


def is_diagonalizable(A: SageMatrix, base_field: Any = None) -> Any:
    if base_field not in (None, A.base_ring()):
        return NotImplemented
    if (field := decision.worthwhile_square(A, "is_diagonalizable")) is None:
        return NotImplemented
    return primary.has_distinct_roots(field, frobenius.invariants_of(A)[1][-1])
