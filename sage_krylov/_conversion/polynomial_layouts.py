"""Finds where Sage's polynomials keep their coefficients, so that the bridge can copy them in bulk.

As in ``layouts.py``, a guess is used only if it explains some polynomials with known coefficients. Otherwise the caller
goes through Sage's public methods, as it does for the classes that hold a list or a dictionary of elements.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from enum import IntEnum
from functools import lru_cache, partial
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import Polynomial, SagePolynomial, SageRing
from sage_krylov._conversion.elements import Coding
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.memory import number_at
from sage_krylov._conversion.rings import exact_ring


class Kind(IntEnum):
    """How a polynomial holds its coefficients; see ``bridge/polynomial_storage.hpp``."""

    FLINT = 0
    NTL_BITS = 1
    NTL_INTEGERS = 2
    NTL_EXTENSION = 3


_KINDS = {
    "Polynomial_zmod_flint": Kind.FLINT,
    "Polynomial_GF2X": Kind.NTL_BITS,
    "Polynomial_dense_mod_p": Kind.NTL_INTEGERS,
    "Polynomial_ZZ_pEX": Kind.NTL_EXTENSION,
}
_HOLDER_BYTES = 64  # the search for the value in another object ends here
_LONGEST_KEPT = 64


def _stored_integers(vector: int, most: int) -> list[int]:
    integers = (number_at(vector + 8 * j) for j in range(min(number_at(vector - 32), most + 1)))
    return [number_at(integer + 16, 8 * number_at(integer + 8)) if integer else 0 for integer in integers]


def _stored_codes(address: int, kind: Kind, coding: Coding, most: int) -> list[int]:
    """Read the value at ``address`` as the bridge would, but give up after ``most`` coefficients."""
    items = number_at(address)
    if kind is Kind.FLINT:
        return [number_at(items + 8 * j) for j in range(min(number_at(address + 16), most + 1))]
    if kind is Kind.NTL_BITS:
        return [int(bit) for bit in reversed(f"{number_at(items, 8 * number_at(items - 8)):b}")]
    if kind is Kind.NTL_INTEGERS:
        return _stored_integers(items, most)
    places = range(min(number_at(items - 32), most + 1))
    return [coding.code(_stored_integers(number_at(items + 8 * j), coding.degree)) for j in places]


def _candidates(cls: type, kind: Kind) -> Iterator[tuple[int, int]]:
    """Yield the slots and offsets that the class might have."""
    for place in range(Polynomial.__basicsize__, cls.__basicsize__, 8):
        if kind is Kind.NTL_INTEGERS:
            yield from ((place, offset) for offset in range(object.__basicsize__, _HOLDER_BYTES, 8))
        else:
            yield -1, place


def _address(f: SagePolynomial, slot: int, offset: int) -> int:
    return (id(f) if slot < 0 else number_at(id(f) + slot)) + offset


def _full(term: SagePolynomial, length: int) -> SagePolynomial:
    """Return the polynomial of that length whose coefficients all equal the constant ``term``."""
    result, done = term, 1
    for bit in f"{length:b}"[1:]:
        result, done = result + result.shift(done), 2 * done
        if bit == "1":
            result, done = result.shift(1) + term, done + 1
    return result


class _Patterns(dict[int, Any]):
    """Makes the polynomials whose copies the bridge overwrites. The short ones are kept."""

    def __init__(self, ring: SageRing, kind: Kind, coding: Coding) -> None:
        term = ring([coding.decode(coding.code([coding.p - 1] * coding.degree))])
        # Only NTL's integers need room of their own. With FLINT, a shift would take a product.
        monomials = {Kind.FLINT: lambda n: term.reverse(n - 1), Kind.NTL_BITS: lambda n: term.shift(n - 1)}
        self._make: Callable[[int], SagePolynomial] = monomials.get(kind, partial(_full, term))

    def __missing__(self, length: int) -> SagePolynomial:
        return self._make(length) if length > _LONGEST_KEPT else self.setdefault(length, self._make(length))


def _term_bytes(field: Field, kind: Kind) -> float:
    """Return a bound on the memory that a coefficient takes in Sage."""
    integer = 48 + field.p.bit_length() / 8
    return (8, 1 / 8, integer, 96 + (field.degree + 4) * integer)[kind]


@lru_cache(maxsize=256)
def _find_converter(_identity: int, ring: SageRing) -> core.PolynomialRing | None:
    field, cls = exact_ring(ring.base_ring()), type(ring.zero())
    if (kind := _KINDS.get(cls.__name__)) is None or (field.degree > 1) != (kind is Kind.NTL_EXTENSION):
        return None
    coding = field.coding
    codes = [*coding.telling_codes() * (12 if kind is Kind.NTL_BITS else 1), 1]
    sample = ring([coding.decode(code) for code in codes])
    copy = sample + ring.zero()
    for slot, offset in _candidates(cls, kind):
        first, second = _address(sample, slot, offset), _address(copy, slot, offset)
        if all(_stored_codes(address, kind, coding, len(codes)) == codes for address in (first, second)):
            if number_at(first) == number_at(second):
                return None  # the copy shares its coefficients
            patterns = _Patterns(ring, kind, coding).__getitem__
            return core.PolynomialRing(
                field.native, kind, slot, offset, ring.zero(), patterns, _term_bytes(field, kind)
            )
    return None


def converter_of(ring: SageRing) -> core.PolynomialRing | None:
    """Return the converter for a ring of polynomials over a finite field, or ``None`` if its storage is unknown."""
    return _find_converter(id(ring), ring)
