"""Notices the inputs on which Sage's methods end early, since the thresholds are those of random matrices."""

from __future__ import annotations

import secrets
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import SageMatrix
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import read_matrix
from sage_krylov._conversion.vectors import read_vectors, write_vector

# To copy a dense matrix and prepare it takes as long as this many of Sage's products with a vector.
_STEPS_PER_COPY = 12


def seems_scalar(A: SageMatrix) -> bool:
    """Return whether some rows of ``A`` are those of a scalar matrix."""
    n = A.nrows()
    return all(A[i, i] == A[0, 0] and set(A.nonzero_positions_in_row(i)) <= {i} for i in range(n - 1, -1, -1 - n // 4))


def _short_relation(field: Field, A: SageMatrix, v: Any, steps: int) -> core.Matrix | None:
    """Return the minimal polynomial of ``v``, if that many of Sage's own products show it."""
    iterates = [v]
    for _ in range(steps):
        iterates.append(A * iterates[-1])
        relations = core.left_kernel(read_vectors(field, iterates, len(v), False, "v").rows)
        if relations.shape[0]:
            return relations.trimmed_row(0)
    return None


def short_probable_minpoly(field: Field, A: SageMatrix) -> core.Matrix | None:
    """Return the minimal polynomial of a random vector, as LinBox does without a proof, if it has a low degree.

    That takes one product with a vector for each degree, which is less than a Frobenius form.
    """
    n = A.nrows()
    v = core.Matrix.pseudo_random(field.native, 1, n, secrets.randbits(64))
    f = _short_relation(field, A, write_vector(field, v), _STEPS_PER_COPY)
    return f or core.short_vector_minpoly(read_matrix(field, A, True), v, min(n // 3, 150 + n // 40))
