"""Decides whether a call goes to the plugin, from the table ``thresholds.csv``, which ``make tune`` measures.

The table has a row for each class of matrices over some sample rings, and a column for each job. A call has a size,
which is n for a square matrix. Some jobs also have a level, such as the least dimension of a product or the number of
products in a power. For polynomials it is the square root of their mean length. A cell gives the least size
at which the plugin gains, for each of the ``LEVELS`` in turn. The last of its numbers holds for all higher levels.
"""

from __future__ import annotations

import csv
import math
from bisect import bisect_right
from collections import Counter
from functools import cache
from pathlib import Path
from typing import NamedTuple

from sage_krylov._bindings.sage_imports import SageMatrix, SageRing
from sage_krylov._conversion.arguments import WORKING_MATRICES
from sage_krylov._conversion.fields import Field, find_field, is_finite_ring, known_field
from sage_krylov._conversion.rings import IntegersModulo, find_ring, is_composite, known_ring
from sage_krylov._conversion.storage import POLYNOMIAL_MATRIX, RATIONAL_MATRICES, storage_of

TABLE = Path(__file__).with_name("thresholds.csv")
COMPOSITE = "composite"  # takes the place of the class of the entries, for a Zmod(n) that is no field
LEVELS = (1, 2, 5, 15, 40, 100, 250)
Thresholds = dict[str, tuple[float, ...]]

_PREPARATION = 20**3  # to prepare a ring takes as long as this many of Sage's multiplications
_MOST_KEPT = 256

is_forced = False
# The key has the identity of the ring, and the value keeps that ring alive.
_chosen: dict[tuple[type, int], tuple[Thresholds | None, SageRing]] = {}
_spent: Counter[int] = Counter()  # Sage's work so far over each ring that is not prepared


class Row(NamedTuple):
    """The thresholds of a class of matrices, whose entries have the class ``element`` and about that many bits."""

    matrix: str
    element: str
    bits: int
    thresholds: Thresholds


@cache
def _rows_of(cls: type) -> list[Row]:
    rows = []
    for cells in csv.DictReader(line for line in TABLE.read_text().splitlines() if not line.startswith("#")):
        key = cells.pop("matrix"), cells.pop("element"), int(cells.pop("bits"))
        rows.append(Row(*key, {job: tuple(map(float, cell.split())) for job, cell in cells.items() if cell}))
    storage = storage_of(cls)
    own = [row for row in rows if row.matrix == cls.__name__]
    return own or [row for row in rows if storage and row.matrix == storage.like]


def _choose(cls: type, ring: SageRing) -> Thresholds | None:
    has_polynomials = cls.__name__ == POLYNOMIAL_MATRIX
    numbers = ring.base_ring() if has_polynomials else ring
    if cls.__name__ in RATIONAL_MATRICES:
        return next((row.thresholds for row in _rows_of(cls)), {})
    if not (has_polynomials or storage_of(cls)) or not is_finite_ring(numbers):
        return None
    element, bits = COMPOSITE if is_composite(ring) else type(ring.zero()).__name__, numbers.order().nbits()
    rows = [row for row in _rows_of(cls) if row.element != COMPOSITE or element == COMPOSITE]
    distances = [((row.element != element, abs(math.log(row.bits / bits))), row.thresholds) for row in rows]
    return min(distances, key=lambda pair: pair[0])[1] if distances else {}


def threshold(A: SageMatrix, job: str, level: float = 1) -> float:
    """Return the least size at which the plugin takes the job, for the class and the ring of ``A``."""
    known = _chosen.get(key := (type(A), id(A._base_ring)))
    if known is None:
        if len(_chosen) >= _MOST_KEPT:
            _chosen.clear()
            _spent.clear()
        known = _chosen[key] = _choose(type(A), A._base_ring), A._base_ring
    if known[0] is None or level < 1:
        return math.inf
    sizes = (1,) if is_forced else known[0].get(job, (math.inf,))
    return sizes[min(bisect_right(LEVELS, level), len(sizes)) - 1]


def least_size(cls: type, method: str) -> int:
    """Return a size below which the plugin takes none of the jobs of a method, over any ring."""
    cells = (sizes for row in _rows_of(cls) for job, sizes in row.thresholds.items() if job.split()[0] == method)
    return int(min([2**62, *map(min, cells)]))


def worthwhile(
    A: SageMatrix, job: str, size: float, level: float = 1, *, entries: int = 0, needs_field: bool = True
) -> Field | None:
    """Return the field of ``A`` if the plugin should do the job, and has room for work on that many entries.

    If the job does not need a field, then any Zmod(n) will do, and a large modulus is not proved to be prime.
    """
    if size < (least := threshold(A, job, level)):
        return None
    ring = A._base_ring
    if (field := known_field(ring) or known_ring(ring)) is None or (needs_field and isinstance(field, IntegersModulo)):
        # A ring may be used only once, as in a loop over many primes. So its first few small calls go to Sage.
        _spent[id(ring)] += max((entries or int(size) ** 3) * int(level), _PREPARATION // 4)
        if _spent[id(ring)] < _PREPARATION and size < 3 * least + 4 and not (is_forced or A.is_sparse()):
            return None
        field = find_field(ring) if needs_field else find_ring(ring)
    entries = entries or A.nrows() * A.ncols()
    return field if field and field.has_room(work=WORKING_MATRICES * entries, result=entries) else None


def worthwhile_square(A: SageMatrix, job: str, level: float = 1, *, needs_field: bool = True) -> Field | None:
    """Do the same for a job on a square matrix."""
    n = A.nrows()
    return worthwhile(A, job, n, level, needs_field=needs_field) if n == A.ncols() else None


def worthwhile_elimination(A: SageMatrix, job: str, more_cols: int = 0) -> Field | None:
    """Do the same for a matrix of any shape, beside which there may be more columns."""
    m, n = A.nrows(), A.ncols()
    return worthwhile(A, job, math.sqrt(m * (n + more_cols)), min(m, n), entries=m * (n + more_cols) + n * more_cols)


def worthwhile_sparse(A: SageMatrix, job: str, entries: int = 0) -> Field | None:
    """Do the same for a job that needs no dense copy of a sparse matrix, but that many entries for its vectors."""
    m, n = A.nrows(), A.ncols()
    return worthwhile(A, job, math.sqrt(m * n), entries=m + n + entries)


def coefficient_field(A: SageMatrix) -> Field | None:
    """Return the finite field under a matrix of polynomials that is not empty, if there is one."""
    return find_field(A._base_ring.base_ring(), prove=False) if A.nrows() > 0 and A.ncols() > 0 else None
