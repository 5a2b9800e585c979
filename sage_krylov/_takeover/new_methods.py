"""Turns the functions of the plugin into methods of Sage's matrices, and of the objects that stand for matrices."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable
from typing import Any

from sage_krylov._bindings.sage_imports import GROUP_ELEMENTS, ZZ, FreeModuleMorphism, Matrix, MatrixSpace
from sage_krylov._takeover import patching, signatures


def _share_name(cls: type, function: Callable[..., Any]) -> None:
    """Send the calls with the keywords of ``function`` to it, and all others to Sage's method of the same name."""
    original, keywords = vars(cls)[function.__name__], (function.__kwdefaults__ or {}).keys()

    @functools.wraps(original)
    def method(*args: Any, **kwds: Any) -> Any:
        return (original if keywords.isdisjoint(kwds) else function)(*args, **kwds)

    method.__doc__ = (
        f"{original.__doc__ or ''}\n\n        A call with one of the keywords {', '.join(keywords)} goes to "
        f"sage_krylov.{function.__name__}.\n"
    )
    signatures.borrow_signature(method, original)
    patching.set_attribute(cls, function.__name__, method)


def install(functions: Iterable[Callable[..., Any]]) -> None:
    """Add each function as a method, wherever Sage has no method of that name."""
    integer_matrices = MatrixSpace(ZZ, 2).Element
    for function in functions:
        for cls in (Matrix, FreeModuleMorphism, *GROUP_ELEMENTS):
            if not hasattr(cls, function.__name__):
                patching.set_attribute(cls, function.__name__, signatures.as_method(function))
        if function.__name__ in vars(integer_matrices):
            _share_name(integer_matrices, function)
