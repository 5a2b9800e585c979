"""Decides whether the plugin beats Sage's own method on a call, so that ``accelerate`` never loses.

A generous estimate of the plugin's time is compared with a lower bound on Sage's, both in microseconds. The decision
must itself be cheap, so it looks at the ring only once Sage's time is long enough for a gain to be possible.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from sage_krylov._bindings.sage_imports import Matrix, SageMatrix, SagePolynomial, Vector
from sage_krylov._conversion.fields import Field, find_field, known_field
from sage_krylov._conversion.polynomials import LONGEST_PIECE
from sage_krylov._takeover import sage_times
from sage_krylov._takeover.fill_in import Pattern
from sage_krylov._takeover.sage_times import GIVARO, STORAGES, Storage

# The plugin's times, measured like those in sage_times.py.
_POWER_CALL, _POLYNOMIAL_CALL, _CHARPOLY_CALL = 11, 20, 40
_FIRST_USE_OF_A_RING = 500
_LOOKING = 40  # to follow a few rows through the powers of a sparse matrix, or to sample a dense one
_SPARSE_READ, _SPARSE_WRITE = 0.6, 1.3  # for each stored entry
_CYCLES_PER_MICROSECOND = 2200  # of the library's estimates, with a margin
_INVERSE_PRODUCTS, _CHARPOLY_PRODUCTS = 4, 3
# The library estimates the Frobenius form of a random matrix, and the fastest kind of squaring. Structured matrices and
# other squarings can take this many times as long.
_STRUCTURE_MARGIN, _SQUARING_MARGIN = 2, 3

# The decision may spend this share of Sage's time on examining the input.
_SHARE_FOR_LOOKING = 0.04
_PROBE_FROM = 5000  # from this time on, it is worth measuring how fast the products of this Sage are
# For these degrees Sage skips the zero coefficients of a polynomial. For the others it takes a product for each.
_COMPILED_DEGREES = range(4, 50001)

# Below these sizes the methods cannot gain. The second table is for the class that has an object for each entry.
_LEAST_SIZES = {"cyclic_subspace": 12, "determinant": 8, "jordan_form": 2}
_LEAST_GENERIC_SIZES = {"_multiply_classical": 10, "echelonize": 18, "krylov_basis": 4, "krylov_matrix": 8}
_LEAST_GENERIC_CHARPOLY, _LEAST_GIVARO_CHARPOLY = 12, 32
LEAST_SQUARED_SIZE = 4

_MOST_KEPT = 256
_rings_seen: set[int] = set()
# A decision takes ten microseconds, and the call that it is about may take Sage two. So decisions are kept.
_decisions: dict[tuple[Any, ...], tuple[bool, Any]] = {}


class _Decision(NamedTuple):
    gains: bool
    is_lasting: bool = True  # whether it holds for every call with the same ring, size, density and job


class _Work(NamedTuple):
    """A power or a polynomial, as the two sides would compute it."""

    squarings: int  # Sage's products must include this many that double the exponent
    products: int  # all of Sage's products
    own_products: float  # the plugin's products, unless it takes the Frobenius form
    own_squarings: int  # the plugin's squarings of polynomials, if it does
    own_call: float
    is_inverted: bool = False
    has_many_terms: bool = False


def can_wait(A: SageMatrix, sage_time: float) -> bool:
    """Return whether this is the first call over a ring, and too short to pay for the plugin's first use of it."""
    ring = A._base_ring
    if sage_time > 2 * _FIRST_USE_OF_A_RING or known_field(ring) is not None or id(ring) in _rings_seen:
        return False
    if len(_rings_seen) >= _MOST_KEPT:
        _rings_seen.clear()
    _rings_seen.add(id(ring))
    return True


def _own_time(field: Field, storage: Storage, n: int, work: _Work) -> float:
    product, decomposition, squaring = field.native.route_cycles(n)
    cycles = (work.own_products + _INVERSE_PRODUCTS * work.is_inverted) * product
    if cycles > decomposition + work.own_squarings * squaring:
        cycles = _STRUCTURE_MARGIN * decomposition + _SQUARING_MARGIN * work.own_squarings * squaring
    return work.own_call + storage.call + n * n * storage.conversion + cycles / _CYCLES_PER_MICROSECOND


def _fill_in_exceeds(A: SageMatrix, storage: Storage, work: _Work, entries: int, budget: float) -> bool:
    """Return whether Sage's products of ever fuller powers of ``A`` take longer than the budget."""
    n, pattern = A.ncols(), Pattern(A)
    product = sage_times.sparse_product(storage, n, pattern.filled_rows)
    counts = pattern.counts_of_squares(work.has_many_terms)
    count, earlier, total = float(entries), -1.0, 0.0
    for done in range(1, work.squarings + 1):
        step = product(count, count) + (work.products / work.squarings - 1) * product(count, entries)
        total += step
        foreseen = total + (work.squarings - done) * step
        # By the n-th power a nilpotent matrix has vanished, and any other has shown how far it fills in.
        if total > budget or done == work.squarings or 2**done > 2 * n or (count <= earlier and foreseen < budget):
            return foreseen > budget
        earlier, count = count, next(counts)
    return False


def _sparse_gains(A: SageMatrix, storage: Storage, n: int, work: _Work) -> _Decision:
    entries = int(sage_times.density(A) * n * n)
    inverse = storage.inverse.at(n) * work.is_inverted
    sage_time = inverse + work.products * sage_times.sparse_product(storage, n, min(n, entries))(entries, entries)
    conversion = _SPARSE_READ * entries + _SPARSE_WRITE * min(n * n, max(entries, entries * entries / n))
    can_look = work.squarings > 0 and _SPARSE_READ * entries + _LOOKING < _SHARE_FOR_LOOKING * sage_time
    if sage_time < work.own_call + conversion and not can_look:
        return _Decision(False)
    if can_wait(A, sage_time):
        return _Decision(False, is_lasting=False)
    if (field := find_field(A._base_ring, prove=False)) is None:
        return _Decision(False)
    own_time = conversion + _own_time(field, storage, n, work)
    if can_look:
        return _Decision(_fill_in_exceeds(A, storage, work, entries, own_time - inverse), is_lasting=False)
    return _Decision(own_time < sage_time)


def _dense_gains(A: SageMatrix, storage: Storage, n: int, work: _Work) -> _Decision:
    inverse = storage.inverse.at(n) * work.is_inverted
    sage_time = inverse + work.products * storage.product.at(n)
    if sage_time < work.own_call:
        return _Decision(False)
    if can_wait(A, sage_time):
        return _Decision(False, is_lasting=False)
    if (field := find_field(A._base_ring, prove=False)) is None:
        return _Decision(False)
    own_time = _own_time(field, storage, n, work)
    skippable = storage.inverse.step * n**3 if work.is_inverted and storage.inverse_skips_zeros else 0
    if (least_time := sage_time - skippable) < own_time < sage_time:
        if _SHARE_FOR_LOOKING * least_time < _LOOKING:
            return _Decision(False)
        return _Decision(own_time < least_time + skippable * sage_times.sampled_density(A), is_lasting=False)
    if own_time > sage_time > _PROBE_FROM and storage.charpoly:
        sage_time = inverse + work.products * sage_times.measured_product(A, storage).at(n)
    return _Decision(own_time < sage_time)


def _power_work(A: SageMatrix, storage: Storage, k: int) -> _Work:
    squarings = max(0, k.bit_length() - 1)
    products = max(0, squarings + k.bit_count() - 1)
    return _Work(squarings, products, products, squarings, _POWER_CALL, is_inverted=k < 0)


def _polynomial_work(A: SageMatrix, storage: Storage, f: SagePolynomial) -> _Work:
    degree = int(f.degree())
    squarings = degree.bit_length() - 1
    if degree in _COMPILED_DEGREES:
        # The number of terms is estimated from evenly spaced coefficients.
        samples = max(8, int(_SHARE_FOR_LOOKING * squarings * storage.product.at(A.ncols()) / storage.coefficient))
        spacing = max(1, degree // samples) | 1
        terms = spacing * (sum(bool(f[i]) for i in range(degree - 1, 0, -spacing)) - 1)
    else:
        terms = min(degree - 1, 10**15)
    listed = min(degree, LONGEST_PIECE)
    own_products = 2 * math.sqrt(listed) - 1 + listed / 8
    own_call = _POLYNOMIAL_CALL + storage.coefficient * listed
    return _Work(squarings, max(squarings, terms), own_products, 0, own_call, has_many_terms=4 * terms >= degree)


def _decide(A: SageMatrix, key: tuple[Any, ...], describe: Callable[..., _Work], job: Any) -> bool:
    storage, n = sage_times.storage_of(A), A.ncols()
    if storage is None or n == 0 or n != A.nrows():
        return False
    decision = (_sparse_gains if storage.sparse else _dense_gains)(A, storage, n, describe(A, storage, job))
    if decision.is_lasting:
        if len(_decisions) >= _MOST_KEPT:
            _decisions.clear()
        # The key holds the identities of some objects. Keeping them alive stops others from getting those identities.
        _decisions[key] = decision.gains, (A._base_ring, job if id(job) in key else None)
    return decision.gains


def power_gains(A: SageMatrix, k: int) -> bool:
    """Return whether the plugin computes ``A^k`` faster."""
    fullness = A.is_sparse() and sage_times.density(A)
    key = type(A), id(A._base_ring), A.ncols(), fullness, k.bit_length(), k.bit_count(), k < 0
    known = _decisions.get(key)
    return _decide(A, key, _power_work, k) if known is None else known[0]


def polynomial_gains(A: SageMatrix, f: SagePolynomial) -> bool:
    """Return whether the plugin computes ``f(A)`` faster."""
    fullness, degree = A.is_sparse() and sage_times.density(A), int(f.degree())
    key = type(A), id(A._base_ring), A.ncols(), fullness, degree, degree in _COMPILED_DEGREES and id(f)
    known = _decisions.get(key)
    return _decide(A, key, _polynomial_work, f) if known is None else known[0]


def _charpoly_gains(A: SageMatrix, storage: Storage) -> bool:
    n = A.ncols()
    if storage.charpoly is None:
        return bool(n >= (_LEAST_GIVARO_CHARPOLY if sage_times.storage_of(A) is GIVARO else _LEAST_GENERIC_CHARPOLY))
    sage_time = storage.charpoly.at(n)
    if sage_time < 2 * _CHARPOLY_CALL or (field := find_field(A._base_ring)) is None:
        return False
    cycles = _CHARPOLY_PRODUCTS * field.native.route_cycles(n)[0]
    return bool(_CHARPOLY_CALL + n + cycles / _CYCLES_PER_MICROSECOND < sage_time)


def _degrees_reach(bound: int, M: Any = None, shifts: Any = None, degrees: Any = None, *_: Any, **__: Any) -> bool:
    """Return whether the ``degrees`` of a call of one of Sage's Krylov methods are all at least ``bound``."""
    # These methods are computed by the plugin for dense matrices only.
    if not isinstance(M, Matrix) or M.is_sparse():
        return False
    try:
        return degrees is None or bool(
            (min(degrees) if isinstance(degrees, (list, tuple, Vector)) else degrees) >= bound
        )
    except (TypeError, ValueError):
        return False


def method_gains(cls: type, name: str) -> Callable[..., bool]:
    """Return the test for the method of that name, which takes the arguments of the method."""
    storage = STORAGES[cls.__name__]
    # Sage's sparse charpoly calls that of a dense copy, which has its own test. The plugin leaves the others to Sage.
    if storage.sparse and name in ("charpoly", "maxspin", "krylov_matrix", "krylov_basis", "krylov_kernel_basis"):
        return lambda A, *args, **kwds: False
    if name == "charpoly" or (name == "minpoly" and cls.__name__ == "Matrix_modn_dense_flint"):
        return lambda A, *args, **kwds: _charpoly_gains(A, storage)
    if name == "minpoly":
        # LinBox is fast as long as Sage does not check its answer.
        return lambda A, *args, **kwds: kwds.get("proof") is not False or _charpoly_gains(A, storage)
    if name == "krylov_matrix":
        # Below degree 2 Sage has no square to compute.
        return lambda E, *args, **kwds: _degrees_reach(2, *args, **kwds)
    if name.startswith("krylov"):
        # The plugin would find out only at the end that the bounds cut into the basis.
        return lambda E, *args, **kwds: _degrees_reach(E.ncols(), *args, **kwds)
    return lambda A, *args, **kwds: True


def least_size(cls: type, name: str) -> int:
    """Return the number of rows or columns from which it is worth asking whether the method of that name gains."""
    generic = _LEAST_GENERIC_SIZES if cls.__name__ == "Matrix_generic_dense" else {}
    return generic.get(name, _LEAST_SIZES.get(name, 0))
