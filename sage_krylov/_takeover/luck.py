"""Notices the inputs on which Sage's methods end early, since the thresholds are those of random matrices."""

from __future__ import annotations

from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import SageMatrix
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import read_matrix
from sage_krylov._conversion.vectors import read_vectors


def has_short_minpoly(field: Field, A: SageMatrix, proof: bool) -> bool:
    """Return whether LinBox is likely to find the minimal polynomial sooner than the plugin.

    It takes one product with a vector for each degree. A proof adds one product of matrices for each but the first.
    """
    n = A.nrows()
    if all(A[i, i] == A[0, 0] and set(A.nonzero_positions_in_row(i)) <= {i} for i in range(n - 1, -1, -1 - n // 7)):
        return True
    start = core.Matrix.pseudo_random(field.native, 1, n, 1)
    return not proof and core.has_short_orbit(read_matrix(field, A), start, min(n // 4, 100 + n // 50))


def has_short_sparse_orbit(field: Field, A: SageMatrix, v: Any) -> bool:
    """Return whether the iterates of ``v`` are dependent before Sage has spent the time of a dense copy on them."""
    n, iterates = A.nrows(), [v]
    while len(iterates) <= n // 1000:
        iterates.append(A * iterates[-1])
        if len(core.row_rank_profile(read_vectors(field, iterates, n, False, "v").rows)) < len(iterates):
            return True
    return False
