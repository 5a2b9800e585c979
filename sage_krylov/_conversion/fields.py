"""Recognises the rings of Sage that are prime fields, and pairs each with the library's field."""

from __future__ import annotations

from functools import lru_cache

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import (
    QQ,
    ZZ,
    Fields,
    FiniteField,
    IntegerModRing_generic,
    MatrixSpace,
    SageRing,
)
from sage_krylov._conversion import layouts

_MOST_KEPT = 256
# Below this bound primality is decided in microseconds.
_SMALL_MODULUS = 2**64


class PrimeField:
    """A ring of Sage that is a prime field."""

    def __init__(self, ring: SageRing) -> None:
        self.ring = ring
        self.p = int(ring.characteristic())
        self.native = _native_field(self.p)
        self.elements = layouts.elements_of(ring, self.p)
        bits = self.p.bit_length()
        # Sage may use another class for small matrices, and it is the large ones that can exhaust the memory.
        item = layouts.item_of(MatrixSpace(ring, 10**4).Element)
        self._object_bytes = 96 + bits / 8
        self._sage_bytes = self._object_bytes if item is None else layouts.ITEM_BYTES[item]
        self._native_bytes = 1 / 8 if self.p == 2 else next((w for w in (1, 2, 4) if bits <= 8 * w), -(-bits // 64) * 8)

    def require_room(self, *, work: int, result: int, objects: int = 0) -> None:
        """Raise ``MemoryError`` unless that many entries fit: in the library, in Sage's matrices, and as objects."""
        if work + result + objects > 10000:
            sizes = ((work, self._native_bytes), (result, self._sage_bytes), (objects, self._object_bytes))
            core.require_memory(sum(min(count, 10**200) * size for count, size in sizes))

    def is_same_field(self, ring: SageRing) -> bool:
        """Return whether ``ring`` is this field, in any of its implementations."""
        return ring is self.ring or (is_finite_ring(ring) and ring.order() == self.p)

    def require_coercion(self, ring: SageRing, name: str) -> None:
        """Raise ``TypeError`` unless values in ``ring`` stand for values in this field."""
        if not (ring is ZZ or ring is QQ or self.is_same_field(ring)):
            raise TypeError(f"{name} must be over {self.ring}, the integers or the rationals, not over {ring}")


@lru_cache(maxsize=_MOST_KEPT)
def _native_field(p: int) -> core.Field:
    return core.Field(p)


def is_finite_ring(ring: SageRing) -> bool:
    """Return whether ``ring`` comes from ``GF`` or ``Zmod``, or is a residue field."""
    return isinstance(ring, (FiniteField, IntegerModRing_generic))


def _is_declared_field(ring: SageRing) -> bool:
    return isinstance(ring, FiniteField) or bool(ring.category().is_subcategory(Fields()))


def _problem(ring: SageRing) -> str | None:
    """Return ``None`` for a prime field, and else what an error message can add to the name of the ring."""
    if not is_finite_ring(ring):
        return ""
    order = ring.order()
    if order != ring.characteristic():
        return f", which is an extension of degree {ring.degree()}"
    # Sage takes the user's word for it in GF(n, proof=False) and Zmod(n, is_field=True). The ring's own is_field() is
    # avoided, because it changes the ring's category.
    if not (order.is_pseudoprime() and (_is_declared_field(ring) or order.is_prime())):
        return f": the modulus {order} is not prime"
    return None


# The key is the identity of the ring, since results must be over the caller's ring and not over an equal one.
_fields: dict[int, PrimeField] = {}


def known_prime_field(ring: SageRing) -> PrimeField | None:
    """Return ``ring`` as a prime field if the plugin has recently worked over it."""
    return _fields.get(id(ring))


def find_prime_field(ring: SageRing, *, prove: bool = True) -> PrimeField | None:
    """Return ``ring`` as a prime field, or ``None`` if it is not one.

    With ``prove=False`` the answer is also ``None`` if it would take a proof that a large modulus is prime.
    """
    field = _fields.get(id(ring))
    if field is None and is_finite_ring(ring):
        if (prove or ring.order() < _SMALL_MODULUS or _is_declared_field(ring)) and _problem(ring) is None:
            if len(_fields) >= _MOST_KEPT:
                _fields.clear()
            field = _fields[id(ring)] = PrimeField(ring)
    return field


def prime_field(ring: SageRing) -> PrimeField:
    """Return ``ring`` as a prime field, or raise ``TypeError``."""
    field = find_prime_field(ring)
    if field is None:
        raise TypeError(f"the base ring must be a prime field given as GF(p) or Zmod(p), not {ring}{_problem(ring)}")
    return field
