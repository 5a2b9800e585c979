"""The base rings that are not known as finite fields: the rationals, the integers, and the integers modulo n.

Each has the interface of ``Field``, so that the rest of the package is written once for all of them.
"""

from __future__ import annotations

from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.messages import brief
from sage_krylov._bindings.sage_imports import QQ, ZZ, Integer, IntegerModRing_generic, Rational, SageRing
from sage_krylov._conversion.fields import MOST_KEPT, Field, find_field, is_declared_field, known_field, problem_with

# For a longer modulus, even the quick test for a prime takes long, and cannot be interrupted.
_MOST_TESTED_BITS = 2048


class Rationals(Field):
    """The rationals, for a matrix over ``source``. Results are written over ``ring``, which is ZZ only for powers."""

    def __init__(self, source: SageRing, ring: SageRing = QQ) -> None:
        self.source, self.ring, self.library = source, ring, core.rational
        self.p, self.degree, self.native, self.elements = 0, 1, None, Rational if ring is QQ else Integer
        self._implementation = None
        self._native_bytes, self._sage_bytes, self._object_bytes = 4, 16, 128

    def describe_values(self) -> str:
        return "integers or rationals"

    def is_same_field(self, ring: SageRing) -> bool:
        return ring is QQ

    def contains(self, ring: SageRing) -> bool:
        return ring is QQ

    def fraction(self, numerator: int, denominator: int) -> Any:
        return Rational((numerator, denominator))

    def require_coercion(self, ring: SageRing, name: str) -> None:
        if ring is not ZZ and ring is not QQ:
            raise TypeError(f"{name} must be over the integers or the rationals, not over {brief(ring)}")

    def contrast(self, ring: SageRing) -> str:
        return ""

    def for_power(self, result: Any, given: Any = None, exponent: int = 0) -> Field:
        is_rational = exponent < 0 or getattr(given, "base_ring", type(None))() is QQ
        return _INTEGER_RESULTS if self.source is ZZ and not is_rational and result.is_integral() else self


RATIONALS, _INTEGERS, _INTEGER_RESULTS = Rationals(QQ), Rationals(ZZ), Rationals(ZZ, ZZ)


def _seems_prime(n: int) -> bool:
    return n.bit_length() <= _MOST_TESTED_BITS and core.is_probable_prime(n)


class IntegersModulo(Field):
    """A ring Zmod(n) that is not known to be a field. Only the methods that need no field may use it.

    If n is a probable prime, those methods run the code for fields without a proof. That code checks each division, and
    its powers and polynomials are identities that hold modulo any n for which those divisions succeed.
    """

    def _arithmetic(self) -> tuple[core.Field, Any]:
        return super()._arithmetic() if _seems_prime(self.p) else (core.modular.ring(self.p), core.modular)


def _is_modular(ring: SageRing) -> bool:
    return isinstance(ring, IntegerModRing_generic) and ring.order() > 1


def is_composite(ring: SageRing) -> bool:
    """Return whether ``ring`` is a Zmod(n) that the code for fields cannot serve."""
    return _is_modular(ring) and not is_declared_field(ring) and not _seems_prime(int(ring.order()))


# The key is the identity of the ring, as in fields.py.
_rings: dict[int, Field] = {}


def known_ring(ring: SageRing) -> Field | None:
    """Return ``ring`` if it is QQ or ZZ, or a Zmod(n) over which the plugin has recently worked without a field."""
    return RATIONALS if ring is QQ else _INTEGERS if ring is ZZ else _rings.get(id(ring))


def find_ring(ring: SageRing) -> Field | None:
    """Return ``ring`` if the plugin takes powers over it. Its modulus is neither factored nor proved to be prime."""
    found = known_field(ring) or known_ring(ring) or find_field(ring, prove=False)
    if found is None and _is_modular(ring):
        if len(_rings) >= MOST_KEPT:
            _rings.clear()
        found = _rings[id(ring)] = IntegersModulo(ring)
    return found


def exact_ring(ring: SageRing) -> Field:
    """Return the same, or raise ``TypeError``."""
    if (found := find_ring(ring)) is None:
        raise TypeError(
            f"the base ring must be a finite field given as GF(q), or Zmod(n), QQ or ZZ, not {brief(ring)}"
            f"{problem_with(ring)}"
        )
    return found


def exact_field(ring: SageRing) -> Field:
    """Return ``ring`` as a finite field or as the rationals, or raise ``TypeError``."""
    found = known_ring(ring) if ring is QQ or ring is ZZ else find_field(ring)
    if found is None:
        others = (
            ". This method needs a field. Without one there are fast_power, apply_power, evaluate_polynomial, "
            "krylov_iterates and eventual_period"
        )
        raise TypeError(
            f"the base ring must be a finite field given as GF(q) or Zmod(p), or QQ or ZZ, not {brief(ring)}"
            f"{problem_with(ring)}{others if _is_modular(ring) else ''}"
        )
    return found
