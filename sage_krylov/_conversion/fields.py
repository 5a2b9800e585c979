"""Recognises the rings of Sage that are finite fields, and pairs each with the library's field."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.messages import brief
from sage_krylov._bindings.pari_calls import require_main_thread, using_pari
from sage_krylov._bindings.sage_imports import (
    QQ,
    ZZ,
    Fields,
    FiniteField,
    IntegerModRing_generic,
    MatrixSpace,
    SageRing,
)
from sage_krylov._conversion.elements import LARGEST_TABLE, Coding, coefficients, elements_of
from sage_krylov._conversion.storage import ITEM_BITS, M4RIE_ITEMS, Item, item_of

MOST_KEPT = 256
# Below this bound primality is decided in microseconds.
_SMALL_MODULUS = 2**64


class Field:
    """A ring of Sage that is a finite field. It has ``order`` elements, which is ``p`` to the power ``degree``.

    ``library`` has the functions of ``core`` that compute over it. The subclasses in ``rings.py`` have their own.
    """

    native: Any
    elements: Any
    library: Any

    def __init__(self, ring: SageRing) -> None:
        self.ring = ring
        self.p, self.order = int(ring.characteristic()), int(ring.order())
        self.modulus = _defining_polynomial(ring)
        self.degree = max(1, len(self.modulus) - 1)
        self.native, self.library = self._arithmetic()
        self.coding = Coding(ring, self.p, self.degree)
        self.elements = elements_of(self.native, self.coding)
        # Sage may use another class for small matrices, and it is the large ones that can exhaust the memory.
        item = item_of(MatrixSpace(ring, 10**4).Element, ring)
        # Sage chooses the classes of M4RIE and MeatAxe even for PARI's fields, whose elements they cannot read.
        self._implementation = "generic" if item in (*M4RIE_ITEMS, Item.DIGIT) and not hasattr(ring, "_cache") else None
        self._native_bytes = self.native.entry_bytes() or 1 / 8
        self._object_bytes = self._element_bytes()
        self._sage_bytes = self._object_bytes if item is None or self._implementation else ITEM_BITS[item] / 8

    def __str__(self) -> str:
        return brief(self.ring)

    def _arithmetic(self) -> tuple[core.Field, Any]:
        return _native_field(self.p, self.modulus), core

    def _element_bytes(self) -> float:
        """Return a bound on the memory that one more entry takes in a list."""
        if self.degree == 1:
            return 96 + self.p.bit_length() / 8
        if self.order <= LARGEST_TABLE:
            return 8
        # Each element of PARI has its own copy of the defining polynomial.
        return 320 + 2 * self.degree * (1 / 8 if self.p == 2 else 8 if self.p < 2**64 else 32 + self.p.bit_length() / 8)

    def matrix_space(self, rows: int, cols: int) -> Any:
        """Return the usual space of dense matrices of that size."""
        if self._implementation is None:
            return MatrixSpace(self.ring, rows, cols)
        return MatrixSpace(self.ring, rows, cols, implementation=self._implementation)

    def require_room(self, *, work: int, result: int, objects: int = 0, more_bytes: int = 0) -> None:
        """Raise ``MemoryError`` unless that many entries fit: in the library, in Sage's matrices, and as objects."""
        if work + result + objects + more_bytes > 10000:
            sizes = ((work, self._native_bytes), (result, self._sage_bytes), (objects, max(96, self._object_bytes)))
            core.require_memory(more_bytes + sum(min(count, 10**200) * size for count, size in sizes))

    def has_room(self, *, work: int, result: int) -> bool:
        """Return whether ``require_room`` would pass."""
        try:
            self.require_room(work=work, result=result)
        except MemoryError:
            return False
        return True

    def is_same_field(self, ring: SageRing) -> bool:
        """Return whether ``ring`` is this field, in any implementation and with any name for its generator."""
        return ring is self.ring or (
            is_finite_ring(ring)
            and (ring.order(), ring.characteristic()) == (self.order, self.p)
            and _defining_polynomial(ring) == self.modulus
        )

    def contains(self, ring: SageRing) -> bool:
        """Return whether ``ring`` is this field, its prime field, or another subfield that Sage embeds in it."""
        if self.is_same_field(ring):
            return True
        if not is_finite_ring(ring) or ring.characteristic() != self.p or ring.order() >= self.order:
            return False
        return bool(ring.order() == self.p or self.ring.has_coerce_map_from(ring))

    def embedded(self, value: Any) -> Any:
        """Return an element of a ring that this field contains, as an integer or as an element of this very ring."""
        ring = value.parent()
        if ring.order() == self.p:
            return int(value)
        if ring is self.ring:
            return value
        return self.coding.element(coefficients(value)) if ring.order() == self.order else self.ring(value)

    def describe_values(self) -> str:
        """Return what an error message calls the values that stand for elements."""
        return f"elements of {self}, integers or rationals"

    def fraction(self, numerator: int, denominator: int) -> Any:
        """Return what the library reads as that fraction, or ``None`` if it has no value here."""
        return numerator * pow(denominator, -1, self.p) % self.p if math.gcd(denominator, self.p) == 1 else None

    def for_power(self, result: Any, given: Any = None, exponent: int = 0) -> Field:
        """Return the ring in which to write a power or an iterate, which was made from the argument ``given``."""
        return self

    def require_coercion(self, ring: SageRing, name: str) -> None:
        """Raise ``TypeError`` unless values in ``ring`` stand for values in this field."""
        if not (ring is ZZ or ring is QQ or self.contains(ring)):
            found = brief(ring) + self.contrast(ring)
            raise TypeError(f"{name} must be over {self}, the integers or the rationals, not over {found}")

    def contrast(self, ring: SageRing) -> str:
        """Return what an error message must add to tell a ring that is not this field from it."""
        if isinstance(ring, FiniteField) and ring.order() == self.order:
            first, second = brief(self.ring.modulus()), brief(ring.modulus())
            return f": the first field has the modulus {first}, and the second has {second}"
        return ""


def _defining_polynomial(ring: SageRing) -> tuple[int, ...]:
    """Return the coefficients of the modulus of an extension field, and nothing for a prime field."""
    return () if ring.order() == ring.characteristic() else tuple(map(int, ring.modulus().monic().list()))


@lru_cache(maxsize=MOST_KEPT)
def _native_field(p: int, modulus: tuple[int, ...]) -> core.Field:
    return core.Field(p, modulus)


def is_finite_ring(ring: SageRing) -> bool:
    """Return whether ``ring`` comes from ``GF`` or ``Zmod``, or is a residue field."""
    return isinstance(ring, (FiniteField, IntegerModRing_generic))


def is_declared_field(ring: SageRing) -> bool:
    """Return whether Sage already takes ``ring`` for a field."""
    return isinstance(ring, FiniteField) or bool(ring.category().is_subcategory(Fields()))


def _is_prime(p: Any) -> bool:
    with using_pari("proving that the modulus is prime"):
        return bool(p.is_prime())


def problem_with(ring: SageRing) -> str | None:
    """Return ``None`` for a finite field, and else what an error message can add to the name of the ring."""
    if not is_finite_ring(ring):
        return ""
    # Sage takes the user's word for it in GF(n, proof=False), Zmod(n, is_field=True) and check_irreducible=False. The
    # ring's own is_field() is avoided, because it changes the ring's category. Sage's own quick test calls PARI.
    p = ring.characteristic()
    if not (core.is_probable_prime(int(p)) and (p < _SMALL_MODULUS or is_declared_field(ring) or _is_prime(p))):
        return f": the modulus {brief(p)} is not prime"
    if modulus := _defining_polynomial(ring):
        try:
            _native_field(int(p), modulus)
        except core.ReducibleModulus:
            return f": the modulus {brief(ring.modulus())} is not irreducible"
    return None


# The key is the identity of the ring, since results must be over the caller's ring and not over an equal one.
_fields: dict[int, Field] = {}


def known_field(ring: SageRing) -> Field | None:
    """Return ``ring`` as a finite field if the plugin has recently worked over it."""
    if "pari_ffelt" in type(ring).__name__:
        require_main_thread("the elements of this field")
    return _fields.get(id(ring))


def find_field(ring: SageRing, *, prove: bool = True) -> Field | None:
    """Return ``ring`` as a finite field, or ``None`` if it is not one.

    With ``prove=False`` the answer is also ``None`` if it would take a proof that a large modulus is prime.
    """
    field = known_field(ring)
    if field is None and is_finite_ring(ring):
        if (prove or ring.order() < _SMALL_MODULUS or is_declared_field(ring)) and problem_with(ring) is None:
            if len(_fields) >= MOST_KEPT:
                _fields.clear()
            field = _fields[id(ring)] = Field(ring)
    return field


def finite_field(ring: SageRing) -> Field:
    """Return ``ring`` as a finite field, or raise ``TypeError``."""
    field = find_field(ring)
    if field is None:
        raise TypeError(
            f"the base ring must be a finite field given as GF(q) or Zmod(p), not {brief(ring)}{problem_with(ring)}"
        )
    return field
