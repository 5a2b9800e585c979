"""Copies matrices of integers and rationals from Sage to the library and back, as the text of Sage's own pickles."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any, cast

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import QQ, ZZ, MatrixSpace, SageMatrix, SageRing
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.storage import RATIONAL_MATRICES

_DENSE_CLASSES = [name for name in RATIONAL_MATRICES if name.endswith("dense")]
# Sage counts the letters of a matrix over ZZ with 32 bits, and asks for twice as many as it needs.
_MOST_LETTERS = 2**29


def _from_text(text: str, rows: int, cols: int, transposed: bool) -> core.Matrix:
    """The rest of the package passes such a matrix around like any other, and gives it only to ``field.library``."""
    return cast(core.Matrix, core.RationalMatrix.from_text(text.encode(), rows, cols, transposed))


def read_entries(entries: Sequence[Any], rows: int, cols: int, transposed: bool = False) -> core.Matrix:
    """Return the matrix with these integers and rationals, row after row, or its transpose."""
    return _from_text(" ".join([QQ(x).str(32) for x in entries]), rows, cols, transposed)


def read_rationals(field: Field, A: SageMatrix, transposed: bool) -> core.Matrix:
    """Return a copy of a matrix over ZZ or QQ, or of its transpose."""
    rows, cols = A.nrows(), A.ncols()
    field.require_room(work=8 * rows * cols, result=rows * cols)
    A = A.dense_matrix()
    if type(A).__name__ not in _DENSE_CLASSES or (
        A._base_ring is ZZ and rows * cols * (10 + A.height().nbits() // 5) > _MOST_LETTERS
    ):
        return read_entries(A.list(), rows, cols, transposed)
    return _from_text(A._export_as_string(32), rows, cols, transposed)


def write_rationals(field: Field, M: Any, transposed: bool, space: Any) -> SageMatrix:
    """Return ``M`` or its transpose over ``field.ring``. It is sparse if ``space`` is."""
    dense = MatrixSpace(field.ring, *(M.shape[::-1] if transposed else M.shape))
    if dense.Element.__name__ in _DENSE_CLASSES:
        result = dense.Element.__new__(dense.Element, dense, None, None, None)
        text = M.text(transposed)
        result._unpickle(text if field.ring is QQ else text.encode(), 0)
    else:
        result = dense((M.transposed() if transposed else M).list(field.elements))
    if space is None or space is dense:
        return result
    return (space if space.base_ring() is field.ring else space.change_ring(field.ring))(result)


def write_polynomial_columns(field: Field, M: Any, lengths: Sequence[int], ring: SageRing) -> SageMatrix:
    """Return the matrix of polynomials whose column j has the next ``lengths[j]`` rows of ``M`` as its coefficients."""
    rows, entries = M.shape[1], M.list(field.elements)
    spans = list(pairwise(accumulate(lengths, initial=0)))
    polynomials = [ring(entries[start * rows + i : end * rows : rows]) for i in range(rows) for start, end in spans]
    return MatrixSpace(ring, rows, len(spans))(polynomials)
