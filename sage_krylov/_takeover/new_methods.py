"""Turns the functions of the plugin into methods of Sage's matrices, and of the objects that stand for matrices."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from sage_krylov._bindings.sage_imports import GROUP_ELEMENTS, FreeModuleMorphism, Matrix
from sage_krylov._takeover import patching, signatures


def install(functions: Iterable[Callable[..., Any]]) -> None:
    """Add each function as a method, wherever Sage has no method of that name."""
    for function in functions:
        for cls in (Matrix, FreeModuleMorphism, *GROUP_ELEMENTS):
            if not hasattr(cls, function.__name__):
                patching.set_attribute(cls, function.__name__, signatures.as_method(function))
