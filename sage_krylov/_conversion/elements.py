"""Finds how the elements of a finite field of Sage hold their values, so that the bridge can copy them directly.

As in ``layouts.py``, a guess is used only if it explains some elements with known values. Otherwise the bridge calls
``Coding``, which needs only Sage's public methods.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import Element, IntegerMod_abstract, SageRing
from sage_krylov._conversion.memory import number_at

# The elements of an extension field up to this order are kept in tables.
LARGEST_TABLE = 2**16
_PARI_LENGTH = 2**56 - 1


class Storage(IntEnum):
    """How an element holds its value; see ``bridge/element_storage.hpp``."""

    UNKNOWN = 0
    WORD = 1
    GMP = 2
    LOGARITHM = 3
    NTL = 4
    PARI = 5


_STORAGES = {
    "IntegerMod_int": Storage.WORD,
    "IntegerMod_int64": Storage.WORD,
    "IntegerMod_gmp": Storage.GMP,
    "FiniteField_givaroElement": Storage.LOGARITHM,
    "FiniteField_ntl_gf2eElement": Storage.NTL,
    "FiniteFieldElement_pari_ffelt": Storage.PARI,
}


def coefficient_bits(p: int) -> int:
    """Return the number of bits in which the library keeps a number modulo ``p``."""
    return 1 if p == 2 else next((bits for bits in (8, 16, 32) if p < 2**bits), -(-p.bit_length() // 64) * 64)


def coefficients(element: Any) -> list[int]:
    """Return the coefficients of an element of an extension field, as a polynomial in the generator."""
    return [int(c) for c in element.polynomial().list()]


class Coding:
    """Converts between the elements of a field and their codes, which ``bridge/elements.hpp`` defines."""

    def __init__(self, ring: SageRing, p: int, degree: int) -> None:
        self.ring, self.p, self.degree, self.bits = ring, p, degree, coefficient_bits(p)

    def telling_codes(self) -> list[int]:
        """Return the codes of a few elements, which no other way to store values would give the same bytes."""
        starts = (1, self.p // 3, self.p // 2 + 1)
        mixed = [[(start + u * u) % self.p for u in range(self.degree)] for start in starts]
        return [0, 1, *map(self.code, [[self.p - 1] * self.degree, [0] * (self.degree - 1) + [1], *mixed])]

    def code(self, values: Sequence[int]) -> int:
        return sum(c << self.bits * u for u, c in enumerate(values))

    def element(self, values: Sequence[int]) -> Any:
        result, t = self.ring.zero(), self.ring.gen()
        for c in reversed(values):
            result = result * t + c
        return result

    def encode(self, element: Any) -> int:
        return int(element) if self.degree == 1 else self.code(coefficients(element))

    def decode(self, code: int) -> Any:
        if self.degree == 1:
            return self.ring(code)
        return self.element([code >> self.bits * u & (1 << self.bits) - 1 for u in range(self.degree)])


def _is_logarithm(logarithm: int, element: Any, coding: Coding) -> bool:
    """Givaro numbers its elements by reading their coefficients as digits, and takes a logarithm to that number."""
    table, number = coding.ring._cache, sum(c * coding.p**u for u, c in enumerate(coefficients(element)))
    is_in_range = logarithm < coding.p**coding.degree
    return bool(is_in_range and table.log_to_int(logarithm) == number and table.fetch_int(number) == element)


def _pari_words(header: int) -> int:
    return (number_at(header) & _PARI_LENGTH) - 2


def _stored_code(address: int, storage: Storage, coding: Coding) -> int:
    """Read the value at ``address`` as the bridge would."""
    if storage is Storage.WORD:
        return number_at(address)
    if storage is Storage.GMP:
        return number_at(number_at(address + 8), 8 * number_at(address + 4, 4))
    pointer = number_at(address)
    if storage is Storage.NTL:
        return number_at(pointer, 8 * number_at(pointer - 8))
    f = number_at(pointer + 16)
    if coding.p == 2:
        return number_at(f + 16, 8 * _pari_words(f))
    values = [number_at(f + 16 + 8 * u) for u in range(min(_pari_words(f), coding.degree))]
    return coding.code(values if coding.bits <= 64 else [number_at(z + 16, 8 * _pari_words(z + 8)) for z in values])


def _offset(storage: Storage, coding: Coding, samples: list[Any]) -> int | None:
    """Return the offset of the value in an element, if the samples confirm the storage."""
    if (coding.degree == 1) != (storage in (Storage.WORD, Storage.GMP)) or storage is Storage.UNKNOWN:
        return None
    first = (IntegerMod_abstract if coding.degree == 1 else Element).__basicsize__
    for offset in range(first, type(samples[0]).__basicsize__, 8):
        if storage is Storage.LOGARITHM:
            holds = all(_is_logarithm(number_at(id(x) + offset, 4), x, coding) for x in samples)
        else:
            holds = all(_stored_code(id(x) + offset, storage, coding) == coding.encode(x) for x in samples)
        if holds:
            return offset
    return None


def elements_of(native: core.Field, coding: Coding) -> core.Elements:
    """Return the converter for the elements of a field, which the library knows as ``native``."""
    p, degree = coding.p, coding.degree
    # The negative of this element has p - 1 for each coefficient, so it has room for any value.
    sample = coding.decode(coding.code([1] * degree))
    storage = _STORAGES.get(type(sample).__name__, Storage.UNKNOWN)
    order = p**degree if degree > 1 and p**degree <= LARGEST_TABLE else 0
    offset = _offset(storage, coding, [-sample, *map(coding.decode, coding.telling_codes())])
    if offset is None or (storage is Storage.LOGARITHM and not order):
        storage, offset = Storage.UNKNOWN, 0
    if storage is Storage.LOGARITHM:
        table = coding.ring._cache
        return core.Elements(native, table.log_to_int, table.fetch_int, sample, storage, offset, order)
    return core.Elements(native, coding.encode, coding.decode, sample, storage, offset, order)
