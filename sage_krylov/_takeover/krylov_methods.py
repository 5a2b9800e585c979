"""The Krylov methods of recent versions of Sage, computed by the plugin.

They are called on the vectors ``E``, in rows. Row ``(i, t)`` of the Krylov matrix is row ``i`` of ``E`` times ``M^t``,
for ``t <= degrees[i]``, and rows are sorted by ``(shifts[i] + t, i)``. ``switch.py`` says what a replacement is.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import Integer, Matrix, MatrixSpace, SageMatrix, Vector
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import read_matrix, write_matrix
from sage_krylov._conversion.polynomials import polynomial_ring
from sage_krylov._takeover import decision
from sage_krylov._takeover.matrix_methods import is_name

Row = tuple[int, int]


def _integers(values: Any, count: int) -> list[int] | None:
    is_list = isinstance(values, (Vector, list, tuple)) and len(values) == count
    return [*map(int, values)] if is_list and all(isinstance(value, (int, Integer)) for value in values) else None


def _problem(job: str, E: SageMatrix, M: Any, shifts: Any, degrees: Any) -> _Problem | None:
    """Return the arguments that the three methods share, unless the call is left to Sage."""
    ring, (m, n) = E._base_ring, E.dimensions()
    if not isinstance(M, Matrix) or M.parent() is not MatrixSpace(ring, n) or E.parent() is not MatrixSpace(ring, m, n):
        return None
    degrees = n if degrees is None else degrees
    bounds = _integers([degrees] * m if isinstance(degrees, (int, Integer)) else degrees, m)
    starts = _integers([0] * m if shifts is None else shifts, m)
    if not bounds or not starts or min(bounds) < 0:
        return None
    if job == "krylov_matrix":
        # The level is the number of Sage's squarings.
        level = max(bounds).bit_length() - 1
        field = decision.worthwhile(M, job, n, level, entries=n * (n + sum(bounds) + m), needs_field=False)
    else:
        # Bounds this low cut into the basis of most vectors, and the plugin would find that out only at the end.
        field = decision.worthwhile(M, job, n, entries=n * (n + m)) if sum(bounds) + m >= n else None
    return None if field is None or field.library is not core else _Problem(field, E, M, starts, bounds)


class _Problem:
    def __init__(self, field: Field, E: SageMatrix, M: SageMatrix, shifts: list[int], degrees: list[int]) -> None:
        self.field, self.shifts, self.degrees = field, shifts, degrees
        self.m, self.n = E.dimensions()
        self.operator, self.vectors = read_matrix(field, M), read_matrix(field, E)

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
    if (problem := _problem("krylov_matrix", E, M, shifts, degrees)) is None:
        return NotImplemented
    counts = [degree + 1 for degree in problem.degrees]
    problem.field.require_room(work=sum(counts) * (2 * problem.n + 100), result=sum(counts) * problem.n)
    iterates = core.krylov_iterates(problem.operator, problem.vectors, counts, 0)
    return write_matrix(problem.field, iterates.rows(problem.sorted_rows(counts)[1]))


def krylov_basis(E: SageMatrix, M: Any, shifts: Any = None, degrees: Any = None, output_rows: bool = True) -> Any:
    if (problem := _problem("krylov_basis", E, M, shifts, degrees)) is None:
        return NotImplemented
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
    if not (var is None or is_name(var)):
        return NotImplemented
    if (problem := _problem("krylov_kernel_basis", E, M, shifts, degrees)) is None:
        return NotImplemented
    lengths = problem.basis()[1]
    if not any(lengths) or any(length > degree for length, degree in zip(lengths, problem.degrees, strict=True)):
        return NotImplemented
    # The next iterate of each chain depends on the basis. If these iterates come last, then vector i of the null space
    # is the relation of chain i, with the coefficient 1 at its own iterate.
    counts = [length + 1 for length in lengths]
    ends = [end - 1 for end in accumulate(counts)]
    places = sorted(set(range(sum(counts))) - set(ends)) + ends
    iterates = core.krylov_iterates(problem.operator, problem.vectors, counts, 0)
    columns = core.left_kernel(iterates.rows(places)).transposed()
    columns = columns.rows(sorted(range(len(places)), key=places.__getitem__))
    rows, order = problem.sorted_rows(counts)
    if var is None:
        kernel = write_matrix(problem.field, columns.rows(order), True)
    else:
        ring = polynomial_ring(problem.field, var)
        flat, m = columns.list(problem.field.elements), problem.m
        chains = [flat[start * m : end * m] for start, end in pairwise([0, *accumulate(counts)])]
        kernel = MatrixSpace(ring, m)([ring(chain[i::m]) for i in range(m) for chain in chains])
    return (kernel, problem.with_positions(rows, Integer)) if output_rows else kernel
