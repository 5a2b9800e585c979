r"""
The basis of the solutions of `A X = X B`, as a sequence whose items are made on demand.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from sage_krylov._bindings.messages import brief, counted
from sage_krylov._bindings.sage_imports import SageMatrix
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import write_matrix
from sage_krylov._conversion.rings import exact_field


class IntertwinerBasis(Sequence[SageMatrix]):
    r"""
    A basis of the matrices `X` with `A X = X B`, as :func:`~sage_krylov.intertwiner_basis` returns it.

    It has a length, and can be indexed, sliced and iterated over. Each access computes a new matrix, and a slice is
    again such a sequence. The first access also prepares the transformation of `B`.

    EXAMPLES::

        sage: import sage_krylov
        sage: basis = identity_matrix(GF(7), 300).intertwiner_basis(identity_matrix(200)); basis
        Basis of a space of intertwiners: 60000 matrices over Finite Field of size 7
        sage: basis[-1].rank(), len(basis[::2])
        (1, 30000)
    """

    _space = "a space of intertwiners"

    def __init__(self, of_a: Any, of_b: Any, field: Field) -> None:
        self._of_a, self._of_b, self._field = of_a, of_b, field
        self._dimension = field.library.intertwiner_dimension(of_a._native, of_b._native)
        self._numbers = range(self._dimension)

    @cached_property
    def _native(self) -> Any:
        # The library holds the transposes, for which the equation has its sides the other way round.
        return self._field.library.Intertwiners(self._of_b._native, self._of_a._native)

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            part = object.__new__(type(self))
            vars(part).update(vars(self), _numbers=self._numbers[index])
            return part
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"there is no item {brief(index)} among {counted(len(self), 'matrix', 'matrices')}")
        return write_matrix(self._field, self._native.basis_element(self._numbers[index]), True)

    def __repr__(self) -> str:
        name = "Basis" if len(self) == self._dimension else "Part of a basis"
        return f"{name} of {self._space}: {counted(len(self), 'matrix', 'matrices')} over {self._field.ring}"

    def __reduce__(self) -> tuple[Any, ...]:
        return unpickle, (self._of_a, self._of_b), {"_numbers": self._numbers}


def unpickle(of_a: Any, of_b: Any) -> IntertwinerBasis:
    """Rebuild a basis from the decompositions of both matrices."""
    return IntertwinerBasis(of_a, of_b, exact_field(of_a.minpoly().base_ring()))
