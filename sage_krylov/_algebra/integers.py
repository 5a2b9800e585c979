"""Cuts a large integer into coprime pieces, in steps that grow more expensive, so that a caller can stop early."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial, reduce
from typing import Any, NamedTuple

from sage_krylov._algebra import known_primes
from sage_krylov._bindings import core
from sage_krylov._bindings.pari_calls import using_pari
from sage_krylov._bindings.sage_imports import ZZ, Integer, pari

_SMALL_PRIMES = 2**12
_TRIAL_BOUND = 2**20
_QUICK_TEST_BITS = 4096  # the library's test of primes cannot be interrupted, so larger numbers go to PARI
# The flags of PARI's factorint. The first leaves out elliptic curves and the quadratic sieve, which can run for years,
# and the second leaves out the methods that the first has tried.
_QUICK_METHODS, _SLOW_METHODS = 1 + 2 + 8, 4


def _split_off(number: Any, bound: int) -> tuple[dict[Any, int], Any]:
    """Return the primes below ``bound`` in ``number`` with their exponents, and what is left of it."""
    primes = {}
    q = 2
    while number > 1 and (q := number.trial_division(bound, q)) < bound:
        primes[q], number = number.val_unit(q)
    return primes, number


def first_pieces(parts: Iterable[Any], bound: int = 0) -> list[Any]:
    """Return coprime pieces of the product of numbers that share only small primes, or primes below ``bound``."""
    small: Counter[Any] = Counter()
    pieces = []
    for part in parts:
        primes, rest = _split_off(ZZ(part), max(bound, _SMALL_PRIMES))
        small.update(primes)
        pieces.append(rest)
    return [piece for piece in pieces if piece > 1] + [q**e for q, e in small.items()]


def pieces_of_group_order(p: int, degree: int, bound: int = 0) -> list[Any]:
    """Return coprime pieces of p^degree - 1. The primes below ``bound`` have pieces of their own."""
    # The parts are the values of cyclotomic polynomials. Two of them share only primes that divide the degree.
    parts: dict[int, Any] = {}
    for d in (d for d in range(1, degree + 1) if degree % d == 0):
        parts[d] = (ZZ(p) ** d - 1) // ZZ.prod(part for e, part in parts.items() if d % e == 0)
    return first_pieces(parts.values(), max(bound, degree + 1))


def separated(pieces: list[Any], divisors: Iterable[Any]) -> list[Any]:
    """Cut the pieces further, so that each consists of primes of a given divisor or is coprime to it."""
    for divisor in divisors:
        rests = [piece.prime_to_m_part(divisor) for piece in pieces]
        pieces = [part for piece, rest in zip(pieces, rests, strict=True) for part in (rest, piece // rest) if part > 1]
    return pieces


def _is_mersenne(number: Any) -> bool:
    return bool(number > 2**64 and (number + 1).popcount() == 1)


def is_prime(number: Any) -> bool:
    """Decide it for a probable prime. Large Mersenne primes are the periods of many generators."""
    if number < 2**64 or number in known_primes.of_fermat_numbers():
        return True
    if not _is_mersenne(number):
        with using_pari("proving that a number is prime"):
            return bool(number.is_prime())
    # This is the test of Lucas and Lehmer.
    term, bits = ZZ(4), number.nbits()
    for _ in range(bits - 2):
        square = term * term + number - 2
        term = ((square & number) + (square >> bits)) % number
    return bool(term == 0)


def _by_table(table: Callable[[], Iterable[Any]], piece: Any) -> list[Any]:
    return separated([piece], [q for q in table() if q.divides(piece)])


def _by_trial_division(piece: Any) -> list[Any]:
    primes, rest = _split_off(piece, _TRIAL_BOUND)
    return [q**e for q, e in primes.items()] + [rest] * (rest > 1)


def _by_pari(flags: int, piece: Any) -> list[Any]:
    with using_pari("factoring integers"):
        # A proof that a factor is prime can cost more than finding it, so it waits until the factor is known to matter.
        proving = pari.default("factor_proven")
        try:
            pari.default("factor_proven", 0)
            parts = [ZZ(q) ** ZZ(e) for q, e in zip(*piece.__pari__().factorint(flags), strict=True)]
        finally:
            pari.default("factor_proven", proving)
    # Factors that PARI leaves unfinished need not be coprime.
    return parts if reduce(Integer.lcm, parts) == piece else [piece]


def _by_sage(piece: Any) -> list[Any]:
    with using_pari("factoring integers"):
        return [q**e for q, e in piece.factor()]


class Splitting(NamedTuple):
    """A way to cut a number into coprime parts. A cost is the binary logarithm of a guess at the microseconds."""

    least_bits: int  # it is skipped for smaller numbers, on which the next way is hardly slower
    split: Callable[[Any], list[Any]]
    cost: Callable[[int], float]  # for a number of that many bits


# The last of these always ends with powers of primes.
SPLITTINGS = [
    Splitting(64, partial(_by_table, known_primes.of_fermat_numbers), lambda bits: 4),
    Splitting(128, partial(_by_table, known_primes.of_cunningham_tables), lambda bits: 13),
    Splitting(400, _by_trial_division, lambda bits: 4 + math.log2(bits)),
    Splitting(64, partial(_by_pari, _QUICK_METHODS), lambda bits: 4 * math.log2(bits) - 14),
    Splitting(64, partial(_by_pari, _SLOW_METHODS), lambda bits: 4 + bits / 11),
    Splitting(0, _by_sage, lambda bits: 4 + bits / 11),
]


def probable_prime_of(piece: Any) -> Any:
    """Return the probable prime of which ``piece`` is a power, or ``None`` if there is none."""
    if (small := piece.trial_division(_SMALL_PRIMES)) < piece:
        return small if piece.val_unit(small)[1] == 1 else None
    if piece.is_perfect_power():
        roots = (piece.nth_root(e, truncate_mode=True) for e in range(2, piece.nbits()))
        return probable_prime_of(next(root for root, is_exact in roots if is_exact))
    if piece.nbits() <= _QUICK_TEST_BITS:
        return piece if core.is_probable_prime(int(piece)) else None
    if _is_mersenne(piece):
        return piece  # its proof takes no longer than a test
    with using_pari("testing whether a number is prime"):
        return piece if piece.is_pseudoprime() else None


def test_cost(bits: int) -> float:
    """Return the cost of ``probable_prime_of`` for a piece of that many bits."""
    return 2.6 * math.log2(bits) - 17


def proof_cost(prime: Any) -> float:
    """Return the cost of ``is_prime``."""
    return test_cost(prime.nbits()) if _is_mersenne(prime) else 4 * math.log2(prime.nbits()) - 19
