r"""
The basis of a centraliser, as a sequence whose items are made on demand.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from copy import copy
from functools import cached_property
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import SageMatrix
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import write_matrix


class CentralizerBasis(Sequence[SageMatrix]):
    r"""
    A basis of the matrices that commute with `A`, as :func:`~sage_krylov.centralizer_basis` returns it.

    It has a length, and can be indexed, sliced and iterated over. Each access computes a new matrix, and a slice is
    again such a sequence. The first access also inverts the transformation of `A`.

    EXAMPLES::

        sage: import sage_krylov
        sage: basis = identity_matrix(GF(7), 300).centralizer_basis(); basis
        Basis of a centralizer: 90000 matrices over Finite Field of size 7
        sage: basis[-1].rank(), len(basis[::2])
        (1, 45000)
    """

    def __init__(self, decomposition: Any, field: Field) -> None:
        self._decomposition, self._field = decomposition, field
        self._numbers = range(core.centralizer_dimension(decomposition._native))

    @cached_property
    def _native(self) -> core.Centralizer:
        return core.Centralizer(self._decomposition._native)

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            part = copy(self)
            part._numbers = self._numbers[index]
            return part
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"there is no item {index} among {arguments.counted(len(self), 'matrix', 'matrices')}")
        return write_matrix(self._field, self._native.basis_element(self._numbers[index]), True)

    def __repr__(self) -> str:
        name = "Basis" if len(self) == core.centralizer_dimension(self._decomposition._native) else "Part of a basis"
        return f"{name} of a centralizer: {arguments.counted(len(self), 'matrix', 'matrices')} over {self._field.ring}"

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.methodcaller("centralizer_basis"), (self._decomposition,), {"_numbers": self._numbers}
