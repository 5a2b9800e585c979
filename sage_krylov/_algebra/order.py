"""The order of x modulo a polynomial. It is computed here because it needs Sage's factoring.

Modulo irreducible polynomials of degree d over GF(q), the order divides q^d - 1. That number can be far too large to factor, so it
is cut into coprime pieces, and a piece is factored only once the order has been found to share a prime with it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import partial, reduce
from itertools import groupby
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import ZZ, Integer, SagePolynomial, pari, prod
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import read_rows
from sage_krylov._conversion.polynomials import write_polynomial

_SMALL_PRIMES = 2**12
_TRIAL_BOUND = 2**20
_LARGE_POWER = 10**5  # the bits of the exponent times the degree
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
    # A proof that a factor is prime can cost more than finding it, so it waits until the order is known to need it.
    proving = pari.default("factor_proven")
    try:
        pari.default("factor_proven", 0)
        parts = [ZZ(q) ** ZZ(e) for q, e in zip(*piece.__pari__().factorint(flags), strict=True)]
    finally:
        pari.default("factor_proven", proving)
    # Factors that PARI leaves unfinished need not be coprime.
    return parts if reduce(Integer.lcm, parts) == piece else [piece]


# These are the ways to cut a number into coprime parts, from the cheapest to the most expensive. Each is given with a
# size in bits, and is skipped for smaller numbers, on which the next way is hardly slower.
_SPLITTINGS: list[tuple[int, Callable[[Any], list[Any]]]] = [
    (400, _by_trial_division),
    (64, partial(_by_pari, _QUICK_METHODS)),
    (64, partial(_by_pari, _SLOW_METHODS)),
]


class _Units:
    """Finds the orders of units modulo a polynomial."""

    def __init__(self, field: Field, modulus: SagePolynomial) -> None:
        self.modulus = modulus
        self.row = read_rows(field, modulus.list(), 1, modulus.degree() + 1)

    def power(self, y: SagePolynomial, k: Any) -> SagePolynomial:
        # Powers of x have the longest exponents, and the library is faster at them once they are large.
        if y.is_gen() and k.nbits() * self.modulus.degree() > _LARGE_POWER:
            return write_polynomial(core.power_of_x(int(k), self.row), y.parent())
        return pow(y, k, self.modulus)

    def order(self, y: SagePolynomial, first: list[Any], second: list[Any], tried: int = 0) -> Any:
        """Return the order of ``y``, which divides the product of two lists of coprime pieces.

        The first ``tried`` methods of ``_SPLITTINGS`` have already been tried on the pieces.
        """
        part = self.order_in(self.power(y, ZZ.prod(second)), first, tried)
        return part * self.order_in(self.power(y, part), second, tried)

    def order_in(self, y: SagePolynomial, pieces: list[Any], tried: int) -> Any:
        if y.is_one():
            return ZZ.one()
        pieces = sorted((piece for piece in pieces if piece > 1), reverse=True)
        if len(pieces) > 1:
            middle = 1 + (len(pieces) - 1) // 3
            return self.order(y, pieces[:middle], pieces[middle:], tried)
        (piece,) = pieces
        for count, (least_bits, split) in enumerate(_SPLITTINGS[tried:], tried + 1):
            if piece.nbits() > least_bits and not piece.is_pseudoprime() and piece not in (parts := split(piece)):
                return self.order_in(y, parts, count)
        # This also proves that the primes are prime.
        factors = piece.factor()
        if len(factors) > 1:
            return self.order_in(y, [q**e for q, e in factors], len(_SPLITTINGS))
        q = order = factors[0][0]
        while order < piece and not (y := self.power(y, q)).is_one():
            order *= q
        return order


def _order_modulo(field: Field, g: SagePolynomial, degree: int, bound: int) -> Any:
    """Return the order of x modulo ``g``, a product of distinct irreducible polynomials of that degree."""
    # Two cyclotomic parts share only primes that divide the degree, and those are below the bound.
    small: Counter[Any] = Counter()
    pieces = []
    for part in _cyclotomic_parts(ZZ(field.p), field.degree * degree):
        primes, rest = _split_off(part, bound)
        small.update(primes)
        pieces.append(rest)
    return _Units(field, g).order(g.parent().gen() % g, pieces, [q**e for q, e in small.items()])


def order_of_x(field: Field, f: SagePolynomial) -> Any:
    """Return the least k > 0 with x^k = 1 modulo ``f``, which is monic and not divisible by x."""
    factors = sorted(f.factor(), key=lambda pair: pair[0].degree()) if f.degree() else []
    # The order of a permutation matrix has no prime factor above the degree. With this bound, it needs no factoring.
    bound = max(_SMALL_PRIMES, field.degree * int(f.degree()) + 1)
    result = ZZ.one()
    for degree, group in groupby((g for g, _ in factors), lambda g: int(g.degree())):
        result = result.lcm(_order_modulo(field, prod(group), degree, bound))
    # A factor of multiplicity e multiplies the order by the least power of p that is at least e.
    power = ZZ.one()
    while power < max((e for _, e in factors), default=1):
        power *= field.p
    return result * power
