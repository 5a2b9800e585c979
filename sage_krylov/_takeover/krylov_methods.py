"""The Krylov methods of recent versions of Sage, computed by the plugin.

They are called on the vectors ``E``, in rows. Row ``(i, t)`` of the Krylov matrix is row ``i`` of ``E`` times ``M^t``,
for ``t <= degrees[i]``, and rows are sorted by ``(shifts[i] + t, i)``. Each function returns ``NotImplemented`` for the
calls that it leaves to Sage.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import Integer, Matrix, MatrixSpace, SageMatrix, Vector
from sage_krylov._conversion import arguments
from sage_krylov._conversion.matrices import read_matrix, write_matrix
from sage_krylov._conversion.polynomials import polynomial_ring

Row = tuple[int, int]


class _Problem:
    """The arguments that the three methods share. A ``TypeError`` means that Sage must deal with them."""

    def __init__(self, E: SageMatrix, M: Any, shifts: Any, degrees: Any) -> None:
        if not isinstance(M, Matrix) or M.base_ring() is not E.base_ring():
            raise TypeError
        self.field = arguments.square_matrix(M)[0]
        self.m, self.n = E.nrows(), M.nrows()
        # Which lines of a subdivision survive in Sage's result depends on the course of its computation.
        plain = all(
            X.parent() is MatrixSpace(self.field.ring, *X.dimensions()) and X.subdivisions() == ([], []) for X in (E, M)
        )
        if not (plain and E.ncols() == self.n and (shifts is None or isinstance(shifts, (Vector, list, tuple)))):
            raise TypeError
        if not (degrees is None or isinstance(degrees, (Vector, list, tuple)) or not isinstance(degrees, Iterable)):
            raise TypeError
        self.shifts = arguments.integers(0 if shifts is None else shifts, self.m, "shifts")
        self.degrees = arguments.counts(self.n if degrees is None else degrees, self.m, "degrees")
        self.operator, self.vectors = read_matrix(self.field, M), read_matrix(self.field, E)

    def sorted_rows(self, lengths: Sequence[int]) -> tuple[list[Row], list[int]]:
        """Return the first ``lengths[i]`` rows of each chain in Sage's order, and their places chain by chain."""
        rows = [(i, t) for i, length in enumerate(lengths) for t in range(length)]
        order = sorted(range(len(rows)), key=lambda k: self.shifts[rows[k][0]] + rows[k][1])
        return [rows[k] for k in order], order

    def with_positions(self, rows: Sequence[Row], number: type) -> tuple[tuple[int, int, Any], ...]:
        """Append to each of these sorted rows its position in the whole Krylov matrix, of the type ``number``."""
        result = []
        time, positions = None, [0]
        for i, t in rows:
            if self.shifts[i] + t != time:
                time = self.shifts[i] + t
                spans = [(time - shift, degree) for shift, degree in zip(self.shifts, self.degrees, strict=True)]
                earlier = sum(min(max(age, 0), degree + 1) for age, degree in spans)
                positions = list(accumulate((0 <= age <= degree for age, degree in spans), initial=earlier))
            result.append((i, t, number(positions[i])))
        return tuple(result)

    def basis(self) -> tuple[core.Matrix, tuple[int, ...]]:
        """Return the rows that are independent of those before them, if the degrees have no bounds, and the indices."""
        return core.shifted_krylov_basis(self.operator, self.vectors, core.close_gaps(self.shifts, self.n + 1))


def krylov_matrix(E: SageMatrix, M: Any, shifts: Any = None, degrees: Any = None) -> Any:
    problem = _Problem(E, M, shifts, degrees)
    counts = [degree + 1 for degree in problem.degrees]
    problem.field.require_room(work=sum(counts) * (2 * problem.n + 100), result=sum(counts) * problem.n)
    iterates = core.krylov_iterates(problem.operator, problem.vectors, counts, 0)
    return write_matrix(problem.field, iterates.rows(problem.sorted_rows(counts)[1]))


def krylov_basis(E: SageMatrix, M: Any, shifts: Any = None, degrees: Any = None, output_rows: bool = True) -> Any:
    problem = _Problem(E, M, shifts, degrees)
    chains, lengths = problem.basis()
    # With bounds that cut into the basis, the result depends on Sage's algorithm.
    if any(length > degree + 1 for length, degree in zip(lengths, problem.degrees, strict=True)):
        return NotImplemented
    rows, order = problem.sorted_rows(lengths)
    basis = write_matrix(problem.field, chains.rows(order))
    # Sage counts with Python's integers in the naive algorithm that it uses for few vectors, and else with its own.
    number = int if problem.m <= (2 if problem.field.degree > 1 else 12 if problem.field.p == 2 else 4) else Integer
    return (basis, problem.with_positions(rows, number)) if output_rows else basis


def krylov_kernel_basis(
    E: SageMatrix, M: Any, shifts: Any = None, degrees: Any = None, output_rows: bool = True, var: Any = None
) -> Any:
    if not (var is None or isinstance(var, str)):
        return NotImplemented
    problem = _Problem(E, M, shifts, degrees)
    lengths = problem.basis()[1]
    if not any(lengths) or any(length > degree for length, degree in zip(lengths, problem.degrees, strict=True)):
        return NotImplemented
    # The next iterate of each chain depends on the basis. If these iterates come last, then vector i of the null space
    # is the relation of chain i, with the coefficient 1 at its own iterate.
    counts = [length + 1 for length in lengths]
    ends = [end - 1 for end in accumulate(counts)]
    places = sorted(set(range(sum(counts))) - set(ends)) + ends
    iterates = core.krylov_iterates(problem.operator, problem.vectors, counts, 0)
    columns = iterates.rows(places).left_kernel().transposed().rows(sorted(range(len(places)), key=places.__getitem__))
    rows, order = problem.sorted_rows(counts)
    if var is None:
        kernel = write_matrix(problem.field, columns.rows(order), True)
    else:
        ring = polynomial_ring(problem.field, var)
        flat, m = columns.list(problem.field.elements), problem.m
        chains = [flat[start * m : end * m] for start, end in pairwise([0, *accumulate(counts)])]
        kernel = MatrixSpace(ring, m)([ring(chain[i::m]) for i in range(m) for chain in chains])
    return (kernel, problem.with_positions(rows, Integer)) if output_rows else kernel
