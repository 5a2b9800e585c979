"""Copies sparse matrices to the library without a dense copy, and recognises the arguments that can go that way."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.messages import brief
from sage_krylov._bindings.sage_imports import Matrix, SageMatrix, SageRing, proof_flag
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.layouts import buffers_of
from sage_krylov._conversion.matrices import is_foreign, read_matrix
from sage_krylov._conversion.rings import exact_field

ALGORITHMS = (None, "wiedemann", "dense")
LARGEST_SIZE = 2**31 - 1
# Up to this size, a sparse matrix of Sage goes the way of the dense ones, which can keep a decomposition on it.
LARGEST_DENSE = 200


class Sparse:
    """A sparse matrix in the library, with its field and the position of its algorithm in ``ALGORITHMS``."""

    def __init__(self, field: Field, native: core.SparseMatrix, route: int = 0) -> None:
        self._field, self._native, self._route = field, native, route
        self._transposed: core.SparseMatrix | None = None

    def _acting(self, on_columns: bool) -> core.SparseMatrix:
        """Return the matrix that does to a column what this one does to a column, or else to a row."""
        if on_columns:
            return self._native
        if self._transposed is None:
            self._transposed = self._native.transposed()
        return self._transposed

    def _size(self) -> int:
        """Return the size of a matrix that must be square."""
        return arguments.square_size(*self._native.shape)


def require_shape(rows: int, cols: int) -> None:
    """Raise ``ValueError`` unless the library can hold a sparse matrix of that shape."""
    if not 0 <= min(rows, cols) <= max(rows, cols) <= LARGEST_SIZE:
        raise ValueError(
            f"each dimension must be between 0 and 2^31 - 1, but the shape is {brief(rows)} x {brief(cols)}"
        )


def read_dictionary(field: Field, entries: dict[Any, Any], rows: int, cols: int) -> core.SparseMatrix:
    """Return the matrix with these values, which are elements of the field or integers."""
    require_shape(rows, cols)
    result = core.EntryList(field.native, rows, cols, len(entries))
    result.read_dict(entries, field.elements)
    return result.finish()


def read_sparse(field: Field, A: SageMatrix, name: str = "A") -> core.SparseMatrix:
    """Return a copy of ``A``. Its base ring must have passed ``field.require_coercion``."""
    rows, cols = A.nrows(), A.ncols()
    require_shape(rows, cols)
    if not A.is_sparse():
        return core.SparseMatrix(read_matrix(field, A, name=name))
    if field.is_same_field(A._base_ring) and (buffers := buffers_of(type(A), A._base_ring)) is not None:
        result = core.EntryList(field.native, rows, cols, 0)
        result.read_buffer(A, buffers, rows)
        return result.finish()
    entries = A._dict()
    if is_foreign(field, A._base_ring):
        entries = {place: arguments.entry(field, value, name) for place, value in entries.items()}
    return read_dictionary(field, entries, rows, cols)


def as_sparse(A: Any, over: Callable[[SageRing], Field] = exact_field) -> Sparse | None:
    """Return ``A`` in the library if it is a SparseMatrix, or a sparse matrix of Sage that is not small.

    It must be square, and over a finite field. ``over`` is as for ``arguments.square_matrix``.
    """
    if isinstance(A, Sparse):
        A._size()
        return A
    if not (isinstance(A, Matrix) and A.is_sparse() and A.nrows() > LARGEST_DENSE):
        return None
    field = over(A._base_ring)
    arguments.square_size(A.nrows(), A.ncols())
    return Sparse(field, read_sparse(field, A)) if field.library is core else None


def field_of(A: Any, over: Callable[[SageRing], Field] = exact_field) -> Field:
    """Return the field of a SparseMatrix, or of whatever stands for a matrix."""
    return A._field if isinstance(A, Sparse) else over(arguments.matrix(A)._base_ring)


def wants_proof(proof: Any) -> bool:
    """Return the value of the keyword ``proof``, whose default is Sage's setting."""
    return bool(proof_flag(None, "linear_algebra")) if proof is None else arguments.flag(proof, "proof")
