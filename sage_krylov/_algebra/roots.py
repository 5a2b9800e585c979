"""A polynomial g with g^e = x modulo a given polynomial, which makes g(A) a root of A."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from functools import cache
from typing import Any

from sage_krylov._algebra import field_logarithm, integers
from sage_krylov._algebra.components import prime_components
from sage_krylov._algebra.primary import Parts
from sage_krylov._bindings import core
from sage_krylov._bindings.messages import brief
from sage_krylov._bindings.progress import Watch
from sage_krylov._bindings.sage_imports import ZZ
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import read_rows


class NoRoot(Exception):
    """There is no such polynomial. The message gives the reason."""


def _root_in_field(field: Field, modulus: core.Modulus, e: Any, watch: Watch) -> core.Residue:
    """Return a root of x modulo an irreducible polynomial other than x.

    The order of the group is the product of a part that is coprime to e, where a root is a power, and of the rest. For
    each prime of the rest that matters, the root comes from a logarithm, as in Adleman, Manders and Miller's method.
    """
    x, order = modulus.x(), ZZ(field.order) ** modulus.degree - 1
    coprime = order.prime_to_m_part(e)
    shared = order // coprime
    rest = x ** (coprime if shared > 1 else 0)
    if not (rest ** (shared // shared.gcd(e))).is_one():
        raise NoRoot("one of its eigenvalues has no such root in the field that it generates")
    root: core.Residue = x ** (shared * (shared * e).inverse_mod(coprime))
    drawn = cache(lambda seed: modulus.pseudo_random(seed) ** coprime)
    for component in prime_components(rest, integers.first_pieces([shared]), core.Residue.is_one, watch):
        prime, size = component.prime, component.pieces[0]
        candidates = (drawn(seed) ** (shared // size) for seed in itertools.count())
        generator = next(g for g in candidates if (g**size).is_one() and not (g ** (size // prime)).is_one())
        share = rest ** (shared // size * (order // size).inverse_mod(size))
        k = field_logarithm.of_prime_power_order(field, generator, share, prime, size, watch)
        common = size.gcd(e)
        root *= generator ** (k // common * (e // common).inverse_mod(size // common))
    return root


def _root_of_unit(field: Field, modulus: core.Modulus, parts: Parts, e: Any) -> core.Residue:
    """Return a root of x modulo a polynomial that has these parts, and that x does not divide."""
    highest = max(exponents[0] for _, exponents in parts)
    if highest > 1 and e % field.p == 0:
        raise NoRoot(
            f"the characteristic {brief(field.p)} divides the exponent, and the minimal polynomial has a repeated "
            "factor"
        )
    factors = sorted((f for f, _ in parts), key=lambda f: f.shape)
    roots: list[core.Matrix] = []
    with Watch() as watch:
        for f in factors:
            watch.show(f"a root modulo a polynomial of degree {f.shape[1] - 1}", len(roots) / len(factors))
            roots.append(_root_in_field(field, core.Modulus(f), e, watch).lift())
    root = modulus(core.chinese_remainder(field.native, roots, factors))
    if highest == 1:
        return root
    # The error is 1 modulo each factor, so its order divides a power of p. Its own root is therefore one of its powers.
    period = ZZ(field.p)
    while period < highest:
        period *= field.p
    return root * (modulus.x() * root ** -int(e)) ** int(e.inverse_mod(period))


def root_of_x(field: Field, f: core.Matrix, factorisation: Callable[[], Parts], e: Any) -> core.Matrix:
    """Return g for the polynomial ``f``, which has those parts."""
    zero, x, vanishing = read_rows(field, [], 1, 0), read_rows(field, [0, 1], 1, 2), f.first_nonzero()
    if e == 1 or f.shape[1] == 1 or core.Modulus(f).x().is_one():
        return x
    if e == 0:
        raise NoRoot("it is not the identity")
    if vanishing > 0 and e < 0:
        raise NoRoot("it is singular")
    if vanishing > 1:
        raise NoRoot("it has a Jordan block of size 2 or more for the eigenvalue 0")
    unit = f.columns_from(vanishing)
    if unit.shape[1] == 1:
        return zero
    parts = [part for part in factorisation() if part[0].first_nonzero() == 0]
    root = _root_of_unit(field, core.Modulus(unit), parts, abs(e))
    if not vanishing:
        return (root ** int(e.sign())).lift()
    return core.chinese_remainder(field.native, [root.lift(), zero], [unit, x])
