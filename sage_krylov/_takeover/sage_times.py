"""Lower bounds on the time that Sage's own arithmetic takes, in microseconds.

The constants come from ``tests/bench/acceleration.py`` on an AMD Zen 3, with passagemath 10.8 and Sage 9.5. Those for
BLAS and FLINT are the rates of their best builds on AVX2, since a Sage may have those.
"""

from __future__ import annotations

import operator
import time
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from sage_krylov._bindings.sage_imports import SageMatrix, SageRing


class Cubic(NamedTuple):
    """The time of a job on matrices of size n: a fixed part, a part for each of n^2 entries, and one for n^3 steps."""

    call: float
    entry: float
    step: float

    def at(self, n: int) -> float:
        return self.call + n * n * (self.entry + n * self.step)


class Storage(NamedTuple):
    """One of Sage's classes of matrices."""

    product: Cubic
    inverse: Cubic
    conversion: float  # the plugin's time to read one entry and write one
    charpoly: Cubic | None = None  # given only where Sage calls a fast library
    # A product of sparse matrices also takes this long for each entry that it walks past, and for each pair it finds.
    sparse: tuple[float, float] | None = None
    inverse_skips_zeros: bool = False  # whether the n^3 steps of an inverse are for nonzero entries only
    call: float = 0  # the plugin's time to make a matrix, where that is unusually long
    coefficient: float = 1.5  # the plugin's time to list one coefficient of a polynomial


STORAGES = {
    "Matrix_mod2_dense": Storage(Cubic(1.8, 4.5e-4, 3e-7), Cubic(3, 6e-4, 6e-7), 3e-4),
    "Matrix_gf2e_dense": Storage(Cubic(15, 2e-3, 1e-6), Cubic(20, 4e-3, 2e-6), 5e-3, call=50, coefficient=30),
    "Matrix_modn_dense_float": Storage(Cubic(4.5, 2e-3, 2e-5), Cubic(30, 0.03, 4e-5), 1e-3, Cubic(22, 0.04, 7e-5)),
    "Matrix_modn_dense_double": Storage(Cubic(4.5, 2e-3, 4e-5), Cubic(30, 0.03, 8e-5), 2e-3, Cubic(22, 0.08, 4e-4)),
    "Matrix_modn_dense_flint": Storage(Cubic(0.05, 2e-3, 1e-4), Cubic(1, 0.01, 2e-4), 2e-3, Cubic(5, 0.01, 6e-4)),
    "Matrix_generic_dense": Storage(Cubic(1.3, 0.1, 0.08), Cubic(28, 0.4, 0.1), 0.1, inverse_skips_zeros=True),
    "Matrix_modn_sparse": Storage(Cubic(3, 0.012, 0), Cubic(20, 0.008, 0), 0.01, sparse=(0.003, 0.02)),
    "Matrix_generic_sparse": Storage(Cubic(3.5, 0, 0), Cubic(24, 1, 0), 0.01, sparse=(0.008, 0.4)),
}


class ElementTimes(NamedTuple):
    """One of Sage's classes of elements."""

    step: float  # a product and a sum
    write: float  # the plugin's time to make one, which is an upper bound


_ELEMENTS = {
    "FiniteField_givaroElement": ElementTimes(0.035, 0.04),
    "IntegerMod_int": ElementTimes(0.035, 0.1),
    "IntegerMod_int64": ElementTimes(0.11, 0.1),
    "IntegerMod_gmp": ElementTimes(0.2, 0.15),
    "FiniteField_ntl_gf2eElement": ElementTimes(0.3, 0.25),
    "FiniteFieldElement_pari_ffelt": ElementTimes(0.7, 0.8),
}
GIVARO = Storage(Cubic(1.3, 0.02, 0.035), Cubic(28, 0.2, 0.04), 0.05, inverse_skips_zeros=True, coefficient=8)
_OTHER_EXTENSION = Storage(Cubic(2, 0.2, 0.3), Cubic(28, 0.6, 0.35), 0.9, inverse_skips_zeros=True, coefficient=80)


def element_times(ring: SageRing) -> ElementTimes | None:
    """Return the times for the elements of a ring, or ``None`` if it cannot be a finite field."""
    return _ELEMENTS.get(type(ring.zero()).__name__)


def storage_of(A: SageMatrix) -> Storage | None:
    """Return the times for the class of ``A``. Over an extension field they also depend on its elements."""
    name, ring = type(A).__name__, type(A._base_ring).__name__
    if name not in ("Matrix_generic_dense", "Matrix_generic_sparse") or not (
        "givaro" in ring or "ntl_gf2e" in ring or "pari_ffelt" in ring
    ):
        return STORAGES.get(name)
    dense = GIVARO if "givaro" in ring else _OTHER_EXTENSION
    return dense if name == "Matrix_generic_dense" else STORAGES[name]._replace(coefficient=dense.coefficient)


# Up to this many places, a Matrix_modn_sparse is taken to be full. Counting would take a good part of a product.
_TOO_SMALL_TO_COUNT = 256

# Places that are spread evenly over a square and follow no row, column or diagonal, as fractions of its sides.
_SAMPLE_PLACES = [(i * 0.754878 % 1, i * 0.569840 % 1) for i in range(1, 33)]

_PROBE_SIZE = 128
# At the size of the probe, a library may be this many times less efficient than on large matrices.
_PROBE_DISCOUNT = 3
_measured_steps: dict[tuple[type, int], float] = {}


def measured_product(A: SageMatrix, storage: Storage) -> Cubic:
    """Return the time of a product in the class of ``A``, after timing the library behind it once.

    A Sage with the reference BLAS multiplies ten times more slowly than one with OpenBLAS.
    """
    if A.ncols() < _PROBE_SIZE:
        return storage.product
    key = type(A), A._base_ring.characteristic().nbits()
    if key not in _measured_steps:
        M = A.submatrix(0, 0, _PROBE_SIZE, _PROBE_SIZE)
        times = []
        for _ in range(2):
            start = time.perf_counter()
            M * M
            times.append(time.perf_counter() - start)
        _measured_steps[key] = 1e6 * min(times) / _PROBE_SIZE**3 / _PROBE_DISCOUNT
    return storage.product._replace(step=max(storage.product.step, _measured_steps[key]))


def density(A: SageMatrix) -> float:
    """Return the share of its entries that a sparse matrix stores, without listing them."""
    size: int = A.nrows() * A.ncols()
    if type(A).__name__ == "Matrix_modn_sparse":
        return float(A.density()) if size > _TOO_SMALL_TO_COUNT else 1
    return len(A._dict()) / (size or 1)


@lru_cache
def _sampler(rows: int, cols: int, is_brief: bool) -> Callable[[list[Any]], Any]:
    n, places = min(rows, cols), _SAMPLE_PLACES[: 5 if is_brief else None]
    return operator.itemgetter(*(int(n * x) * cols + int(n * y) for x, y in places))


def sampled_density(A: SageMatrix, is_brief: bool = False) -> float:
    """Estimate the share of nonzero entries in the leading square of a generic dense matrix. One hit counts as none."""
    sample = _sampler(A.nrows(), A.ncols(), is_brief)(A._list())
    return max(0, sum(map(bool, sample)) - 1) / (len(sample) - 1)


def sparse_product(storage: Storage, n: int, rows: int) -> Callable[[float, float], float]:
    """Return the time of a product as a function of the entries in its two factors, which fill that many rows."""
    walk, pair = storage.sparse or (0, 0)
    fixed = storage.product.at(n)
    return lambda left, right: fixed + walk * rows * (left + right) + pair * left * right / n
