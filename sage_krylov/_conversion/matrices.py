"""Copies matrices from Sage to the library and back.

The library's vectors are rows and Sage's are mostly columns, so matrices can be transposed on the way.
"""

from __future__ import annotations

from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import QQ, ZZ, Matrix_generic_dense, SageMatrix, SageRing, version
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.layouts import buffers_of, entries_slot
from sage_krylov._conversion.rational_matrices import read_entries, read_rationals, write_rationals
from sage_krylov._conversion.storage import STORAGES, Item, item_of

# Until this version Sage's constructor of a zero matrix visits every entry in Python. MeatAxe's still does.
_HAS_FAST_ZERO = tuple(int(part) for part in version.split(".")[:2]) >= (10, 3)


def is_foreign(field: Field, ring: SageRing) -> bool:
    """Return whether the bridge cannot read these elements. It reads the field's own, and whatever is an integer."""
    return ring is QQ or not (ring is field.ring or ring is ZZ or ring.order() == field.p)


def read_matrix(field: Field, A: SageMatrix, transposed: bool = False, name: str = "A") -> core.Matrix:
    """Return a copy of ``A``, or of its transpose. Its base ring must have passed ``field.require_coercion``."""
    if field.p == 0:
        return read_rationals(field, A, transposed)
    rows, cols = A.nrows(), A.ncols()
    ring = A._base_ring
    is_same = field.is_same_field(ring)
    if ring is ZZ and field.degree == 1 and not A.is_sparse():
        if item_of(field.matrix_space(rows, cols).Element, field.ring) is not None:
            A, is_same = A.change_ring(field.ring), True
    buffers = buffers_of(type(A), A._base_ring) if is_same else None
    if buffers is not None or A.is_sparse():
        result = core.Matrix(field.native, *((cols, rows) if transposed else (rows, cols)))
        if buffers is not None:
            result.read_buffer(A, buffers, transposed)
        elif is_foreign(field, ring):
            stored = {place: arguments.entry(field, value, name) for place, value in A._dict().items()}
            result.read_dict(stored, field.elements, transposed)
        else:
            result.read_dict(A._dict(), field.elements, transposed)
        return result
    entries = A._list() if type(A) is Matrix_generic_dense else A.list()
    result = read_rows(
        field, arguments.entries(field, entries, name) if is_foreign(field, ring) else entries, rows, cols
    )
    return result.transposed() if transposed else result


def read_rows(field: Field, entries: list[Any], rows: int, cols: int) -> core.Matrix:
    """Return the matrix with these entries, which are elements of the field or integers, row after row."""
    if field.p == 0:
        return read_entries(entries, rows, cols)
    result = core.Matrix(field.native, rows, cols)
    result.read_list(entries, field.elements)
    return result


def with_entries(space: Any, entries: Any) -> SageMatrix:
    """Return the matrix of a list or a dictionary of elements. Sage's constructor would copy them."""
    cls = space.Element
    if (slot := entries_slot(cls)) is None:
        return cls(space, entries, False, False)
    result = STORAGES[cls.__name__].blank(space)
    core.install_entries(result, slot, entries)
    return result


def write_matrix(field: Field, M: core.Matrix, transposed: bool = False, space: Any = None) -> SageMatrix:
    """Return ``M`` or its transpose, in ``space`` or else in the usual dense space."""
    if field.p == 0:
        return write_rationals(field, M, transposed, space)
    if space is None:
        shape = M.shape[::-1] if transposed else M.shape
        field.require_room(work=0, result=shape[0] * shape[1])
        space = field.matrix_space(*shape)
    cls = space.Element
    buffers = buffers_of(cls, field.ring)
    if space.is_sparse():
        count = M.count_nonzero()
        field.require_room(work=0, result=0, objects=0 if buffers else 3 * count, more_bytes=16 * count)
    if buffers is not None:
        result = STORAGES[cls.__name__].blank(space)
        M.write_buffer(result, buffers, transposed)
        return result
    M = M.transposed() if transposed else M
    return with_entries(space, M.dict(field.elements) if space.is_sparse() else M.list(field.elements))


def overwrite_matrix(field: Field, A: SageMatrix, M: core.Matrix) -> None:
    """Give the dense and mutable matrix ``A`` the entries of ``M``."""
    A._cache = None
    if (buffers := buffers_of(type(A), field.ring)) is not None:
        M.write_buffer(A, buffers, False)
    elif entries_slot(A.parent().Element) is not None:
        A._list()[:] = M.list(field.elements)
    else:
        A.set_block(0, 0, write_matrix(field, M, space=A.parent()))


def zero_matrix(field: Field, n: int) -> SageMatrix:
    """Return a new dense zero matrix."""
    field.require_room(work=0, result=n * n)
    space = field.matrix_space(n, n)
    if space.Element is Matrix_generic_dense:
        return with_entries(space, [field.ring.zero()] * (n * n))
    item = item_of(space.Element, field.ring)
    if item is None or (_HAS_FAST_ZERO and item is not Item.DIGIT):
        return space.Element(space, None, False, False)
    return write_matrix(field, core.Matrix(field.native, n, n), space=space)
