"""Block diagonal matrices of companion blocks, as Sage's ``rational_form`` and ``jordan_form`` lay them out."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import SageMatrix
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import zero_matrix

FORMATS = ("right", "bottom", "left", "top")


def companion_blocks(field: Field, invariants: Sequence[core.Matrix], layout: str, subdivide: bool) -> SageMatrix:
    """Return the matrix whose blocks have their coefficients on the side ``layout``."""
    ends = list(accumulate(f.shape[1] - 1 for f in invariants))
    F = zero_matrix(field, ends[-1] if ends else 0)
    one = field.ring.one()
    flipped, transposed = layout in ("left", "top"), layout in ("bottom", "top")
    for f, (start, end) in zip(invariants, pairwise([0, *ends]), strict=True):
        places = range(end - 1, start - 1, -1) if flipped else range(start, end)
        # A list of all the positions would set off Python's garbage collector, which takes longer than these loops.
        for j, i in pairwise(places):
            F[(j, i) if transposed else (i, j)] = one
        j = places[-1]
        for i, c in zip(places, f.list(field.elements)[:-1], strict=True):
            if c:
                F[(j, i) if transposed else (i, j)] = -c
    if subdivide:
        F.subdivide(ends[:-1], ends[:-1])
    return F


def jordan_blocks(field: Field, divisors: Sequence[tuple[core.Matrix, int]], subdivide: bool) -> SageMatrix:
    """Return the matrix whose block for ``(f, e)`` has e companion matrices of f, with identity matrices above them."""
    J = companion_blocks(field, [f for f, e in divisors for _ in range(e)], "right", False)
    ends = list(accumulate((f.shape[1] - 1) * e for f, e in divisors))
    one = field.ring.one()
    for (f, _), (start, end) in zip(divisors, pairwise([0, *ends]), strict=True):
        degree = f.shape[1] - 1
        for i in range(start, end - degree):
            J[i, i + degree] = one
    if subdivide:
        J.subdivide(ends[:-1], ends[:-1])
    return J
