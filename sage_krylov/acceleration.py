r"""
Sends Sage's own matrix methods through the plugin.
"""

from __future__ import annotations

import functools
import importlib
from collections.abc import Callable, Iterator
from typing import Any

from sage_krylov import _arguments as arguments
from sage_krylov import _gains, _help, _sage_krylov_methods, _sage_methods, _types
from sage_krylov._fields import find_prime_field
from sage_krylov._sage import Integer, IntegerMod_abstract, Matrix, SageMatrix
from sage_krylov._sage_times import STORAGES

Method = Callable[..., Any]

# These need a field, so Sage's own versions prove that the modulus of Zmod(n) is prime.
_FIELD_METHODS: list[Method] = [
    _sage_methods.charpoly,
    _sage_methods.cyclic_subspace,
    _sage_methods.is_similar,
    _sage_methods.maxspin,
    _sage_methods.minpoly,
    _sage_methods.multiplicative_order,
    _sage_methods.rational_form,
    _sage_krylov_methods.krylov_basis,
    _sage_krylov_methods.krylov_kernel_basis,
]
_EXPONENTS = (int, Integer, IntegerMod_abstract)

_intercepted: set[type] = set()
_on = _force = False


def _attempt(method: Method, prove: bool, A: SageMatrix, *args: Any, **kwds: Any) -> Any:
    """Return the plugin's answer, or ``NotImplemented`` if Sage should give its own answer or its own error."""
    if 0 in A.dimensions() or find_prime_field(A._base_ring, prove=prove) is None:
        return NotImplemented
    try:
        return method(A, *args, **kwds)
    except (TypeError, ValueError, ZeroDivisionError, MemoryError):
        return NotImplemented


def _power(A: SageMatrix, k: Any) -> Any:
    if isinstance(k, _EXPONENTS) and (_force or _gains.power_gains(A, int(k))):
        return _attempt(_sage_methods.power, False, A, k)
    return NotImplemented


def _evaluate_polynomial(A: SageMatrix, f: Any) -> Any:
    """Evaluate ``f``, which has offered to let the matrix do that."""
    result = NotImplemented
    if _force or _gains.polynomial_gains(A, f):
        result = _attempt(_sage_methods.evaluate_polynomial, False, A, f)
    if result is NotImplemented:
        raise NotImplementedError
    return result


def _replacement(method: Method, original: Method, gains: Callable[..., bool]) -> Method:
    prove = method in _FIELD_METHODS

    @functools.wraps(original)
    def replacement(self: Any, *args: Any, **kwds: Any) -> Any:
        if _force or gains(self, *args, **kwds):
            result = _attempt(method, prove, self, *args, **kwds)
            if result is not NotImplemented:
                return result
        return original(self, *args, **kwds)

    _help.borrow_signature(replacement, original)
    return replacement


@functools.cache
def _import_matrix_classes() -> None:
    """Sage imports each class when it makes the first matrix of that class."""
    for name in STORAGES:
        try:
            importlib.import_module(f"sage.matrix.{name.lower()}")
        except ImportError:
            continue  # this Sage is too old for it, or is modular and lacks it


def _matrix_classes(root: type) -> Iterator[type]:
    subclasses: list[type] = root.__subclasses__()
    for cls in subclasses:
        if cls.__name__ in STORAGES:
            yield cls
        else:
            yield from _matrix_classes(cls)


def _intercept(cls: type) -> None:
    _types.intercept_power(cls, _power)
    if not hasattr(cls, "_evaluate_polynomial"):
        _types.intercept_method(cls, "_evaluate_polynomial", None, _evaluate_polynomial)
    for method in (*_FIELD_METHODS, _sage_krylov_methods.krylov_matrix):
        name = method.__name__
        if (original := getattr(cls, name, None)) is not None:
            _types.intercept_method(cls, name, original, _replacement(method, original, _gains.method_gains(cls, name)))


def _switch(on: bool, force: bool) -> None:
    global _on, _force
    if on:
        _import_matrix_classes()
        for cls in set(_matrix_classes(Matrix)) - _intercepted:
            _intercepted.add(cls)
            _intercept(cls)
    _on, _force = on, force
    _types.use_replacements(on)


class _Restorer:
    """Puts back, at the end of a ``with`` block, the setting from before :func:`accelerate`."""

    def __init__(self, state: tuple[bool, bool]) -> None:
        self._state = state

    def __enter__(self) -> None:
        pass

    def __exit__(self, *error: object) -> None:
        _switch(*self._state)

    def __repr__(self) -> str:
        return f"sage_krylov acceleration is {'on' if _on else 'off'}"


def accelerate(on: bool = True, *, force: bool = False) -> _Restorer:
    r"""
    Let Sage's own methods use the plugin for matrices over prime fields, wherever that is faster.

    This covers ``A^k``, ``f(A)``, ``rational_form``, ``minpoly``, ``charpoly``, ``is_similar``, ``cyclic_subspace``,
    ``maxspin`` and ``multiplicative_order``, and ``krylov_matrix``, ``krylov_basis`` and ``krylov_kernel_basis`` where
    Sage has them. Results and errors stay the same, except that ``is_similar`` may return another valid
    transformation. A call that names one of Sage's algorithms runs that algorithm. Each call is left to Sage unless
    estimates of both times show a gain.

    INPUT:

    - ``on`` -- boolean (default: ``True``); ``False`` or ``'off'`` gives Sage its own methods back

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
    restorer = _Restorer((_on, _force))
    _switch(arguments.flag(on, "on"), arguments.flag(force, "force"))
    return restorer
