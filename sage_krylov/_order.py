"""The order of x modulo a polynomial. It is computed here because it needs Sage's factoring.

Modulo irreducible polynomials of degree d the order divides p^d - 1. That number can be far too large to factor, so it
is cut into coprime pieces, and a piece is factored only once the order has been found to share a prime with it.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial, reduce
from itertools import groupby
from typing import Any

from sage_krylov._conversion import read_rows
from sage_krylov._fields import PrimeField
from sage_krylov._library import core
from sage_krylov._sage import ZZ, Integer, SagePolynomial, prod

_SMALL_PRIMES = 2**12
_TRIAL_BOUND = 2**20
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


def _cyclotomic_parts(p: Any, degree: int) -> list[Any]:
    """Return the values at p of the cyclotomic polynomials that divide x^degree - 1."""
    parts: dict[Any, Any] = {}
    for d in ZZ(degree).divisors():
        parts[d] = (p**d - 1) // ZZ.prod(part for e, part in parts.items() if d % e == 0)
    return list(parts.values())


def _by_trial_division(piece: Any) -> list[Any]:
    primes, rest = _split_off(piece, _TRIAL_BOUND)
    return [q**e for q, e in primes.items()] + [rest]


def _by_pari(flags: int, piece: Any) -> list[Any]:
    parts = [ZZ(q) ** ZZ(e) for q, e in zip(*piece.__pari__().factorint(flags), strict=True)]
    # Factors that PARI leaves unfinished need not be coprime.
    return parts if reduce(Integer.lcm, parts) == piece else [piece]


# Ever more expensive ways to cut a number into coprime parts. Each is tried on numbers above a size in bits, below
# which the next one is hardly slower.
_SPLITTINGS: list[tuple[int, Callable[[Any], list[Any]]]] = [
    (400, _by_trial_division),
    (64, partial(_by_pari, _QUICK_METHODS)),
    (64, partial(_by_pari, _SLOW_METHODS)),
]


class _Search:
    """A multiple of the order, which shrinks until it is the order."""

    def __init__(self, is_multiple: Callable[[Any], bool], multiple: Any) -> None:
        self.is_multiple, self.multiple = is_multiple, multiple

    def drop(self, factor: Any) -> bool:
        """Divide the multiple by ``factor`` if that leaves a multiple, and return whether it does."""
        if not self.is_multiple(self.multiple // factor):
            return False
        self.multiple //= factor
        return True

    def settle_primes(self, primes: dict[Any, int]) -> None:
        for q, e in primes.items():
            while e > 0 and self.drop(q):
                e -= 1

    def settle(self, piece: Any, tried: int = 0) -> None:
        """Remove what the order does not need of ``piece``, on which that many splittings have failed already.

        The piece is coprime to the rest of the multiple.
        """
        if piece == 1 or self.drop(piece):
            return
        for count, (least_bits, split) in enumerate(_SPLITTINGS[tried:], tried + 1):
            if piece.nbits() > least_bits and not piece.is_pseudoprime() and piece not in (parts := split(piece)):
                for part in sorted(parts, reverse=True):
                    self.settle(part, count)
                return
        # This also proves that the primes are prime.
        self.settle_primes(dict(piece.factor()))


def _order_modulo(field: PrimeField, g: SagePolynomial, degree: int, bound: int) -> Any:
    """Return the order of x modulo ``g``, a product of distinct irreducible polynomials of that degree."""
    modulus = read_rows(field, g.list(), 1, g.degree() + 1)

    @cache
    def is_multiple(k: Any) -> bool:
        power = core.power_of_x(int(k), modulus)
        return power.shape[1] == 1 and power.list() == [1]

    # Two cyclotomic parts share only primes that divide the degree, and those are below the bound.
    small: dict[Any, int] = {}
    pieces = []
    for part in _cyclotomic_parts(ZZ(field.p), degree):
        primes, rest = _split_off(part, bound)
        small |= {q: small.get(q, 0) + e for q, e in primes.items()}
        pieces.append(rest)
    search = _Search(is_multiple, ZZ(field.p) ** degree - 1)
    if not search.drop(ZZ.prod(pieces)):
        for piece in sorted(pieces, reverse=True):
            search.settle(piece)
    search.settle_primes(small)
    return search.multiple


def order_of_x(field: PrimeField, f: SagePolynomial) -> Any:
    """Return the least k > 0 with x^k = 1 modulo ``f``, which is monic and not divisible by x."""
    factors = sorted(f.factor(), key=lambda pair: pair[0].degree()) if f.degree() else []
    # The cycles of a permutation are no longer than the degree, so its order has small primes only.
    bound = max(_SMALL_PRIMES, int(f.degree()) + 1)
    result = ZZ.one()
    for degree, group in groupby((g for g, _ in factors), lambda g: int(g.degree())):
        result = result.lcm(_order_modulo(field, prod(group), degree, bound))
    # A factor of multiplicity e asks for the least power of p that is at least e.
    power = ZZ.one()
    while power < max((e for _, e in factors), default=1):
        power *= field.p
    return result * power
