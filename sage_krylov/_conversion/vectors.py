"""Reads the vectors that users pass: one vector, a matrix, an array, a subspace, or any iterable of vectors."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

from sage_krylov._bindings import core
from sage_krylov._bindings.messages import counted, kind
from sage_krylov._bindings.sage_imports import GROUP_ELEMENTS, FreeModule_generic, Matrix, Parent, Vector
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.layouts import buffers_of
from sage_krylov._conversion.matrices import read_matrix, read_rows, write_matrix

# An iterable that has no length may be endless, so it is read only up to these bounds. It may always have
# four times as many vectors as the dimension.
_MOST_VECTORS = 10**5
_MOST_ENTRIES = 10**7

# The library keeps several indices for each vector, besides a few copies of its entries.
_BYTES_PER_VECTOR, _COPIES = 96, 4

_FORMS = "a vector, a list of vectors, a matrix or a subspace"


class Vectors(NamedTuple):
    """The vectors as the rows of a matrix, and whether they were given as a single vector and not as a block."""

    rows: core.Matrix
    is_single: bool


def _require_room(field: Field, count: int, n: int, objects: int = 0) -> None:
    if count * (n + 1) > 10000:
        field.require_room(work=_COPIES * count * n, result=0, objects=objects, more_bytes=_BYTES_PER_VECTOR * count)


def _require_layout(field: Field, shape: tuple[int, int], n: int, columns: bool, name: str, has_side: bool) -> None:
    length, count = shape if columns else shape[::-1]
    if length == n:
        return _require_room(field, count, n)
    needed = counted(n, "row" if columns else "column")
    message = f"{name} must have {needed}, but it is {shape[0]} x {shape[1]}"
    if count == n:
        other = f", or pass side='{'left' if columns else 'right'}'" if has_side else ""
        message += f"; its vectors seem to be {'rows' if columns else 'columns'}: transpose it{other}"
    raise ValueError(message)


def _fits(field: Field, vector: Any, n: int) -> bool:
    return isinstance(vector, Vector) and vector.base_ring() is field.ring and len(vector) == n


def _listed(field: Field, items: Iterator[Any], n: int, name: str) -> list[Any]:
    """Return a copy of each vector as it was when it came, since an iterator may change it afterwards."""
    most = max(4 * n, min(_MOST_VECTORS, _MOST_ENTRIES // max(n, 1)))
    vectors = [
        item.__copy__() if _fits(field, item, n) else _entries(field, item, n, name, False)
        for item in islice(items, most)
    ]
    for _ in items:
        raise ValueError(
            f"{name} yields more than {most} vectors and may be endless: pass a list, a matrix or a subspace"
        )
    return vectors


def _entries(field: Field, vector: Any, n: int, name: str, is_single: bool) -> list[Any]:
    if not arguments.is_collection(vector):
        raise TypeError(f"{name} must be {_FORMS}, but it holds {kind(vector)}")
    if isinstance(vector, Vector):
        field.require_coercion(vector.base_ring(), name)
        if len(vector) == n:
            entries: list[Any] = vector.list()
            return entries if vector.base_ring() is field.ring else arguments.entries(field, entries, name)
    need = (
        f"{name} must have length {n}" if is_single else f"each item of {name} is one vector, and must have length {n}"
    )
    return arguments.entries(field, arguments.exactly(vector, n, need), name)


def _from_buffers(field: Field, vectors: list[Any], n: int) -> core.Matrix | None:
    """Copy vectors that all lie in one space over the field, if Sage keeps their entries in a buffer."""
    first = vectors[0]
    if not _fits(field, first, n):
        return None
    cls, space = type(first), first.parent()
    buffers = buffers_of(cls, field.ring)
    if buffers is None or not all(type(vector) is cls and vector.parent() is space for vector in vectors):
        return None
    result = core.Matrix(field.native, len(vectors), n)
    result.read_vectors(vectors, buffers)
    return result


def _read(field: Field, vectors: list[Any], n: int, name: str, is_single: bool = False) -> Vectors:
    _require_room(field, len(vectors), n)
    rows = _from_buffers(field, vectors, n) if vectors else None
    if rows is None:
        _require_room(field, len(vectors), n, objects=len(vectors) * n)
        checked = [_entries(field, vector, n, name, is_single) for vector in vectors]
        rows = read_rows(field, list(chain.from_iterable(checked)), len(checked), n)
    return Vectors(rows, is_single)


def _basis(field: Field, space: Any, n: int, name: str) -> Vectors:
    field.require_coercion(space.coordinate_ring(), name)
    if space.degree() != n:
        raise ValueError(f"the vectors of the space {name} must have length {n}, not {space.degree()}")
    return Vectors(read_matrix(field, space.basis_matrix(), name=name), False)


def read_vectors(field: Field, U: Any, n: int, columns: bool, name: str, *, has_side: bool = True) -> Vectors:
    """Return the vectors of length ``n`` that ``U`` stands for. In a matrix they are the columns, or else the rows."""
    if isinstance(U, (Matrix, *GROUP_ELEMENTS)):
        U = arguments.matrix(U, name)
        field.require_coercion(U.base_ring(), name)
        _require_layout(field, U.dimensions(), n, columns, name, has_side)
        return Vectors(read_matrix(field, U, columns, name), False)
    if isinstance(U, FreeModule_generic):
        return _basis(field, U, n, name)
    # Other spaces of vectors, such as linear codes, stand for their bases too.
    is_space = isinstance(U, Parent) and hasattr(U, "basis")
    if not arguments.is_collection(U) or (is_space and not isinstance(U.zero(), Vector)):
        raise TypeError(f"{name} must be {_FORMS}, not {kind(U)}")
    if is_space:
        return _read(field, _listed(field, iter(U.basis()), n, name), n, name)
    if getattr(U, "ndim", 1) == 2:
        _require_layout(field, U.shape, n, columns, name, has_side)
        _require_room(field, U.size // max(n, 1), n, objects=U.size)
        return _read(field, (U.T if columns else U).tolist(), n, name)
    if isinstance(U, Vector) or hasattr(U, "ndim"):
        return _read(field, [U], n, name, is_single=True)
    items = iter(U)
    head = list(islice(items, 1))
    is_stored = arguments.is_stored(U)
    if head and not arguments.is_collection(head[0]) and not isinstance(head[0], Matrix):
        return _read(field, [U if is_stored else chain(head, items)], n, name, is_single=True)
    return _read(field, list(U) if is_stored else _listed(field, chain(head, items), n, name), n, name)


def write_vector(field: Field, entries: core.Matrix) -> Any:
    """Return the dense vector with the entries of one row or one column, which is not empty."""
    space = field.ring ** max(entries.shape)
    if (buffers := buffers_of(space.element_class, field.ring)) is None:
        return space.element_class(space, entries.list(field.elements), coerce=False, copy=False)
    vector = space.zero().__copy__()
    entries.write_buffer(vector, buffers, entries.shape[0] > 1)
    return vector


def write_vectors(field: Field, vectors: Vectors, columns: bool) -> Any:
    """Return the one vector, or else the matrix that has the vectors as its columns or as its rows."""
    if not vectors.is_single:
        return write_matrix(field, vectors.rows, columns)
    return write_vector(field, vectors.rows) if vectors.rows.shape[1] else (field.ring**0)()
