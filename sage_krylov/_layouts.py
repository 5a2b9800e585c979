"""Finds where Sage's matrices and residues keep their values, so that the bridge can copy them in bulk.

Compiling against Sage's headers would tie the build to one version of Sage, and of the M4RI inside it. Instead, small
objects with known contents are inspected, and a layout is used only if it explains every one of them. Otherwise the
caller goes through Sage's public methods.
"""

from __future__ import annotations

import ctypes
import itertools
import os
import struct
from functools import cache
from typing import Any

from sage_krylov._library import core
from sage_krylov._sage import (
    ZZ,
    IntegerMod_abstract,
    Matrix_dense,
    Matrix_generic_dense,
    MatrixSpace,
    SageMatrix,
    SageRing,
)

ITEM_BYTES = {"Matrix_mod2_dense": 0, "Matrix_modn_dense_float": 4, "Matrix_modn_dense_double": 8}
_HEADER_BYTES = 64
_buffers: dict[type, core.Buffers | None] = {}


def _peek(address: int, size: int) -> bytes:
    """Return the bytes at ``address``, or none if they are not mapped: the kernel, which reads them, cannot crash."""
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


def _row_address(matrix: SageMatrix, i: int, slot: int, pointer: int, stride: int) -> int:
    header = _number(id(matrix) + slot)
    rows = header if pointer < 0 else _number(header + pointer)
    return _number(rows + 8 * i) if stride < 0 else rows + 8 * i * _number(header + stride, 4)


def _samples(cls: type, ring: SageRing) -> list[tuple[SageMatrix, list[bytes]]]:
    """Return matrices of the class, each with the bytes that its rows should be."""
    item = ITEM_BYTES[cls.__name__]
    samples = []
    for cols in (130, 300):
        rows = [[int(j * j % (7 + 4 * i) < 3) for j in range(cols)] for i in range(3)]
        if item:
            images = [struct.pack(f"{cols}{'f' if item == 4 else 'd'}", *row) for row in rows]
        else:
            images = [sum(bit << j for j, bit in enumerate(row)).to_bytes(cols // 8 + 1, "little") for row in rows]
        samples.append((cls(MatrixSpace(ring, 3, cols), rows, False, True), images))
    return samples


def _find_buffers(cls: type, ring: SageRing) -> core.Buffers | None:
    if cls.__name__ not in ITEM_BYTES or not cls.__module__.startswith("sage."):
        return None
    item = ITEM_BYTES[cls.__name__]
    samples = _samples(cls, ring)
    slots = range(Matrix_dense.__basicsize__, cls.__basicsize__, 8)
    pointers = [-1] if item else list(range(0, _HEADER_BYTES + 8, 8))
    strides = [-1] if item else [-1, *range(0, _HEADER_BYTES, 4)]
    for slot, stride, pointer in itertools.product(slots, strides, pointers):
        if all(
            _peek(_row_address(matrix, i, slot, pointer, stride), len(image)) == image
            for matrix, images in samples
            for i, image in enumerate(images)
        ):
            return core.Buffers(item, slot, pointer, stride)
    return None


def buffers_of(cls: type, ring: SageRing) -> core.Buffers | None:
    """Return the layout of a class of matrices over ``ring``, or ``None`` if it has no known buffer."""
    if cls not in _buffers:
        _buffers[cls] = _find_buffers(cls, ring)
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
