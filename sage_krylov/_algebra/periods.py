"""The eventual period of a matrix modulo a number that is not prime."""

from __future__ import annotations

import math
from typing import Any

from sage_krylov._algebra.integers import SPLITTINGS
from sage_krylov._algebra.order import eventual_period_of_x
from sage_krylov._bindings import core
from sage_krylov._bindings.pari_calls import using_pari
from sage_krylov._bindings.progress import Watch
from sage_krylov._bindings.sage_imports import GF, ZZ
from sage_krylov._conversion.fields import finite_field

modular = core.modular


def _least_start(a: core.Matrix, period: int, bound: int) -> int:
    """Return the least s with A^(s + period) = A^s, which is at most ``bound``."""
    shift, low = modular.power(a, period, None), 0
    while low < bound:
        power = modular.power(a, middle := (low + bound) // 2, None)
        low, bound = (low, middle) if modular.product(power, shift).equals(power) else (middle + 1, bound)
    return low


def _modulo_prime_power(a: core.Matrix, p: int, e: int) -> tuple[int, int]:
    """The matrix is nilpotent on one part of the space and invertible on the rest, as it is modulo p.

    So the start is at most e times that modulo p, and the period is that modulo p times a power of p.
    """
    field = finite_field(GF(p, proof=False))
    parts = core.primary_parts(field.native, core.invariant_factors(modular.change_ring(a, field.native), 0))
    start, period = map(int, eventual_period_of_x(field, parts))
    if e == 1:
        return start, period
    a = modular.change_ring(a, modular.ring(p**e))
    late, shift = modular.power(a, e * start, None), modular.power(a, period, None)
    while not modular.product(late, shift).equals(late):
        shift, period = modular.power(shift, p, None), period * p
    return _least_start(a, period, e * start) if start else 0, period


def eventual_period_modulo(n: int, a: core.Matrix) -> tuple[Any, Any]:
    """Return the least s >= 0 and t > 0 with A^(s + t) = A^s, for a matrix over ``core.modular.ring(n)``."""
    with Watch() as watch, using_pari("factoring the modulus"):
        watch.show("factoring the modulus", cost=SPLITTINGS[-1].cost(n.bit_length()))
        factors = ZZ(n).factor(proof=True)
    found = [_modulo_prime_power(a, int(p), int(e)) for p, e in factors]
    return ZZ(max(start for start, _ in found)), ZZ(math.lcm(*(period for _, period in found)))
