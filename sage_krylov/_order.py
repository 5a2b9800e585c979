"""The order of x modulo a polynomial. It is computed here because it needs Sage's factoring."""

from __future__ import annotations

from typing import Any

from sage_krylov._sage import ZZ, SagePolynomial


def _prime_divisors_of_unit_count(p: Any, degree: Any) -> set[Any]:
    """Return the primes that divide p^degree - 1, from its cyclotomic parts, which are easier to factor."""
    parts: dict[Any, Any] = {}
    for d in degree.divisors():
        parts[d] = (p**d - 1) // ZZ.prod(part for e, part in parts.items() if d % e == 0)
    return {q for part in parts.values() for q in part.prime_divisors()}


def order_of_x(f: SagePolynomial) -> Any:
    """Return the least k > 0 with x^k = 1 modulo ``f``, which is monic and not divisible by x."""
    p = f.base_ring().characteristic()
    x = f.parent().gen()
    result, multiplicity = ZZ.one(), 1
    divisors: dict[Any, set[Any]] = {}
    for g, e in f.factor() if f.degree() else ():
        d = ZZ(g.degree())
        if d not in divisors:
            divisors[d] = _prime_divisors_of_unit_count(p, d)
        order = p**d - 1
        for q in divisors[d]:
            while order % q == 0 and pow(x, order // q, g) == 1:
                order //= q
        result, multiplicity = result.lcm(order), max(multiplicity, e)
    # A factor of multiplicity e asks for the least power of p that is at least e.
    power = ZZ.one()
    while power < multiplicity:
        power *= p
    return result * power
