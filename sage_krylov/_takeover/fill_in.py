"""Foresees how long Sage takes for the powers of a sparse matrix, from the positions of its entries alone."""

from __future__ import annotations

from collections import defaultdict

from sage_krylov._bindings.sage_imports import SageMatrix

# Sage's time for a product of two permutation matrices grows with n^2, and the plugin's time with n^3. So the work
# is counted in such products, times UNIT / n. A level of the thresholds is n / LEVEL_SIZE.
UNIT, LEVEL_SIZE = 1000, 4
_SAMPLED_ROWS, _TOO_SMALL_TO_LOOK = 4, 16
_PAIR = 15  # multiplying two entries takes as long as walking past this many


def sparse_work(A: SageMatrix, squarings: int, products: float, with_lower_powers: bool, enough: float) -> float:
    """Return the work of that many products on the way to A^(2^squarings), or stop early once it is ``enough``.

    A few rows are followed through the powers, on the assumption that no sum cancels.
    """
    n, entries = max(1, int(A.nrows())), A._dict()
    scale = UNIT / n * products / max(squarings, 1)
    if not entries or n <= _TOO_SMALL_TO_LOOK:
        return scale * squarings * len(entries) / n * (1 + _PAIR * len(entries) / n**2)
    columns: dict[int, list[int]] = defaultdict(list)
    for i, j in entries:
        columns[i].append(j)
    rows = sorted(columns)
    spacing = max(1, len(rows) // _SAMPLED_ROWS)
    supports = [set(columns[i]) for i in rows[spacing // 2 :: spacing]]
    total, filled, length, earlier = 0.0, len(rows) / n, len(entries) / len(rows), 0.0
    for done in range(1, squarings + 1):
        step = scale * filled**2 * (length + _PAIR * length**2 / n)
        total += step
        foreseen = total + (squarings - done) * step
        # By the n-th power a nilpotent matrix has vanished, and any other has shown how far it fills in.
        if total >= enough or done == squarings or 2**done > 2 * n or (length <= earlier and foreseen < enough):
            return float(foreseen)
        for _ in range(2 ** (done - 1)):
            supports = [(row if with_lower_powers else set()).union(*map(columns.__getitem__, row)) for row in supports]
        earlier, length = length, sum(map(len, supports)) / len(supports)
    return 0
