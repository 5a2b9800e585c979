"""Finds where Sage's objects keep their entries and coefficients, so that the bridge can copy them in bulk.

Compiling against Sage's headers would tie the build to one version of Sage, and of the M4RI inside it. Instead, small
objects with known contents are inspected, and a layout is used only if it explains every one of them. Otherwise the
caller goes through Sage's public methods.
"""

from __future__ import annotations

import itertools
import struct
from collections.abc import Iterator
from enum import IntEnum
from functools import cache
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import (
    ZZ,
    Element,
    FreeModuleElement,
    Matrix_dense,
    Matrix_generic_dense,
    MatrixSpace,
    SageRing,
)
from sage_krylov._conversion.memory import number_at, peek


class Item(IntEnum):
    """How Sage stores one entry; see ``bridge/buffers.hpp``."""

    BIT = 0
    SINGLE_PRECISION = 1
    DOUBLE_PRECISION = 2
    WORD = 3
    TWO_BITS = 4
    FOUR_BITS = 5
    BYTE = 6
    TWO_BYTES = 7


_M4RIE_BITS = {Item.TWO_BITS: 2, Item.FOUR_BITS: 4, Item.BYTE: 8, Item.TWO_BYTES: 16}
ITEM_BITS = {Item.BIT: 1, Item.SINGLE_PRECISION: 32, Item.DOUBLE_PRECISION: 64, Item.WORD: 64, **_M4RIE_BITS}
_REAL_FORMATS = {Item.SINGLE_PRECISION: "f", Item.DOUBLE_PRECISION: "d"}
_ITEMS = {
    "Matrix_mod2_dense": Item.BIT,
    "Matrix_modn_dense_float": Item.SINGLE_PRECISION,
    "Matrix_modn_dense_double": Item.DOUBLE_PRECISION,
    "Matrix_modn_dense_flint": Item.WORD,
    "Vector_mod2_dense": Item.BIT,
    "Vector_modn_dense": Item.WORD,
}
_HEADER_BYTES = 64
_MOST_KEPT = 256
Layout = tuple[int, int, int]  # the slot, the pointer and the stride of ``BufferLayout``
_layouts: dict[type, Layout] = {}
# The key has the identity of the ring, and the value keeps that ring alive.
_buffers: dict[tuple[type, int], tuple[core.Buffers | None, SageRing]] = {}


def is_m4rie(cls: type) -> bool:
    """Return whether this is the class in which Sage keeps matrices over GF(2^k) for k up to 16."""
    return cls.__name__ == "Matrix_gf2e_dense"


def item_of(cls: type, ring: SageRing) -> Item | None:
    """Return how a class of matrices or vectors stores an entry, or ``None`` if it has no buffer of entries."""
    if is_m4rie(cls):
        return next(item for item, bits in _M4RIE_BITS.items() if ring.degree() <= bits)
    return _ITEMS.get(cls.__name__)


def _row_address(sample: Any, i: int, slot: int, pointer: int, stride: int) -> int:
    header = id(sample) if slot < 0 else number_at(id(sample) + slot)
    if is_m4rie(type(sample)):
        header = number_at(header)
    rows = number_at(header + pointer)
    return number_at(rows + 8 * i) if stride < 0 else rows + 8 * i * number_at(header + stride, 4)


def _image(row: list[int], item: Item) -> bytes:
    if item in _REAL_FORMATS:
        return struct.pack(f"{len(row)}{_REAL_FORMATS[item]}", *row)
    bits = ITEM_BITS[item]
    return sum(number << bits * j for j, number in enumerate(row)).to_bytes(-(-bits * len(row) // 8), "little")


def _telling_entries(ring: SageRing) -> list[tuple[Any, int]]:
    """Return elements with the numbers that should be stored for them. They are spread over the whole field."""
    q = int(ring.order())
    numbers = [number % q for number in (0, 1, 2, 3, q // 3, q // 2, q // 2 + 1, q - 2, q - 1, 5 * q // 7, q // 11)]
    if ring.degree() == 1:
        return [(ring(number), number) for number in numbers]
    powers = [ring.gen() ** u for u in range(ring.degree())]
    return [(sum((t for u, t in enumerate(powers) if number >> u & 1), ring.zero()), number) for number in numbers]


def _sample(cls: type, ring: SageRing, item: Item, cols: int) -> tuple[Any, list[bytes]]:
    """Return a matrix or a vector of the class, with the bytes that its rows should be."""
    entries = _telling_entries(ring)
    rows = [[entries[(j + i * (j * j // 7 + 1)) % len(entries)] for j in range(cols)] for i in range(3)]
    elements = [[element for element, _ in row] for row in rows]
    images = [_image([number for _, number in row], item) for row in rows]
    if issubclass(cls, FreeModuleElement):
        return cls(ring**cols, elements[0]), images[:1]
    sample = MatrixSpace(ring, 3, cols, implementation=cls)(elements[::-1])
    # Where there is a table of rows, a swap may change only the table.
    sample.swap_rows(0, 2)
    return sample, images


def _candidates(cls: type) -> Iterator[Layout]:
    """Yield the layouts that the class might have."""
    start = (FreeModuleElement if issubclass(cls, FreeModuleElement) else Matrix_dense).__basicsize__
    headers = [(-1, start, cls.__basicsize__)] + [
        (slot, 0, _HEADER_BYTES + 8) for slot in range(start, cls.__basicsize__, 8)
    ]
    for slot, first, end in headers:
        # The number of columns can pass for the stride, which comes after it, so the search runs backwards.
        for stride, pointer in itertools.product([-1, *reversed(range(first, end, 4))], range(first, end, 8)):
            yield slot, pointer, stride


def _explains(layout: Layout, sample: Any, images: list[bytes]) -> bool:
    return all(peek(_row_address(sample, i, *layout), len(image)) == image for i, image in enumerate(images))


def _find_buffers(cls: type, ring: SageRing, item: Item) -> core.Buffers | None:
    # The layout is a matter of the class. The numbers that stand for the entries may differ from ring to ring.
    layout = _layouts.get(cls)
    if layout is None or not _explains(layout, *_sample(cls, ring, item, 16)):
        samples = [_sample(cls, ring, item, cols) for cols in (130, 300)]
        layout = next((guess for guess in _candidates(cls) if all(_explains(guess, *s) for s in samples)), None)
    if layout is None:
        return None
    _layouts[cls] = layout
    return core.Buffers(item, *layout)


def buffers_of(cls: type, ring: SageRing) -> core.Buffers | None:
    """Return the layout of a class of matrices or vectors over ``ring``, or ``None`` if it has no known buffer."""
    known = _buffers.get((cls, id(ring)))
    if known is None:
        if len(_buffers) >= _MOST_KEPT:
            _buffers.clear()
        item = item_of(cls, ring)
        known = _buffers[cls, id(ring)] = None if item is None else _find_buffers(cls, ring, item), ring
    return known[0]


@cache
def polynomial_buffers(cls: type, ring: SageRing) -> core.Buffers | None:
    """Return the layout of a class of polynomials over GF(2), as that of a matrix with one row of bits."""
    rows = [[*(int(j * j % 7 < 3) for j in range(degree)), 1] for degree in (130, 300)]
    samples = [(ring(row), _image(row, Item.BIT)) for row in rows]
    pointers = [
        pointer
        for pointer in range(object.__basicsize__, cls.__basicsize__, 8)
        if all(peek(number_at(id(f) + pointer), len(image)) == image for f, image in samples)
    ]
    # Only row 0 is ever asked for, so any number serves as the stride.
    return core.Buffers(Item.BIT, -1, pointers[0], 0) if len(pointers) == 1 else None


@cache
def generic_list_slot() -> int | None:
    """Return the offset of the list of entries in a generic dense matrix, if that is its only field."""
    slot: int = Matrix_dense.__basicsize__
    sample = MatrixSpace(ZZ, 2, 3, implementation="generic")([[2, 3, 5], [7, 11, 13]])
    is_known = type(sample) is Matrix_generic_dense and Matrix_generic_dense.__basicsize__ == slot + 8
    is_known = is_known and sample._list() == [2, 3, 5, 7, 11, 13]
    return slot if is_known and number_at(id(sample) + slot) == id(sample._list()) else None


@cache
def shape_slot() -> int | None:
    """Return the offset at which every matrix keeps its number of rows, if its number of columns follows that."""
    slot: int = Element.__basicsize__
    sample = MatrixSpace(ZZ, 3, 5, implementation="generic")()
    return slot if (number_at(id(sample) + slot), number_at(id(sample) + slot + 8)) == (3, 5) else None
