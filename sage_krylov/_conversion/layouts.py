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
_buffers: dict[tuple[type, Item], core.Buffers | None] = {}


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
    return sum(bit << bits * j for j, bit in enumerate(row)).to_bytes(-(-bits * len(row) // 8), "little")


def _sample(cls: type, ring: SageRing, item: Item, cols: int) -> tuple[Any, list[bytes]]:
    """Return a matrix or a vector of the class, with the bytes that its rows should be."""
    rows = [[int(j * j % (7 + 4 * i) < 3) for j in range(cols)] for i in range(3)]
    if issubclass(cls, FreeModuleElement):
        return cls(ring**cols, rows[0]), [_image(rows[0], item)]
    sample = MatrixSpace(ring, 3, cols, implementation=cls)(rows[::-1])
    # Where there is a table of rows, a swap may change only the table.
    sample.swap_rows(0, 2)
    return sample, [_image(row, item) for row in rows]


def _candidates(cls: type) -> Iterator[tuple[int, int, int]]:
    """Yield the layouts that the class might have, as the slot, the stride and the pointer of ``BufferLayout``."""
    start = (FreeModuleElement if issubclass(cls, FreeModuleElement) else Matrix_dense).__basicsize__
    headers = [(-1, start, cls.__basicsize__)] + [
        (slot, 0, _HEADER_BYTES + 8) for slot in range(start, cls.__basicsize__, 8)
    ]
    for slot, first, end in headers:
        # The number of columns can pass for the stride, which comes after it, so the search runs backwards.
        yield from itertools.product([slot], [-1, *reversed(range(first, end, 4))], range(first, end, 8))


def _find_buffers(cls: type, ring: SageRing, item: Item) -> core.Buffers | None:
    samples = [_sample(cls, ring, item, cols) for cols in (130, 300)]
    for slot, stride, pointer in _candidates(cls):
        if all(
            peek(_row_address(sample, i, slot, pointer, stride), len(image)) == image
            for sample, images in samples
            for i, image in enumerate(images)
        ):
            return core.Buffers(item, slot, pointer, stride)
    return None


def buffers_of(cls: type, ring: SageRing) -> core.Buffers | None:
    """Return the layout of a class of matrices or vectors over ``ring``, or ``None`` if it has no known buffer."""
    item = item_of(cls, ring)
    if item is None:
        return None
    if (cls, item) not in _buffers:
        _buffers[cls, item] = _find_buffers(cls, ring, item)
    return _buffers[cls, item]


def polynomial_buffers(cls: type, ring: SageRing) -> core.Buffers | None:
    """Return the layout of a class of polynomials over GF(2), as that of a matrix with one row of bits."""
    if (cls, Item.BIT) not in _buffers:
        rows = [[*(int(j * j % 7 < 3) for j in range(degree)), 1] for degree in (130, 300)]
        samples = [(ring(row), _image(row, Item.BIT)) for row in rows]
        pointers = [
            pointer
            for pointer in range(object.__basicsize__, cls.__basicsize__, 8)
            if all(peek(number_at(id(f) + pointer), len(image)) == image for f, image in samples)
        ]
        # Only row 0 is ever asked for, so any number serves as the stride.
        _buffers[cls, Item.BIT] = core.Buffers(Item.BIT, -1, pointers[0], 0) if len(pointers) == 1 else None
    return _buffers[cls, Item.BIT]


@cache
def generic_list_slot() -> int | None:
    """Return the offset of the list of entries in a generic dense matrix, if that is its only field."""
    slot: int = Matrix_dense.__basicsize__
    sample = MatrixSpace(ZZ, 1, implementation="generic")(1)
    is_known = type(sample) is Matrix_generic_dense and Matrix_generic_dense.__basicsize__ == slot + 8
    return slot if is_known and number_at(id(sample) + slot) == id(sample._list()) else None


@cache
def shape_slot() -> int | None:
    """Return the offset at which every matrix keeps its number of rows, if its number of columns follows that."""
    slot: int = Element.__basicsize__
    sample = MatrixSpace(ZZ, 3, 5, implementation="generic")()
    return slot if (number_at(id(sample) + slot), number_at(id(sample) + slot + 8)) == (3, 5) else None
