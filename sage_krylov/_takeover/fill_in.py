"""Foresees how the powers of a sparse matrix fill in, from the positions of its entries alone."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from sage_krylov._bindings.sage_imports import SageMatrix

_SAMPLED_ROWS = 4


class Pattern:
    """The positions of the entries of a sparse square matrix A."""

    def __init__(self, A: SageMatrix) -> None:
        self._columns: dict[int, list[int]] = defaultdict(list)
        for i, j in A._dict():
            self._columns[i].append(j)
        self._rows = sorted(self._columns)
        self.filled_rows = len(self._rows)

    def counts_of_squares(self, with_lower_powers: bool) -> Iterator[float]:
        """Yield about how many entries A^2, A^4, A^8 and so on have, each with the lower powers added if asked.

        A few rows are followed through the powers, on the assumption that no sum cancels. The work doubles each time.
        """
        spacing = max(1, self.filled_rows // _SAMPLED_ROWS)
        supports = [set(self._columns[i]) for i in self._rows[spacing // 2 :: spacing]]
        steps = 1
        while True:
            for _ in range(steps):
                supports = [
                    (support if with_lower_powers else set()).union(*map(self._columns.__getitem__, support))
                    for support in supports
                ]
            steps *= 2
            yield self.filled_rows * sum(map(len, supports)) / max(1, len(supports))
