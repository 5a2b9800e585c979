r"""
The basis of a centraliser, as a sequence whose items are made on demand.
"""

from __future__ import annotations

import operator
from typing import Any

from sage_krylov._conversion.fields import Field
from sage_krylov.intertwiners import IntertwinerBasis


class CentralizerBasis(IntertwinerBasis):
    r"""
    A basis of the matrices that commute with `A`, as :func:`~sage_krylov.centralizer_basis` returns it.

    It is the :class:`IntertwinerBasis` of `A` with itself.

    EXAMPLES::

        sage: import sage_krylov
        sage: basis = identity_matrix(GF(7), 300).centralizer_basis(); basis
        Basis of a centralizer: 90000 matrices over Finite Field of size 7
        sage: basis[-1].rank(), len(basis[::2])
        (1, 45000)
    """

    _space = "a centralizer"

    def __init__(self, decomposition: Any, field: Field) -> None:
        super().__init__(decomposition, decomposition, field)

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.methodcaller("centralizer_basis"), (self._of_a,), {"_numbers": self._numbers}
