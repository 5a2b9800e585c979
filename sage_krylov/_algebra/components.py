"""Takes a unit modulo a polynomial apart into components whose orders are powers of primes.

The order of the unit divides a number that can be far too large to factor. So that number is cut into coprime pieces.
Raising the unit to the product of some pieces leaves its component for the others, and a piece is factored only once
its component has turned out not to be trivial.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from sage_krylov._algebra import integers, known_primes
from sage_krylov._bindings import core
from sage_krylov._bindings.progress import Watch
from sage_krylov._bindings.sage_imports import ZZ
from sage_krylov._conversion.fields import Field

# It says whether a residue counts as 1.
Test = Callable[[core.Residue], bool]

_CYCLES_PER_MICROSECOND = 3000
_PRODUCT_CALL = 2  # microseconds


def product_cost(modulus: core.Modulus) -> float:
    """Return the cost of a product of residues. A cost is the binary logarithm of a guess at the microseconds."""
    cycles = modulus.polynomial.field.squaring_cycles(modulus.degree)
    return math.log2(_PRODUCT_CALL + cycles / _CYCLES_PER_MICROSECOND)


def by_degree(field: Field, factors: list[core.Matrix]) -> Iterator[tuple[int, list[core.Matrix], core.Modulus]]:
    """Group irreducible polynomials by degree. Yield the degree of their field over GF(p), them, and their product."""
    for length, group in groupby(sorted(factors, key=lambda f: f.shape), lambda f: f.shape[1]):
        members = list(group)
        yield field.degree * (length - 1), members, core.Modulus(core.product_of(field.native, members))


@dataclass(frozen=True)
class Component:
    """The same power of each of some units. The order of the first divides the product of the coprime pieces."""

    values: tuple[core.Residue, ...]
    pieces: list[Any]
    tried: int = 0  # how many of integers.SPLITTINGS have been tried on the pieces
    # Once there is only one piece, it is tested for being a power of a prime, and then that prime is proved.
    is_tested: bool = False
    probable_prime: Any = None
    prime: Any = None

    def _next_splitting(self) -> tuple[int, integers.Splitting]:
        ways = list(enumerate(integers.SPLITTINGS, 1))
        return next((pair for pair in ways[self.tried :] if self.pieces[0].nbits() > pair[1].least_bits), ways[-1])

    def cost(self) -> float:
        """Return the cost of ``refined``."""
        bits = sum(piece.nbits() for piece in self.pieces)
        if len(self.pieces) > 1:
            return math.log2(bits * len(self.values)) + product_cost(self.values[0].modulus)
        if not self.is_tested:
            return integers.test_cost(bits)
        if self.probable_prime is not None:
            return integers.proof_cost(self.probable_prime)
        return self._next_splitting()[1].cost(bits)

    def refined(self, is_trivial: Test, watch: Watch) -> list[Component]:
        """Take one step towards components that have a prime. Those that it returns may be trivial."""
        if len(self.pieces) > 1:
            watch.show(f"powers modulo a polynomial of degree {self.values[0].modulus.degree}")
            return self._halves(is_trivial)
        piece, candidate = self.pieces[0], self.probable_prime
        if not self.is_tested:
            watch.show(f"testing whether an integer of {piece.nbits()} bits is prime", cost=self.cost())
            return [replace(self, is_tested=True, probable_prime=integers.probable_prime_of(piece))]
        if candidate is not None:
            watch.show(f"proving that an integer of {candidate.nbits()} bits is prime", cost=self.cost())
            return [replace(self, probable_prime=None, prime=candidate if integers.is_prime(candidate) else None)]
        tables = "beyond" if known_primes.of_cunningham_tables() else "without"
        watch.show(f"factoring an integer of {piece.nbits()} bits, {tables} the Cunningham tables", cost=self.cost())
        tried, splitting = self._next_splitting()
        pieces = splitting.split(piece)
        return [replace(self, pieces=pieces, tried=tried, is_tested=pieces == self.pieces)]

    def _halves(self, is_trivial: Test) -> list[Component]:
        pieces = sorted(self.pieces, reverse=True)
        middle = 1 + (len(pieces) - 1) // 3
        small, large = sorted((pieces[:middle], pieces[middle:]), key=ZZ.prod)
        first = self._without(small, large)
        return [first, replace(self, pieces=small) if is_trivial(first.values[0]) else self._without(large, small)]

    def _without(self, dropped: list[Any], kept: list[Any]) -> Component:
        exponent = ZZ.prod(dropped)
        return replace(self, values=tuple(value**exponent for value in self.values), pieces=kept)

    def order(self, is_trivial: Test) -> Any:
        """Return the order of the first value, once the component has a prime."""
        value, order = self.values[0], ZZ.one()
        while not is_trivial(value):
            order *= self.prime
            if order == self.pieces[0]:
                break
            value **= self.prime
        return order


def prime_components(unit: core.Residue, pieces: list[Any], is_trivial: Test, watch: Watch) -> Iterator[Component]:
    """Yield a component for each prime in the order of ``unit``, which must divide the product of the pieces."""
    waiting = [Component((unit,), pieces)]
    while waiting:
        component = waiting.pop()
        if is_trivial(component.values[0]):
            continue
        if component.prime is None:
            waiting += component.refined(is_trivial, watch)
        else:
            yield component
