"""Translates between the vectors on which a linear map of Sage acts, and the coordinates on which its matrix acts."""

from __future__ import annotations

from typing import Any, NamedTuple

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import FreeModuleMorphism, SageMatrix
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import read_matrix
from sage_krylov._conversion.vectors import Vectors, read_vectors


class Frame(NamedTuple):
    """What a linear map has besides its matrix. A matrix or an element of a matrix group has neither part."""

    side: str | None = None  # 'right' if the map is v -> A v, and 'left' if it is v -> v A
    basis: SageMatrix | None = None  # the rows of the basis of its domain, unless they are the unit vectors

    def acts_on_columns(self, are_columns: bool) -> bool:
        """Return whether the iterates are A v. For a matrix that follows from how the vectors are laid out."""
        return are_columns if self.side is None else self.side == "right"

    def read(self, field: Field, U: Any, n: int, columns: bool, name: str, *, has_side: bool = True) -> Vectors:
        """Return the coordinates of the vectors ``U``, for a matrix of size ``n``."""
        length = n if self.basis is None else self.basis.ncols()
        rows, is_single = read_vectors(field, U, length, columns, name, has_side=has_side)
        return Vectors(self._coordinates(field, rows, f"{name} must lie in the domain of the linear map"), is_single)

    def read_one(self, field: Field, v: Any, n: int, columns: bool, name: str) -> core.Matrix:
        """Return the coordinates of the one vector that ``v`` stands for, as a row."""
        rows = self.read(field, v, n, columns, name).rows
        if rows.shape[0] != 1:
            raise ValueError(f"{name} must be one vector, not {rows.shape[0]}")
        return rows

    def read_linear_forms(self, field: Field, C: Any, n: int, name: str) -> core.Matrix:
        """Return the rows that take the coordinates of v to C v."""
        if self.basis is None:
            return read_vectors(field, C, n, False, name, has_side=False).rows
        rows = read_vectors(field, C, self.basis.ncols(), False, name, has_side=False).rows
        forms: core.Matrix = field.library.product(rows, read_matrix(field, self.basis, True))
        return forms

    def read_partner(self, field: Field, B: Any, n: int) -> core.Matrix:
        """Return the transpose of the matrix of ``B``. If that is a linear map too, it is written in this frame."""
        M, other = arguments.partner(field, B, n), frame_of(B)
        if self.side is None or other.side is None:
            return read_matrix(field, M, True, "B")
        images = read_matrix(field, M, other.side == "right", "B")
        if other.basis is not self.basis:
            problem = "B must map the domain of A to itself"
            if len({n if frame.basis is None else frame.basis.ncols() for frame in (self, other)}) > 1:
                raise ValueError(problem)
            own = read_matrix(field, M.parent().one() if self.basis is None else self.basis)
            images = field.library.product(other._coordinates(field, own, problem), images)
            images = self._coordinates(field, other.vectors(field, images), problem)
        return images if self.side == "right" else images.transposed()

    def vectors(self, field: Field, coordinates: core.Matrix) -> core.Matrix:
        """Return the vectors that have these rows of coordinates."""
        if self.basis is not None:
            coordinates = field.library.product(coordinates, read_matrix(field, self.basis))
        return coordinates

    def _coordinates(self, field: Field, rows: core.Matrix, problem: str) -> core.Matrix:
        if self.basis is None:
            return rows
        found: core.Matrix | None = field.library.solve_left(read_matrix(field, self.basis), rows)
        if found is None:
            raise ValueError(problem)
        return found


OF_A_MATRIX = Frame()


def frame_of(A: Any) -> Frame:
    """Return the frame of anything that has passed ``arguments.matrix``."""
    if not isinstance(A, FreeModuleMorphism):
        return OF_A_MATRIX
    return Frame(A.side(), None if A.domain().is_ambient() else A.domain().basis_matrix())
