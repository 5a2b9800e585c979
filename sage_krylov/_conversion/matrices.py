"""Copies matrices from Sage to the library and back.

The library's vectors are rows and Sage's are mostly columns, so matrices can be transposed on the way.
"""

from __future__ import annotations

from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import (
    QQ,
    ZZ,
    Matrix_generic_dense,
    SageMatrix,
    version,
)
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.layouts import Item, buffers_of, generic_list_slot, item_of

# Until this version Sage's constructor of a zero matrix visits every entry in Python.
_HAS_FAST_ZERO = tuple(int(part) for part in version.split(".")[:2]) >= (10, 3)


def read_matrix(field: Field, A: SageMatrix, transposed: bool = False, name: str = "A") -> core.Matrix:
    """Return a copy of ``A``, or of its transpose. Its base ring must have passed ``field.require_coercion``."""
    rows, cols = A.nrows(), A.ncols()
    ring = A._base_ring
    is_same = field.is_same_field(ring)
    # The bridge reads the elements of the field's own ring, and whatever stands for an integer.
    is_foreign = ring is QQ or not (ring is field.ring or ring is ZZ or ring.order() == field.p)
    # For this class, listing the stored entries makes an object of each, which takes longer than a dense copy.
    if type(A).__name__ == "Matrix_modn_sparse" and rows * cols > 256 and 16 * A.density() > 1:
        A = A.dense_matrix()
    if A.is_sparse():
        stored = A.dict()
        if is_foreign:
            stored = {place: arguments.residue(field, value, name) for place, value in stored.items()}
        result = core.Matrix(field.native, *((cols, rows) if transposed else (rows, cols)))
        result.read_dict(stored, field.elements, transposed)
        return result
    if ring is ZZ and field.degree == 1 and item_of(field.matrix_space(rows, cols).Element, field.ring) is not None:
        A, is_same = A.change_ring(field.ring), True
    buffers = buffers_of(type(A), A._base_ring) if is_same else None
    if buffers is not None:
        result = core.Matrix(field.native, *((cols, rows) if transposed else (rows, cols)))
        result.read_buffer(A, buffers, transposed)
        return result
    entries = A._list() if type(A) is Matrix_generic_dense else A.list()
    result = read_rows(field, arguments.residues(field, entries, name) if is_foreign else entries, rows, cols)
    return result.transposed() if transposed else result


def read_rows(field: Field, entries: list[Any], rows: int, cols: int) -> core.Matrix:
    """Return the matrix with these entries, which are elements of the field or integers, row after row."""
    result = core.Matrix(field.native, rows, cols)
    result.read_list(entries, field.elements)
    return result


def _with_entries(space: Any, entries: list[Any]) -> SageMatrix:
    """Return the dense matrix of these residues. Sage's constructor would copy the list."""
    cls, slot = space.Element, generic_list_slot()
    if cls is not Matrix_generic_dense or slot is None:
        return cls(space, entries, False, False)
    result = cls.__new__(cls, space, None, None, None)
    core.install_list(result, slot, entries)
    return result


def write_matrix(field: Field, M: core.Matrix, transposed: bool = False, space: Any = None) -> SageMatrix:
    """Return ``M`` or its transpose, in ``space`` or else in the usual dense space."""
    if space is None:
        shape = M.shape[::-1] if transposed else M.shape
        field.require_room(work=0, result=shape[0] * shape[1])
        space = field.matrix_space(*shape)
    cls = space.Element
    buffers = buffers_of(cls, field.ring)
    if buffers is not None:
        # FLINT's class starts as the zero matrix at no cost. The others would visit their entries first.
        result = (
            cls(space, None) if item_of(cls, field.ring) is Item.WORD else cls.__new__(cls, space, None, None, None)
        )
        M.write_buffer(result, buffers, transposed)
        return result
    M = M.transposed() if transposed else M
    if space.is_sparse():
        field.require_room(work=0, result=0, objects=3 * M.count_nonzero())
        return cls(space, M.dict(field.elements), False, False)
    return _with_entries(space, M.list(field.elements))


def zero_matrix(field: Field, n: int) -> SageMatrix:
    """Return a new dense zero matrix."""
    field.require_room(work=0, result=n * n)
    space = field.matrix_space(n, n)
    if space.Element is Matrix_generic_dense:
        return _with_entries(space, [field.ring.zero()] * (n * n))
    if _HAS_FAST_ZERO or item_of(space.Element, field.ring) is None:
        return space.Element(space, None, False, False)
    return write_matrix(field, core.Matrix(field.native, n, n), space=space)
