"""The cache in which Sage's own methods keep their results on a matrix."""

from __future__ import annotations

from typing import Any

from sage_krylov._bindings.sage_imports import SageMatrix


def is_cached(A: SageMatrix, *keys: str) -> bool:
    """Return whether Sage knows one of these results."""
    return bool(A._cache) and not A._cache.keys().isdisjoint(keys)


def remember(A: SageMatrix, key: str, value: Any) -> Any:
    """Put a result into the cache, and return it."""
    if A._cache is None:
        A._cache = {}
    A._cache[key] = value
    return value
