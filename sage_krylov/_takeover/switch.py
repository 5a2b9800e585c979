"""Intercepts the methods of Sage's classes of matrices, and offers each call to the plugin.

A replacement is a function with the name of Sage's method, and with those of its parameters that the plugin serves. It
returns ``NotImplemented`` for a call that it leaves to Sage. It does so before it works, unless the work shows that
Sage has an error to raise or an answer of its own. Its exceptions are never caught.
"""

from __future__ import annotations

import functools
import importlib
import inspect
from collections import Counter
from collections.abc import Callable, Container, Iterator
from typing import Any

from sage_krylov._bindings.sage_imports import FreeModuleElement, Integer, IntegerMod_abstract, Matrix, Vector
from sage_krylov._conversion.layouts import shape_slot
from sage_krylov._conversion.storage import POLYNOMIAL_MATRIX, RATIONAL_MATRICES, STORAGES, VECTOR_ITEMS
from sage_krylov._takeover import (
    arithmetic,
    decision,
    eigen_methods,
    elimination,
    jordan_methods,
    krylov_methods,
    matrix_methods,
    patching,
    polynomial_arithmetic,
    polynomial_bases,
    rational_methods,
    signatures,
    sparse_methods,
)

Method = Callable[..., Any]

FOR_ALL: list[Method] = [
    matrix_methods.cyclic_subspace,
    matrix_methods.is_similar,
    matrix_methods.multiplicative_order,
    matrix_methods.rational_form,
    jordan_methods.is_diagonalizable,
    jordan_methods.jordan_decomposition,
    jordan_methods.jordan_form,
]
FOR_DENSE: list[Method] = [
    matrix_methods.charpoly,
    matrix_methods.maxspin,
    matrix_methods.minpoly,
    elimination.LU,
    elimination.determinant,
    elimination.echelonize,
    elimination.pivot_rows,
    elimination.pivots,
    elimination.rank,
    elimination.right_kernel_matrix,
    elimination.solve_right,
    eigen_methods.decomposition,
    eigen_methods.eigenspaces_left,
    eigen_methods.eigenvectors_left,
    krylov_methods.krylov_basis,
    krylov_methods.krylov_kernel_basis,
    krylov_methods.krylov_matrix,
]
# The next three tables have the names of Sage's methods as their keys.
FOR_SPARSE: dict[str, Method] = {
    "charpoly": sparse_methods.sparse_charpoly,
    "determinant": sparse_methods.sparse_determinant,
    "minpoly": sparse_methods.sparse_minpoly,
    "rank": sparse_methods.sparse_rank,
    "right_kernel_matrix": sparse_methods.sparse_right_kernel_matrix,
    "solve_right": sparse_methods.sparse_solve_right,
}
FOR_RATIONALS: dict[str, Method] = {
    "charpoly": rational_methods.rational_charpoly,
    "frobenius_form": rational_methods.rational_frobenius_form,
    "is_similar": rational_methods.rational_is_similar,
    "jordan_form": rational_methods.rational_jordan_form,
    "minpoly": rational_methods.rational_minpoly,
    "rational_form": rational_methods.rational_rational_form,
}
FOR_POLYNOMIALS: dict[str, Method] = {
    "_multiply_classical": polynomial_arithmetic.polynomial_product,
    "_right_quo_rem_reduced": polynomial_arithmetic.quotient_and_remainder,
    "_right_quo_rem_solve": polynomial_arithmetic.quotient_and_remainder,
    "determinant": polynomial_arithmetic.polynomial_determinant,
    "elementary_divisors": polynomial_arithmetic.elementary_divisors,
    "inverse_series_trunc": polynomial_arithmetic.inverse_series_trunc,
    "rank": polynomial_arithmetic.polynomial_rank,
    "solve_left_series_trunc": polynomial_arithmetic.solve_left_series_trunc,
    "hermite_form": polynomial_bases.hermite_form,
    "minimal_approximant_basis": polynomial_bases.minimal_approximant_basis,
    "minimal_interpolant_basis": polynomial_bases.minimal_interpolant_basis,
    "minimal_kernel_basis": polynomial_bases.minimal_kernel_basis,
    "minimal_relation_basis": polynomial_bases.minimal_relation_basis,
    "popov_form": polynomial_bases.popov_form,
    "weak_popov_form": polynomial_bases.weak_popov_form,
}
# These are decided by the thresholds of another method.
DECIDED_AS = {"eigenvectors_left": "eigenspaces_left", "pivot_rows": "rank", "pivots": "rank"}
DECIDED_AS |= {method.__name__: name for table in (FOR_SPARSE, FOR_RATIONALS) for name, method in table.items()}

# How many calls each replacement has answered.
answers: Counter[str] = Counter()
_intercepted: set[type] = set()
_on = False


def _counting(method: Method) -> Method:
    def offer(*args: Any, **kwds: Any) -> Any:
        result = method(*args, **kwds)
        if result is not NotImplemented:
            answers[method.__name__] += 1
        return result

    return offer


def _replacement(method: Method, original: Method) -> Method:
    offer, spec = _counting(method), inspect.getfullargspec(method)
    required = len(spec.args) - len(spec.defaults or ())
    # For each number of positional arguments: the keywords that must follow, and those that may.
    keywords = {
        count: (set(spec.args[count:required]), {*spec.args[count:], *spec.kwonlyargs})
        for count in range(1, len(spec.args) + 1)
    }

    @functools.wraps(original)
    def replacement(*args: Any, **kwds: Any) -> Any:
        bounds = keywords.get(len(args))
        result = offer(*args, **kwds) if bounds and bounds[0] <= kwds.keys() <= bounds[1] else NotImplemented
        return original(*args, **kwds) if result is NotImplemented else result

    signatures.borrow_signature(replacement, original)
    return replacement


def _evaluate_polynomial(A: Any, f: Any, offer: Method = _counting(arithmetic._evaluate_polynomial)) -> Any:  # noqa: B008
    """Evaluate ``f``, which has offered to let the matrix do that."""
    if (result := offer(A, f)) is NotImplemented:
        raise NotImplementedError
    return result


def _intercept_matrices(cls: type) -> None:
    storage = STORAGES[cls.__name__]
    # The size of a sparse matrix says little about the work of its powers.
    least = 0 if storage.is_sparse else decision.least_size(cls, "power")
    patching.intercept_power(cls, (int, Integer, IntegerMod_abstract), _counting(arithmetic.power), least)
    if not hasattr(cls, "_evaluate_polynomial"):
        patching.intercept_method(cls, "_evaluate_polynomial", None, _evaluate_polynomial)
    methods = {method.__name__: method for method in FOR_ALL + ([] if storage.is_sparse else FOR_DENSE)}
    if storage.is_sparse:
        methods |= FOR_SPARSE
    else:
        patching.intercept_inverse(cls, _counting(elimination.inverse), decision.least_size(cls, "inverse"))
        patching.intercept_product(cls, Vector, _counting(arithmetic.product), decision.least_size(cls, "product"))
        if not storage.items:
            methods["_multiply_classical"] = arithmetic.product  # Sage calls it after it has converted a factor
    _intercept_methods(cls, methods, lambda name: decision.least_size(cls, DECIDED_AS.get(name, name)))


def _intercept_polynomials(cls: type) -> None:
    patching.intercept_product(cls, Vector, _counting(polynomial_arithmetic.polynomial_product), 0)
    _intercept_methods(cls, FOR_POLYNOMIALS, lambda _: 0)


def _intercept_rationals(cls: type) -> None:
    # Except over ZZ, the method frobenius_form is the plugin's own.
    methods = {name: method for name, method in FOR_RATIONALS.items() if name != "frobenius_form" or name in vars(cls)}
    _intercept_methods(cls, methods, lambda name: decision.least_size(cls, DECIDED_AS[name]))


def _intercept_methods(cls: type, methods: dict[str, Method], least_size: Callable[[str], int]) -> None:
    """Replace those methods, under all their names. The least size is asked for by the name of the replacement."""
    attributes = {name: value for base in cls.__mro__[::-1] for name, value in vars(base).items()}
    for name, method in methods.items():
        if (original := patching.original_of(attributes.get(name))) is not None:
            replacement, least = _replacement(method, original), least_size(method.__name__)
            for synonym in (other for other, value in attributes.items() if patching.original_of(value) is original):
                patching.intercept_method(cls, synonym, original, replacement, least)


@functools.cache
def _import_classes() -> None:
    """Sage imports each class when it makes the first object of that class."""
    matrices = (*STORAGES, POLYNOMIAL_MATRIX, *RATIONAL_MATRICES)
    for module in (*(f"matrix.{name}" for name in matrices), *(f"modules.{name}" for name in VECTOR_ITEMS)):
        try:
            importlib.import_module(f"sage.{module.lower()}")
        except ImportError:
            continue  # this Sage is too old for it, or is modular and lacks it
    patching.read_shapes_at(shape_slot() or 0)
    for cls in _classes(FreeModuleElement, VECTOR_ITEMS):
        patching.intercept_vector_product(cls)


def _classes(root: type, names: Container[str]) -> Iterator[type]:
    subclasses: list[type] = root.__subclasses__()
    for cls in subclasses:
        yield from [cls] if cls.__name__ in names else _classes(cls, names)


def state() -> tuple[bool, bool]:
    """Return whether acceleration is on, and whether it is forced."""
    return _on, decision.is_forced


def set_state(on: bool, force: bool) -> None:
    """Turn acceleration on or off. If it is forced, the plugin also takes the calls on which Sage is faster."""
    global _on
    if on:
        _import_classes()
        for names, intercept in (
            (STORAGES, _intercept_matrices),
            ({POLYNOMIAL_MATRIX}, _intercept_polynomials),
            (RATIONAL_MATRICES, _intercept_rationals),
        ):
            for cls in set(_classes(Matrix, names)) - _intercepted:
                _intercepted.add(cls)
                intercept(cls)
    _on, decision.is_forced = on, force
    patching.use_replacements(on, force)
