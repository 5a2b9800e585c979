"""The least k >= 0 with x^k = b modulo a polynomial.

Each step finds a congruence that every solution satisfies. So if the least number that satisfies all the congruences so
far is a solution, then it is the least solution, and the remaining steps are never taken. The steps wait in a queue,
and the cheapest comes first. If the queue runs out, the congruences fix k modulo the order of x, and there is none.
"""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Callable
from functools import partial
from typing import Any

from sage_krylov._algebra import field_logarithm, integers
from sage_krylov._algebra.components import Component, by_degree, product_cost
from sage_krylov._algebra.primary import Parts
from sage_krylov._bindings import core
from sage_krylov._bindings.progress import Watch
from sage_krylov._bindings.sage_imports import ZZ
from sage_krylov._conversion.fields import Field

# A search for a small k starts with a table of the first size. It grows by the second factor, up to the third size.
_FIRST_SEARCH, _SEARCH_GROWTH, _LAST_SEARCH = 4, 4, 4**9


class _NoSolution(Exception):
    pass


class _Logarithm:
    """Finds the least k from ``least`` on, modulo a polynomial that x does not divide."""

    def __init__(self, field: Field, b: core.Residue, least: int, watch: Watch) -> None:
        self.field, self.b, self.x, self.watch = field, b, b.modulus.x(), watch
        self.candidate, self.period = ZZ(least), ZZ.one()
        self.is_solved = self.x**least == b
        self._queue: list[tuple[float, int, Callable[[], None]]] = []
        self._numbers = itertools.count()

    def solve(self, factorisation: Callable[[], Parts]) -> Any:
        modulus = self.b.modulus
        self._add(-math.inf, self._read_jordan_blocks)
        self._add_search(_FIRST_SEARCH)
        self._add(math.log2(4 * modulus.degree) + product_cost(modulus), lambda: self._add_fields(factorisation()))
        # If one step is out of reach, the others may still find k, but they cannot show that there is none.
        failure: Exception = _NoSolution()
        while self._queue and not self.is_solved:
            try:
                heapq.heappop(self._queue)[2]()
            except NotImplementedError as error:
                failure = error
        if not self.is_solved:
            raise failure
        return self.candidate

    def _add(self, cost: float, step: Callable[[], None]) -> None:
        heapq.heappush(self._queue, (cost, next(self._numbers), step))

    def _learn(self, remainder: Any, modulus: Any) -> None:
        common = self.period.gcd(modulus)
        if (remainder - self.candidate) % common != 0:
            raise _NoSolution
        gain = modulus // common
        steps = (remainder - self.candidate) // common * (self.period // common).inverse_mod(gain) % gain
        self.candidate += steps * self.period
        self.period *= gain
        self.watch.show(f"testing a logarithm of {self.candidate.nbits()} bits")
        self.is_solved = steps != 0 and self.x**self.candidate == self.b

    def _read_jordan_blocks(self) -> None:
        """Find the digits of k to the base p, for each place value that is below the highest exponent of a factor.

        Multiply each term x^t by the digit of t in one place. By Lucas's theorem that is a Hasse derivative, times a
        power of x. So it maps a multiple of a higher power of the factor to a multiple of the factor.
        """
        factor, exponent = max(core.squarefree_parts(self.b.modulus.polynomial), key=lambda part: part[1])
        reduced = core.Modulus(factor)
        try:
            inverse = reduced((self.b**-1).lift())
        except ZeroDivisionError:
            raise _NoSolution from None
        b, k, place = self.b.lift(), 0, 1
        while place < exponent:
            codes = (reduced(core.weighted(b, place)) * inverse).lift().list() or [0]
            if len(codes) > 1 or codes[0] >= self.field.p:
                raise _NoSolution
            k, place = k + codes[0] * place, place * self.field.p
        self._learn(ZZ(k), ZZ(place))

    def _add_search(self, size: int) -> None:
        self._add(math.log2(2 * size) + product_cost(self.b.modulus), partial(self._search, size))

    def _search(self, size: int) -> None:
        """Try the next candidates, unless the queue is empty and so they all are the same modulo the order."""
        if not self._queue:
            return
        steps = field_logarithm.search(self.x**self.period, self.b * self.x**-self.candidate, size, self.watch)
        if steps is not None:
            self.candidate, self.is_solved = self.candidate + steps * self.period, True
        elif size < _LAST_SEARCH:
            self._add_search(size * _SEARCH_GROWTH)

    def _add_fields(self, parts: Parts) -> None:
        f = self.b.modulus.polynomial
        for degree, factors, modulus in by_degree(self.field, [g for g, _ in parts if _divides(g, f)]):
            cost = math.log2(degree * self.field.p.bit_length()) + product_cost(modulus)
            self._add(cost, partial(self._add_field, degree, factors, modulus))

    def _add_field(self, degree: int, factors: list[core.Matrix], modulus: core.Modulus) -> None:
        values = modulus.x(), modulus(self.b.lift())
        self._add_component(factors, Component(values, integers.pieces_of_group_order(self.field.p, degree)))

    def _add_component(self, factors: list[core.Matrix], component: Component) -> None:
        base, value = component.values
        if base.is_one():
            if not value.is_one():
                raise _NoSolution
        elif component.prime is None:
            self._add(component.cost(), partial(self._refine, factors, component))
        else:
            order = component.order(core.Residue.is_one)
            if not (value**order).is_one():
                raise _NoSolution
            # The base has its whole order modulo this factor.
            least = (base ** (order // component.prime)).lift()
            modulus = next(modulus for modulus in map(core.Modulus, factors) if not modulus(least).is_one())
            cost = field_logarithm.logarithm_cost(self.field, modulus, component.prime)
            self._add(cost, partial(self._take_logarithm, component, order, modulus))

    def _refine(self, factors: list[core.Matrix], component: Component) -> None:
        # The candidate may already fix the logarithm in this component, and then its pieces need no factoring.
        if (component.values[0] ** self.period.gcd(ZZ.prod(component.pieces))).is_one():
            return self._require(component)
        for part in component.refined(core.Residue.is_one, self.watch):
            self._add_component(factors, part)

    def _take_logarithm(self, component: Component, order: Any, modulus: core.Modulus) -> None:
        if self.period % order != 0:
            base, value = (modulus(residue.lift()) for residue in component.values)
            k = field_logarithm.of_prime_power_order(self.field, base, value, component.prime, order, self.watch)
            self._learn(k, order)
        self._require(component)

    def _require(self, component: Component) -> None:
        base, value = component.values
        if base ** (self.candidate % ZZ.prod(component.pieces)) != value:
            raise _NoSolution


def _divides(g: core.Matrix, f: core.Matrix) -> bool:
    return core.Modulus(g)(f).lift().shape[1] == 0


def logarithm_of(field: Field, b: core.Matrix, f: core.Matrix, factorisation: Callable[[], Parts]) -> Any:
    """Return the least k for the residue ``b`` modulo ``f``, or ``None``. The parts are those of a multiple of f."""
    if f.shape[1] == 1:
        return ZZ.zero()
    # Modulo the power of x in f, the powers of x are themselves until they vanish.
    vanishing, lowest = f.first_nonzero(), b.first_nonzero()
    if lowest < min(vanishing, b.shape[1]):
        modulus = core.Modulus(f)
        return ZZ(lowest) if modulus.x() ** lowest == modulus(b) else None
    if vanishing == f.shape[1] - 1:
        return ZZ(vanishing)
    try:
        with Watch() as watch:
            return _Logarithm(field, core.Modulus(f.columns_from(vanishing))(b), vanishing, watch).solve(factorisation)
    except _NoSolution:
        return None
