"""Sage's many spellings of a prime field, each paired with the library's field."""

from __future__ import annotations

from functools import lru_cache

from sage_krylov import _layouts
from sage_krylov._library import core
from sage_krylov._sage import ZZ, FiniteField, IntegerModRing_generic, MatrixSpace, SageRing


class PrimeField:
    """A ring of Sage that is a prime field."""

    def __init__(self, ring: SageRing) -> None:
        self.ring = ring
        self.p = int(ring.characteristic())
        self.native = _native_field(self.p)
        self.elements = _layouts.elements_of(ring, self.p)
        bits = self.p.bit_length()
        item = _layouts.ITEM_BYTES.get(MatrixSpace(ring, 1).Element.__name__, 96 + bits / 8)
        self._sage_bytes = item or 1 / 8
        self._native_bytes = 1 / 8 if self.p == 2 else next((w for w in (1, 2, 4) if bits <= 8 * w), -(-bits // 64) * 8)

    def require_room(self, *, work: int, result: int) -> None:
        """Raise ``MemoryError`` unless that many entries fit in the library's storage and in Sage's."""
        if work + result > 10000:
            core.require_memory(min(work, 10**200) * self._native_bytes + min(result, 10**200) * self._sage_bytes)

    def require_coercion(self, ring: SageRing, name: str) -> None:
        """Raise ``TypeError`` unless values in ``ring`` stand for values in this field."""
        if ring is not self.ring and ring is not ZZ and (_problem(ring) or ring.characteristic() != self.p):
            raise TypeError(f"{name} must be over {self.ring} or the integers, not over {ring}")


@lru_cache(maxsize=256)
def _native_field(p: int) -> core.Field:
    return core.Field(p)


def _problem(ring: SageRing) -> str | None:
    if not isinstance(ring, (FiniteField, IntegerModRing_generic)):
        return "it is not a finite prime field"
    if ring.order() != ring.characteristic():
        return f"it is an extension of degree {ring.degree()}"
    # Sage takes the user's word for it in GF(n, proof=False) and Zmod(n, is_field=True).
    if not (ring.order().is_pseudoprime() and ring.is_field()):
        return f"its modulus {ring.order()} is not prime"
    return None


@lru_cache(maxsize=256, typed=True)
def find_prime_field(ring: SageRing) -> PrimeField | None:
    """Return ``ring`` as a prime field, or ``None`` if it is not one."""
    return None if _problem(ring) else PrimeField(ring)


def prime_field(ring: SageRing) -> PrimeField:
    """Return ``ring`` as a prime field, or raise ``TypeError``."""
    field = find_prime_field(ring)
    if field is None:
        raise TypeError(f"the base ring must be a prime field GF(p), not {ring}: {_problem(ring)}")
    return field
