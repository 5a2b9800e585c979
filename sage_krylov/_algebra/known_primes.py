"""Published prime factors of the numbers b^n - 1, which no factoring at the prompt could find."""

from __future__ import annotations

import importlib
import warnings
from functools import cache
from typing import Any

from sage_krylov._bindings.sage_imports import ZZ

# The Fermat number F_n is 2^(2^n) + 1, and 2^(2^n) - 1 is the product of those before it. These are the prime factors
# of F_5 to F_11, except for the largest factor of each, which is what they leave of it.
_FERMAT_FACTORS = {
    5: [641],
    6: [274177],
    7: [59649589127497217],
    8: [1238926361552897],
    9: [2424833, 7455602825647884208337395736200454918783366342657],
    10: [45592577, 6487031809, 4659775785220018543264560743076778192897],
    11: [319489, 974849, 167988556341760475137, 3560841906445833920513],
}


@cache
def of_fermat_numbers() -> frozenset[Any]:
    """Return all prime factors of F_5 to F_11. The tests prove that they are prime, so that a call need not."""
    largest = [(ZZ(2) ** 2**n + 1) // ZZ.prod(factors) for n, factors in _FERMAT_FACTORS.items()]
    return frozenset(map(ZZ, sum(_FERMAT_FACTORS.values(), largest)))


@cache
def of_cunningham_tables() -> list[Any]:
    """Return the primes of Sage's optional tables, which serve the bases up to 12, or none if they are absent."""
    try:
        tables = importlib.import_module("sage.databases.cunningham_tables")
    except ImportError:
        return []
    # Sage's function would keep its result, and then fail to warn a later caller that the tables are absent.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return list(tables.cunningham_prime_factors.f())
