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
    MatrixSpace,
    SageMatrix,
    version,
)
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import PrimeField
from sage_krylov._conversion.layouts import Item, buffers_of, generic_list_slot, item_of

# Until this version Sage's constructor of a zero matrix visits every entry in Python.
_HAS_FAST_ZERO = tuple(int(part) for part in version.split(".")[:2]) >= (10, 3)


def read_matrix(field: PrimeField, A: SageMatrix, transposed: bool = False, name: str = "A") -> core.Matrix:
    """Return a copy of ``A``, which is over ``field``, the integers or the rationals, or of its transpose."""
    rows, cols = A.nrows(), A.ncols()
    is_rational = A._base_ring is QQ
    # For this class, listing the stored entries makes an object of each, which takes longer than a dense copy.
    if type(A).__name__ == "Matrix_modn_sparse" and rows * cols > 256 and 16 * A.density() > 1:
        A = A.dense_matrix()
    if A.is_sparse():
        stored = A.dict()
        if is_rational:
            stored = {place: arguments.residue(field, value, name) for place, value in stored.items()}
        result = core.Matrix(field.native, *((cols, rows) if transposed else (rows, cols)))
        result.read_dict(stored, field.elements, transposed)
        return result
    if A._base_ring is ZZ and item_of(MatrixSpace(field.ring, rows, cols).Element) is not None:
        A = A.change_ring(field.ring)
    buffers = buffers_of(type(A), A._base_ring)
    if buffers is not None:
        result = core.Matrix(field.native, *((cols, rows) if transposed else (rows, cols)))
        result.read_buffer(A, buffers, transposed)
        return result
    entries = A._list() if type(A) is Matrix_generic_dense else A.list()
    result = read_rows(field, arguments.residues(field, entries, name) if is_rational else entries, rows, cols)
    return result.transposed() if transposed else result


def read_rows(field: PrimeField, entries: list[Any], rows: int, cols: int) -> core.Matrix:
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


def write_matrix(field: PrimeField, M: core.Matrix, transposed: bool = False, space: Any = None) -> SageMatrix:
    """Return ``M`` or its transpose, in ``space`` or else in the usual dense space."""
    if space is None:
        shape = M.shape[::-1] if transposed else M.shape
        field.require_room(work=0, result=shape[0] * shape[1])
        space = MatrixSpace(field.ring, *shape)
    cls = space.Element
    buffers = buffers_of(cls, field.ring)
    if buffers is not None:
        # FLINT's class starts as the zero matrix at no cost. The others would visit their entries first.
        result = cls(space, None) if item_of(cls) is Item.WORD else cls.__new__(cls, space, None, None, None)
        M.write_buffer(result, buffers, transposed)
        return result
    M = M.transposed() if transposed else M
    if space.is_sparse():
        field.require_room(work=0, result=0, objects=3 * M.count_nonzero())
        return cls(space, M.dict(field.elements), False, False)
    return _with_entries(space, M.list(field.elements))


def zero_matrix(field: PrimeField, n: int) -> SageMatrix:
    """Return a new dense zero matrix."""
    field.require_room(work=0, result=n * n)
    space = MatrixSpace(field.ring, n)
    if space.Element is Matrix_generic_dense:
        return _with_entries(space, [field.ring.zero()] * (n * n))
    if _HAS_FAST_ZERO or item_of(space.Element) is None:
        return space.Element(space, None, False, False)
    return write_matrix(field, core.Matrix(field.native, n, n), space=space)
