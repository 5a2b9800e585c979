"""Finds where Sage's objects keep their entries and coefficients, so that the bridge can copy them in bulk.

Compiling against Sage's headers would tie the build to one version of Sage, and of the M4RI inside it. Instead, small
objects with known contents are inspected, and a layout is used only if it explains every one of them. Otherwise the
caller goes through Sage's public methods.
"""

from __future__ import annotations

import itertools
import struct
from collections.abc import Iterator
from functools import cache
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import (
    ZZ,
    Element,
    FreeModuleElement,
    Matrix_dense,
    Matrix_generic_dense,
    Matrix_generic_sparse,
    Matrix_sparse,
    MatrixSpace,
    SageRing,
)
from sage_krylov._conversion.memory import number_at, peek
from sage_krylov._conversion.storage import ITEM_BITS, M4RIE_ITEMS, Item, item_of

_REAL_FORMATS = {Item.SINGLE_PRECISION: "f", Item.DOUBLE_PRECISION: "d"}
_SPARSE_ROW = struct.Struct("QiQqq")  # see bridge/sparse_rows.hpp
_HEADER_BYTES = 64
_MOST_KEPT = 256
Layout = tuple[int, int, int]  # the slot, the pointer and the stride of ``BufferLayout``
_layouts: dict[type, Layout] = {}
# The key has the identity of the ring, and the value keeps that ring alive.
_buffers: dict[tuple[type, int], tuple[core.Buffers | None, SageRing]] = {}


def _stored_row(sample: Any, item: Item, layout: Layout, i: int, size: int) -> bytes:
    """Read a row as the bridge would."""
    slot, pointer, stride = layout
    header = id(sample) if slot < 0 else number_at(id(sample) + slot)
    if item in M4RIE_ITEMS:
        header = number_at(header)
    rows = number_at(header + pointer)
    if item is Item.SPARSE:
        if len(row := peek(rows + i * _SPARSE_ROW.size, _SPARSE_ROW.size)) < _SPARSE_ROW.size:
            return b""
        entries, p, positions, length, count = _SPARSE_ROW.unpack(row)
        is_plausible = (p, length) == (sample.base_ring().order(), sample.ncols()) and 0 < count <= length
        return peek(positions, 8 * count) + peek(entries, 8 * count) if is_plausible else b""
    step = number_at(header + stride, 4) * (1 if item is Item.DIGIT else 8)
    return peek(number_at(rows + 8 * i) if stride < 0 else rows + i * step, size)


def _image(row: list[int], item: Item, order: int) -> bytes:
    """Return the bytes that a row of these numbers should be."""
    if item in _REAL_FORMATS:
        return struct.pack(f"{len(row)}{_REAL_FORMATS[item]}", *row)
    if item is Item.SPARSE:
        return _image([j for j, number in enumerate(row) if number] + [*filter(None, row)], Item.WORD, order)
    if item is Item.DIGIT:
        width = max(w for w in range(1, 9) if order**w <= 256)
        groups = (row[j : j + width] for j in range(0, len(row), width))
        return bytes(sum(number * order ** (width - 1 - t) for t, number in enumerate(group)) for group in groups)
    bits = ITEM_BITS[item]
    return sum(number << bits * j for j, number in enumerate(row)).to_bytes(-(-bits * len(row) // 8), "little")


def _telling_entries(ring: SageRing) -> list[tuple[Any, int]]:
    """Return elements with the numbers that should be stored for them. They are spread over the whole field."""
    q = int(ring.order())
    numbers = [number % q for number in (0, 1, 2, 3, q // 3, q // 2, q // 2 + 1, q - 2, q - 1, 5 * q // 7, q // 11)]
    if ring.degree() == 1:
        return [(ring(number), number) for number in numbers]
    p, powers = int(ring.characteristic()), [ring.gen() ** u for u in range(ring.degree())]
    return [(sum(number // p**u % p * t for u, t in enumerate(powers)), number) for number in numbers]


def _sample(cls: type, ring: SageRing, item: Item, cols: int) -> tuple[Any, list[bytes]]:
    """Return a matrix or a vector of the class, with the bytes that its rows should be."""
    entries = _telling_entries(ring)
    rows = [[entries[(j + i * (j * j // 7 + 1)) % len(entries)] for j in range(cols)] for i in range(3)]
    elements = [[element for element, _ in row] for row in rows]
    images = [_image([number for _, number in row], item, int(ring.order())) for row in rows]
    if issubclass(cls, FreeModuleElement):
        return cls(ring**cols, elements[0]), images[:1]
    sample = MatrixSpace(ring, 3, cols, sparse=item is Item.SPARSE, implementation=cls)(elements[::-1])
    # Where there is a table of rows, a swap may change only the table.
    sample.swap_rows(0, 2)
    return sample, images


def _candidates(cls: type) -> Iterator[Layout]:
    """Yield the layouts that the class might have."""
    start = next(
        base for base in (FreeModuleElement, Matrix_sparse, Matrix_dense) if issubclass(cls, base)
    ).__basicsize__
    headers = [(-1, start, cls.__basicsize__)] + [
        (slot, 0, _HEADER_BYTES + 8) for slot in range(start, cls.__basicsize__, 8)
    ]
    for slot, first, end in headers:
        # The number of columns can pass for the stride, which comes after it, so the search runs backwards.
        for stride, pointer in itertools.product([-1, *reversed(range(first, end, 4))], range(first, end, 8)):
            yield slot, pointer, stride


def _explains(layout: Layout, item: Item, sample: Any, images: list[bytes]) -> bool:
    return all(_stored_row(sample, item, layout, i, len(image)) == image for i, image in enumerate(images))


def _find_buffers(cls: type, ring: SageRing, item: Item) -> core.Buffers | None:
    # The layout is a matter of the class. The numbers that stand for the entries may differ from ring to ring.
    layout = _layouts.get(cls)
    if layout is None or not _explains(layout, item, *_sample(cls, ring, item, 16)):
        samples = [_sample(cls, ring, item, cols) for cols in (130, 300)]
        layout = next((guess for guess in _candidates(cls) if all(_explains(guess, item, *s) for s in samples)), None)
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
def entries_slot(cls: type) -> int | None:
    """Return the offset at which a generic matrix keeps its list of entries, or its dictionary if it is sparse."""
    if cls is not Matrix_generic_dense and cls is not Matrix_generic_sparse:
        return None
    is_sparse, values = cls is Matrix_generic_sparse, [2, 3, 5, 7, 11, 13]
    slot: int = (Matrix_sparse if is_sparse else Matrix_dense).__basicsize__
    sample = MatrixSpace(ZZ, 2, 3, sparse=is_sparse, implementation=cls)(values)
    entries = sample._dict() if is_sparse else sample._list()
    expected = {divmod(k, 3): value for k, value in enumerate(values)} if is_sparse else values
    # A sparse matrix also keeps the zero of its ring. Any further field might have to be set too.
    has_no_more = cls.__basicsize__ == slot + (16 if is_sparse else 8)
    return slot if has_no_more and entries == expected and number_at(id(sample) + slot) == id(entries) else None


@cache
def shape_slot() -> int | None:
    """Return the offset at which every matrix keeps its number of rows, if its number of columns follows that."""
    slot: int = Element.__basicsize__
    sample = MatrixSpace(ZZ, 3, 5, implementation="generic")()
    return slot if (number_at(id(sample) + slot), number_at(id(sample) + slot + 8)) == (3, 5) else None
