"""Makes Sage's help show true signatures.

Sage reads the parameters of a function from its code object. It overlooks that some of them are keyword-only, and then
pairs the defaults with the wrong names. A function can supply the answer itself, in ``_sage_argspec_``.
"""

from __future__ import annotations

import functools
import inspect
import types
from collections.abc import Iterable
from typing import Any

from sage_krylov._bindings.sage_imports import sage_getargspec


def _argspec(function: Any) -> inspect.FullArgSpec:
    return inspect.getfullargspec(function)._replace(annotations={})


def declare_signatures(owner: object, names: Iterable[str]) -> None:
    """Declare the signature of each public function among those attributes of a module or a class."""
    for name in names:
        function = getattr(owner, name)
        if not name.startswith("_") and hasattr(function, "__code__"):
            function._sage_argspec_ = functools.partial(_argspec, function)


def as_method(function: Any) -> Any:
    """Return a copy of ``function`` whose help calls the first parameter ``self``, which Sage then leaves out."""
    method: Any = types.FunctionType(function.__code__, function.__globals__, argdefs=function.__defaults__)
    functools.update_wrapper(method, function)
    method.__kwdefaults__ = function.__kwdefaults__
    spec = _argspec(function)
    method._sage_argspec_ = lambda: spec._replace(args=["self", *spec.args[1:]])
    return method


def borrow_signature(function: Any, original: Any) -> None:
    """Let ``function`` show the signature of the method of Sage that it stands in for."""
    function._sage_argspec_ = functools.partial(sage_getargspec, original)
