"""Eigenspaces and invariant subspaces of dense matrices. ``switch.py`` says what a replacement is.

All of them are read from the basis of the generalised Jordan form. Sage derives its other methods for eigenvectors and
eigenmatrices from those here.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate, chain, count
from typing import Any, NamedTuple

from sage_krylov._algebra import primary
from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import MatrixSpace, SageMatrix, SagePolynomial, Sequence
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import read_matrix, read_rows, write_matrix
from sage_krylov._conversion.polynomials import polynomial_ring, write_polynomial
from sage_krylov._takeover import decision
from sage_krylov._takeover.caches import is_cached, remember


class _Part(NamedTuple):
    """The Jordan blocks of one irreducible factor of the characteristic polynomial."""

    factor: SagePolynomial
    multiplicity: int
    basis: core.Matrix  # of the whole space
    starts: list[int]  # the row at which each block starts, and the end of the last


def _parts(field: Field, A: SageMatrix, transposed: bool = False) -> list[_Part]:
    """Return the parts for the action on rows, in the order of Sage's factorisation."""
    known, ring = core.Decomposition.of(read_matrix(field, A, transposed), 0), polynomial_ring(field, "x")
    parts = primary.in_sages_order(field, core.primary_parts(field.native, known.invariants()))
    basis, result, start = core.primary_basis(known, parts, True), [], 0
    for f, exponents in parts:
        starts = list(accumulate((e * (f.shape[1] - 1) for e in exponents), initial=start))
        result.append(_Part(write_polynomial(f, ring), sum(exponents), basis, starts))
        start = starts[-1]
    return result


def _echelon_basis(field: Field, rows: core.Matrix) -> list[Any]:
    vectors: list[Any] = write_matrix(field, core.reduced_echelon_form(rows)[0]).rows()
    return vectors


def _eigenspace(field: Field, part: _Part, name: str) -> tuple[Any, Any, int]:
    h, n, d = part.factor, part.basis.shape[0], int(part.factor.degree())
    if d == 1:
        value, vectors = -h[0], _echelon_basis(field, part.basis.rows(part.starts[:-1]))
    else:
        # A block begins with the iterates of a vector w with w h(A) = 0. If a is a root of h and g = h / (x - a), then
        # w g(A) is an eigenvector. Row j of the Hankel matrix holds the coefficients of a^j in g.
        extension, coefficients = h.root_field(name, check_irreducible=False), h.list()[1:] + [0] * d
        hankel = read_rows(field, [c for j in range(d) for c in coefficients[j : j + d]], d, d)
        columns = (core.product(hankel, part.basis.rows(range(i, i + d))).transposed() for i in part.starts[:-1])
        entries = [extension(write_polynomial(c.trimmed_row(j), h.parent())) for c in columns for j in range(n)]
        value, vectors = extension.gen(0), MatrixSpace(extension, len(entries) // n, n)(entries).echelon_form().rows()
    return value, (value.parent() ** n).span_of_basis(vectors, check=False), part.multiplicity


def _without_eigenvalues(field: Field) -> SageMatrix:
    """Return a 2 x 2 matrix whose eigenvalues lie outside the field."""
    t = field.ring.gen()
    candidates: Iterator[Any] = chain((t**u for u in range(field.degree)), (t + j for _, j in zip(range(99), count())))
    c = next(c for c in chain(candidates, field.ring) if not primary.splits(field, read_rows(field, [c, 1, 1], 1, 3)))
    return field.matrix_space(2, 2)([0, 1, -c, -1])


def eigenspaces_left(A: SageMatrix, format: Any = "all", var: Any = "a", algebraic_multiplicity: Any = False) -> Any:
    if format not in (None, "all", "galois") or algebraic_multiplicity not in (True, False):
        return NotImplemented
    if (field := decision.worthwhile_square(A, "eigenspaces_left")) is None:
        return NotImplemented
    format = A._eigenspace_format(format)
    if is_cached(A, key := f"eigenspaces_left_{format}{var}"):
        return NotImplemented
    parts = _parts(field, A)
    if format == "all" and any(part.factor.degree() > 1 for part in parts):
        # Sage cannot list the conjugates of such an eigenvalue. It says so at once for a small matrix.
        if A.nrows() > 2:
            _without_eigenvalues(field).eigenspaces_left("all")
        return NotImplemented
    spaces = [_eigenspace(field, part, f"{var}{i}") for i, part in enumerate(parts)]
    known = remember(A, key, Sequence(spaces, cr=True, check=False))
    return known if algebraic_multiplicity else Sequence([space[:2] for space in spaces], cr=True, check=False)


def eigenvectors_left(A: SageMatrix, other: Any = None, *, extend: Any = True) -> Any:
    # Sage would also compute the eigenspaces in the extensions, and then drop them.
    if other is not None or extend or is_cached(A, "eigenspaces_left_galoisa"):
        return NotImplemented
    if (field := decision.worthwhile_square(A, "eigenspaces_left")) is None:
        return NotImplemented
    spaces = (_eigenspace(field, part, "") for part in _parts(field, A) if part.factor.degree() == 1)
    return [(value, space.basis(), multiplicity) for value, space, multiplicity in spaces]


def decomposition(A: SageMatrix, *, is_diagonalizable: Any = False, dual: Any = False) -> Any:
    if (field := decision.worthwhile_square(A, "decomposition")) is None:
        return NotImplemented
    whole, results = field.ring ** A.nrows(), []
    for transposed in (False, True) if dual else (False,):
        parts, spaces = _parts(field, A, transposed), []
        for part in parts:
            # If Sage is told that the matrix is diagonalisable, it takes the eigenspaces.
            is_eigenspace = is_diagonalizable and part.factor.degree() == 1
            rows = part.basis.rows(part.starts[:-1] if is_eigenspace else range(part.starts[0], part.starts[-1]))
            if len(parts) > 1:
                space = whole.submodule(_echelon_basis(field, rows), check=False, already_echelonized=True)
            spaces.append((space if len(parts) > 1 else whole, part.multiplicity == 1))
        results.append(Sequence(spaces, universe=tuple, check=False, cr=True))
    return tuple(results) if dual else results[0]
