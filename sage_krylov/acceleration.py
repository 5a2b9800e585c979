r"""
Sends Sage's own matrix methods through the plugin.
"""

from __future__ import annotations

import functools
import importlib
from collections.abc import Callable
from typing import Any

from sage_krylov import _sage_krylov_methods, _sage_methods, _types
from sage_krylov._fields import find_prime_field
from sage_krylov._sage import Integer, Matrix, MatrixRoot

_CLASSES = ("mod2_dense", "modn_dense_float", "modn_dense_double", "generic_dense", "modn_sparse", "generic_sparse")

# Each replacement, with the number of columns from which it beats Sage's method on a random matrix.
_METHODS: list[tuple[Callable[..., Any], int]] = [
    (_sage_methods._evaluate_polynomial, 1),
    (_sage_methods.charpoly, 8),
    (_sage_methods.cyclic_subspace, 8),
    (_sage_methods.is_similar, 1),
    (_sage_methods.maxspin, 1),
    (_sage_methods.minpoly, 1),
    (_sage_methods.multiplicative_order, 4),
    (_sage_methods.rational_form, 1),
    (_sage_krylov_methods.krylov_basis, 1),
    (_sage_krylov_methods.krylov_kernel_basis, 1),
    (_sage_krylov_methods.krylov_matrix, 1),
]

_originals: list[tuple[type, str, object]] = []
_state = (False, False)


def _gains(method: Callable[..., Any], least: int, A: Any) -> bool:
    if A.ncols() < least:
        return False
    # Sage's products of a large, very sparse matrix can cost less than making it dense.
    multiplies = method in (_sage_methods.power, _sage_methods._evaluate_polynomial)
    return not (multiplies and A.is_sparse() and A.ncols() > 64 and 20 * len(A.dict()) < A.ncols() ** 2)


def _attempt(method: Callable[..., Any], least: int, A: Any, *args: Any, **kwds: Any) -> Any:
    """Return the plugin's answer, or ``NotImplemented`` if Sage should give its own answer or its own error."""
    if 0 in A.dimensions() or find_prime_field(A.base_ring()) is None or not (_state[1] or _gains(method, least, A)):
        return NotImplemented
    try:
        return method(A, *args, **kwds)
    except (TypeError, ValueError, ZeroDivisionError, MemoryError):
        return NotImplemented


def _power(A: Any, k: Any) -> Any:
    if not isinstance(A, Matrix) or not isinstance(k, (int, Integer)):
        return NotImplemented
    return _attempt(_sage_methods.power, 4, A, k)


def _no_shortcut(A: Any, f: Any) -> Any:
    """Tell a polynomial, which has offered to let the matrix evaluate it, to do the work itself."""
    raise NotImplementedError


def _replacement(method: Callable[..., Any], least: int, original: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(original)
    def replacement(self: Any, *args: Any, **kwds: Any) -> Any:
        result = _attempt(method, least, self, *args, **kwds)
        return original(self, *args, **kwds) if result is NotImplemented else result

    return replacement


def _matrix_classes() -> list[type]:
    classes = []
    for name in _CLASSES:
        try:
            classes.append(getattr(importlib.import_module(f"sage.matrix.matrix_{name}"), f"Matrix_{name}"))
        except ImportError:
            continue  # a modular Sage may lack it
    return classes


def _switch(on: bool, force: bool) -> None:
    global _state
    classes = _matrix_classes()
    while _originals:
        _types.set_attribute(*_originals.pop())
    _state = (on, force)
    _types.intercept_power(MatrixRoot, classes, _power if on else None)
    for cls in classes if on else ():
        for method, least in _METHODS:
            name = method.__name__
            original = getattr(cls, name, _no_shortcut if name == "_evaluate_polynomial" else None)
            if original is not None:
                _originals.append((cls, name, cls.__dict__.get(name)))
                _types.set_attribute(cls, name, _replacement(method, least, original))


class _Restorer:
    """Puts back, at the end of a ``with`` block, the setting from before :func:`accelerate`."""

    def __init__(self, state: tuple[bool, bool]) -> None:
        self._state = state

    def __enter__(self) -> None:
        pass

    def __exit__(self, *error: object) -> None:
        _switch(*self._state)

    def __repr__(self) -> str:
        return f"sage_krylov acceleration is {'on' if _state[0] else 'off'}"


def accelerate(on: bool = True, *, force: bool = False) -> _Restorer:
    r"""
    Let Sage's own methods use the plugin for matrices over prime fields, wherever that is faster.

    This covers ``A^k``, ``f(A)``, ``rational_form``, ``minpoly``, ``charpoly``, ``is_similar``, ``cyclic_subspace``,
    ``maxspin`` and ``multiplicative_order``, and ``krylov_matrix``, ``krylov_basis`` and ``krylov_kernel_basis`` where
    Sage has them. Results and errors stay the same, except that ``is_similar`` may return another valid
    transformation. A call that names one of Sage's algorithms runs that algorithm.

    INPUT:

    - ``on`` -- boolean (default: ``True``); ``False`` gives Sage its own methods back

    - ``force`` -- boolean (default: ``False``); use the plugin at every size, even where Sage is faster

    OUTPUT: a context manager that restores the earlier setting; the change is in effect whether or not it is used

    EXAMPLES::

        sage: import sage_krylov
        sage: A = random_matrix(GF(65521), 50)
        sage: with sage_krylov.accelerate():
        ....:     B = A^(2^100)
        sage: B == A^(2^100)
        True
        sage: sage_krylov.accelerate()
        sage_krylov acceleration is on
        sage: sage_krylov.accelerate(False)
        sage_krylov acceleration is off
    """
    restorer = _Restorer(_state)
    _switch(bool(on), bool(force))
    return restorer
