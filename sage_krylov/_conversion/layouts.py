"""Finds where Sage's objects keep their entries and coefficients, so that the bridge can copy them in bulk.

Compiling against Sage's headers would tie the build to one version of Sage, and of the M4RI inside it. Instead, small
objects with known contents are inspected, and a layout is used only if it explains every one of them. Otherwise the
caller goes through Sage's public methods.
"""

from __future__ import annotations

import ctypes
import itertools
import os
import struct
from collections.abc import Iterator
from enum import IntEnum
from functools import cache
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import (
    ZZ,
    FreeModuleElement,
    IntegerMod_abstract,
    Matrix_dense,
    Matrix_generic_dense,
    MatrixSpace,
    SageRing,
)


class Item(IntEnum):
    """How Sage stores one entry; see ``bridge/buffers.hpp``."""

    BIT = 0
    SINGLE_PRECISION = 1
    DOUBLE_PRECISION = 2
    WORD = 3


ITEM_BYTES = {Item.BIT: 1 / 8, Item.SINGLE_PRECISION: 4, Item.DOUBLE_PRECISION: 8, Item.WORD: 8}
_ITEM_FORMATS = {Item.SINGLE_PRECISION: "f", Item.DOUBLE_PRECISION: "d", Item.WORD: "Q"}
_ITEMS = {
    "Matrix_mod2_dense": Item.BIT,
    "Matrix_modn_dense_float": Item.SINGLE_PRECISION,
    "Matrix_modn_dense_double": Item.DOUBLE_PRECISION,
    "Matrix_modn_dense_flint": Item.WORD,
    "Vector_mod2_dense": Item.BIT,
    "Vector_modn_dense": Item.WORD,
}
_HEADER_BYTES = 64
_buffers: dict[type, core.Buffers | None] = {}


def item_of(cls: type) -> Item | None:
    """Return how a class of matrices or vectors stores an entry, or ``None`` if it has no buffer of entries."""
    return _ITEMS.get(cls.__name__)


def _peek(address: int, size: int) -> bytes:
    """Return the bytes at ``address``, or none if they are not mapped: they pass through a pipe, which cannot crash."""
    source, sink = os.pipe()
    try:
        return os.read(source, os.write(sink, (ctypes.c_char * size).from_address(address))) if address else b""
    except (OSError, ValueError, OverflowError):
        return b""
    finally:
        os.close(source)
        os.close(sink)


def _number(address: int, size: int = 8) -> int:
    return int.from_bytes(_peek(address, size), "little")


def _row_address(sample: Any, i: int, slot: int, pointer: int, stride: int) -> int:
    header = id(sample) if slot < 0 else _number(id(sample) + slot)
    rows = _number(header + pointer)
    return _number(rows + 8 * i) if stride < 0 else rows + 8 * i * _number(header + stride, 4)


def _image(row: list[int], item: Item) -> bytes:
    if item is Item.BIT:
        return sum(bit << j for j, bit in enumerate(row)).to_bytes(len(row) // 8 + 1, "little")
    return struct.pack(f"{len(row)}{_ITEM_FORMATS[item]}", *row)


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


def _find_buffers(cls: type, ring: SageRing) -> core.Buffers | None:
    item = item_of(cls)
    if item is None:
        return None
    samples = [_sample(cls, ring, item, cols) for cols in (130, 300)]
    for slot, stride, pointer in _candidates(cls):
        if all(
            _peek(_row_address(sample, i, slot, pointer, stride), len(image)) == image
            for sample, images in samples
            for i, image in enumerate(images)
        ):
            return core.Buffers(item, slot, pointer, stride)
    return None


def buffers_of(cls: type, ring: SageRing) -> core.Buffers | None:
    """Return the layout of a class of matrices or vectors over ``ring``, or ``None`` if it has no known buffer."""
    if cls not in _buffers:
        _buffers[cls] = _find_buffers(cls, ring)
    return _buffers[cls]


def polynomial_buffers(cls: type, ring: SageRing) -> core.Buffers | None:
    """Return the layout of a class of polynomials over GF(2), as that of a matrix with one row of bits."""
    if cls not in _buffers:
        rows = [[*(int(j * j % 7 < 3) for j in range(degree)), 1] for degree in (130, 300)]
        samples = [(ring(row), _image(row, Item.BIT)) for row in rows]
        pointers = [
            pointer
            for pointer in range(object.__basicsize__, cls.__basicsize__, 8)
            if all(_peek(_number(id(f) + pointer), len(image)) == image for f, image in samples)
        ]
        # Only row 0 is ever asked for, so any number serves as the stride.
        _buffers[cls] = core.Buffers(Item.BIT, -1, pointers[0], 0) if len(pointers) == 1 else None
    return _buffers[cls]


@cache
def generic_list_slot() -> int | None:
    """Return the offset of the list of entries in a generic dense matrix, if that is its only field."""
    slot: int = Matrix_dense.__basicsize__
    sample = MatrixSpace(ZZ, 1, implementation="generic")(1)
    is_known = type(sample) is Matrix_generic_dense and Matrix_generic_dense.__basicsize__ == slot + 8
    return slot if is_known and _number(id(sample) + slot) == id(sample._list()) else None


def _stored_value(element: Any, offset: int, is_mpz: bool) -> int:
    address = id(element) + offset
    if not is_mpz:
        return _number(address)
    return _number(_number(address + 8), 8 * min(_number(address + 4, 4), 512))


def elements_of(ring: SageRing, p: int) -> core.Elements:
    """Return the layout of the elements of ``ring``, a field of order ``p``."""
    one = ring.one()
    name = type(one).__name__
    is_mpz = name == "IntegerMod_gmp"
    offset = IntegerMod_abstract.__basicsize__
    known = (is_mpz or name in ("IntegerMod_int", "IntegerMod_int64")) and all(
        _stored_value(element, offset, is_mpz) == int(element) for element in (one, -one, ring(p // 3), ring(0))
    )
    return core.Elements(ring, one, offset if known else -1, is_mpz)
