"""Logarithms to a base whose order is known, in the field of the residues modulo an irreducible polynomial."""

from __future__ import annotations

import importlib
import warnings
from typing import Any

from sage_krylov._algebra.components import product_cost
from sage_krylov._bindings import core
from sage_krylov._bindings.pari_calls import using_pari
from sage_krylov._bindings.progress import Watch
from sage_krylov._bindings.sage_imports import ZZ, pari
from sage_krylov._conversion.fields import Field

# A search with a table of up to this many powers is faster than a change to PARI's representation of the field.
_SHORT_SEARCH = 256


def search(base: core.Residue, value: core.Residue, size: int, watch: Watch) -> int | None:
    """Return the least k below size^2 with base^k = value, by Shanks's baby steps and giant steps, or ``None``."""
    # Only hashes are kept, since residues can be long.
    table: dict[int, list[int]] = {}
    power, work = base**0, f"searching {size}^2 exponents"
    for step in range(size):
        table.setdefault(hash(power), []).append(step)
        power *= base
        watch.show(work, step / (2 * size))
    back = power**-1
    for leap in range(size):
        for step in table.get(hash(value), ()):
            if base**step == value:
                return leap * size + step
        value *= back
        watch.show(work, (size + leap) / (2 * size))
    return None


def _subfield_degree(field: Field, modulus: core.Modulus, prime: Any) -> int:
    """Return the degree over GF(p) of the least subfield that has elements of that order."""
    whole = field.degree * modulus.degree
    return next(d for d in range(1, whole + 1) if whole % d == 0 and pow(field.p, d, int(prime)) == 1)


def logarithm_cost(field: Field, modulus: core.Modulus, prime: Any) -> float:
    """Return the cost of a logarithm of that prime order. In a small subfield, PARI beats the generic methods."""
    subfield_bits = _subfield_degree(field, modulus, prime) * field.p.bit_length()
    return float(min(prime.nbits() / 2 + product_cost(modulus), 14 + subfield_bits / 10))


def _by_pari(field: Field, base: core.Residue, value: core.Residue, degree: int, prime: Any) -> Any:
    relation, coordinates = base.in_powers(degree, value)
    one = pari.Mod(1, field.p)
    if degree == 1:
        return ZZ(pari.znlog(coordinates[0] * one, relation[0] * one, prime))
    generator = pari.ffgen(pari.Polrev([-c for c in relation] + [1]) * one)
    return ZZ(pari.fflog(pari.subst(pari.Polrev(coordinates), "x", generator) * generator**0, generator, prime))


def _of_prime_order(field: Field, base: core.Residue, value: core.Residue, prime: Any, watch: Watch) -> Any:
    if value.is_one():
        return 0
    size, degree = int(prime.isqrt()) + 1, _subfield_degree(field, base.modulus, prime)
    if size <= max(_SHORT_SEARCH, degree):
        return search(base, value, size, watch)
    bits = degree * field.p.bit_length() if field.p > 2 else degree
    work = f"a logarithm of an order of {prime.nbits()} bits, in a field of about {bits} bits"
    watch.show(work, cost=logarithm_cost(field, base.modulus, prime))
    try:
        with using_pari("logarithms in a field"), warnings.catch_warnings():
            # PARI leaves its tables on its stack. cypari2 clears them away, and then warns of a leak.
            warnings.filterwarnings("ignore", "cypari2 leaked")
            return _by_pari(field, base, value, degree, prime)
    except importlib.import_module("cypari2").PariError as error:
        raise NotImplementedError(f"this needs {work}, and PARI has given up on it") from error


def of_prime_power_order(
    field: Field, base: core.Residue, value: core.Residue, prime: Any, order: Any, watch: Watch
) -> Any:
    """Return the k below the order of ``base`` with base^k = value, or ``None``, by Pohlig and Hellman's method."""
    if not (value**order).is_one():
        return None
    least = base ** (order // prime)
    k, weight = ZZ.zero(), ZZ.one()
    while weight < order:
        k += weight * _of_prime_order(field, least, (value * base**-k) ** (order // weight // prime), prime, watch)
        weight *= prime
    return k
