"""Intercepts the methods of Sage's classes of matrices, and sends each call to the plugin or to Sage."""

from __future__ import annotations

import functools
import importlib
from collections.abc import Callable, Iterator
from typing import Any

from sage_krylov._bindings.sage_imports import Integer, IntegerMod_abstract, Matrix, SageMatrix, Vector
from sage_krylov._conversion.fields import find_field
from sage_krylov._conversion.layouts import shape_slot
from sage_krylov._takeover import (
    arithmetic,
    gains,
    jordan_methods,
    krylov_methods,
    matrix_methods,
    patching,
    signatures,
)
from sage_krylov._takeover.sage_times import STORAGES

Method = Callable[..., Any]

# These need a field, so Sage's own versions prove that the modulus of Zmod(n) is prime.
_FIELD_METHODS: list[Method] = [
    matrix_methods.charpoly,
    matrix_methods.cyclic_subspace,
    matrix_methods.is_similar,
    matrix_methods.maxspin,
    matrix_methods.minpoly,
    matrix_methods.multiplicative_order,
    matrix_methods.rational_form,
    jordan_methods.is_diagonalizable,
    jordan_methods.jordan_decomposition,
    jordan_methods.jordan_form,
    krylov_methods.krylov_basis,
    krylov_methods.krylov_kernel_basis,
]
_EXPONENTS = (int, Integer, IntegerMod_abstract)

_intercepted: set[type] = set()
_on = _force = False


def _attempt(method: Method, prove: bool, A: SageMatrix, *args: Any, **kwds: Any) -> Any:
    """Return the plugin's answer, or ``NotImplemented`` if Sage should give its own answer or its own error."""
    if 0 in A.dimensions() or find_field(A._base_ring, prove=prove) is None:
        return NotImplemented
    try:
        return method(A, *args, **kwds)
    except (TypeError, ValueError, ZeroDivisionError, MemoryError):
        return NotImplemented


def _power(A: SageMatrix, k: Any) -> Any:
    if _force or gains.power_gains(A, int(k)):
        return _attempt(matrix_methods.power, False, A, k)
    return NotImplemented


def _times_vector(A: SageMatrix, v: Any) -> Any:
    if _force or arithmetic.times_vector_gains(A):
        return _attempt(arithmetic.times_vector, False, A, v)
    return NotImplemented


def _evaluate_polynomial(A: SageMatrix, f: Any) -> Any:
    """Evaluate ``f``, which has offered to let the matrix do that."""
    result = NotImplemented
    if _force or gains.polynomial_gains(A, f):
        result = _attempt(matrix_methods.evaluate_polynomial, False, A, f)
    if result is NotImplemented:
        raise NotImplementedError
    return result


def _replacement(method: Method, original: Method, is_faster: Callable[..., bool]) -> Method:
    prove = method in _FIELD_METHODS

    @functools.wraps(original)
    def replacement(self: Any, *args: Any, **kwds: Any) -> Any:
        if _force or is_faster(self, *args, **kwds):
            result = _attempt(method, prove, self, *args, **kwds)
            if result is not NotImplemented:
                return result
        return original(self, *args, **kwds)

    signatures.borrow_signature(replacement, original)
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
    patching.intercept_power(cls, _EXPONENTS, _power, gains.LEAST_SQUARED_SIZE)
    patching.read_shapes_at(shape_slot() or 0)
    if not hasattr(cls, "_evaluate_polynomial"):
        patching.intercept_method(cls, "_evaluate_polynomial", None, _evaluate_polynomial)
    if cls.__name__ in ("Matrix_generic_dense", "Matrix_gf2e_dense"):
        patching.intercept_product(cls, Vector, _times_vector, arithmetic.LEAST_VECTOR_SIZE)
    methods = [
        (method, gains.method_gains(cls, method.__name__)) for method in (*_FIELD_METHODS, krylov_methods.krylov_matrix)
    ]
    for method, is_faster in methods + arithmetic.methods_for(cls):
        name = method.__name__
        if (original := getattr(cls, name, None)) is not None:
            replacement = _replacement(method, original, is_faster)
            patching.intercept_method(cls, name, original, replacement, gains.least_size(cls, name))


def state() -> tuple[bool, bool]:
    """Return whether acceleration is on, and whether it is forced."""
    return _on, _force


def set_state(on: bool, force: bool) -> None:
    """Turn acceleration on or off. If it is forced, the plugin also takes the calls on which Sage is faster."""
    global _on, _force
    if on:
        _import_matrix_classes()
        for cls in set(_matrix_classes(Matrix)) - _intercepted:
            _intercepted.add(cls)
            _intercept(cls)
    _on, _force = on, force
    patching.use_replacements(on, force)
