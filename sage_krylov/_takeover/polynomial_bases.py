"""The bases and the normal forms of matrices of polynomials. ``switch.py`` says what a replacement is.

Sage's own methods for these are loops in Python, so the plugin takes them at nearly every size.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import SageMatrix, Vector
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import read_rows
from sage_krylov._conversion.poly_matrices import BEYOND_ALL_DEGREES, read_poly_matrix, write_poly_matrix
from sage_krylov._takeover import decision
from sage_krylov._takeover.polynomial_arithmetic import is_partner

_REDUCED, _WEAK_POPOV, _POPOV = range(3)  # see polymat/normal_forms.hpp


def _form(is_normal: Any) -> int:
    return _POPOV if is_normal else _WEAK_POPOV


def _integers(values: Any, count: int) -> list[int] | None:
    """Return a sequence of that many integers as a list, and ``None`` for anything else."""
    if not isinstance(values, (list, tuple, range, Vector)) or len(values) != count:
        return None
    parts = [arguments.fraction(value) for value in values]
    integers = [part[0] for part in parts if part is not None and part[1] == 1]
    return integers if len(integers) == count else None


def _shift(shifts: Any, count: int) -> list[int] | None:
    if shifts is None:
        return [0] * count
    return core.close_gaps(values, BEYOND_ALL_DEGREES) if (values := _integers(shifts, count)) else None


def _basis(
    F: SageMatrix, shifts: Any, row_wise: Any, compute: Callable[[Field, core.PolyMatrix, list[int]], core.PolyMatrix]
) -> Any:
    shift = _shift(shifts, F.nrows() if row_wise else F.ncols())
    if shift is None or (field := decision.coefficient_field(F)) is None:
        return NotImplemented
    basis = compute(field, read_poly_matrix(field, F, not row_wise), shift)
    return write_poly_matrix(basis, F._base_ring, not row_wise)


def minimal_approximant_basis(
    F: SageMatrix, order: Any, shifts: Any = None, row_wise: Any = True, normal_form: Any = False
) -> Any:
    count = F.ncols() if row_wise else F.nrows()
    if (given := _integers(order if isinstance(order, list) else [order] * count, count)) is None:
        return NotImplemented
    orders = [max(0, min(value, BEYOND_ALL_DEGREES)) for value in given]
    return _basis(F, shifts, row_wise, lambda _, f, shift: f.approximant_basis(orders, shift, _form(normal_form)))


def minimal_interpolant_basis(
    F: SageMatrix, points: Any, shifts: Any = None, row_wise: Any = True, normal_form: Any = False
) -> Any:
    if not isinstance(points, list) or not points:
        return NotImplemented
    count = F.ncols() if row_wise else F.nrows()
    lists = points if isinstance(points[0], list) else [points] * count
    if len(lists) != count or not all(isinstance(values, list) for values in lists):
        return NotImplemented
    if (field := decision.coefficient_field(F)) is None:
        return NotImplemented
    try:
        values = arguments.entries(field, [value for values in lists for value in values], "points")
    except (TypeError, ZeroDivisionError):
        return NotImplemented  # Sage may know another way to convert them
    row, counts, form = read_rows(field, values, 1, len(values)), [*map(len, lists)], _form(normal_form)
    return _basis(F, shifts, row_wise, lambda _, f, shift: f.interpolant_basis(row, counts, shift, form))


def minimal_kernel_basis(F: SageMatrix, shifts: Any = None, row_wise: Any = True, normal_form: Any = False) -> Any:
    return _basis(F, shifts, row_wise, lambda _, f, shift: f.kernel_basis(shift, _form(normal_form)))


def minimal_relation_basis(
    F: SageMatrix,
    mod: Any,
    shifts: Any = None,
    row_wise: Any = True,
    normal_form: Any = False,
    reduced_input: Any = False,  # noqa: ARG001 (the library sees that at once)
) -> Any:
    if not is_partner(F, mod) or mod.dimensions() != (F.ncols() if row_wise else F.nrows(),) * 2:
        return NotImplemented

    def compute(field: Field, f: core.PolyMatrix, shift: list[int]) -> core.PolyMatrix:
        return f.relation_basis(read_poly_matrix(field, mod, not row_wise), shift, _form(normal_form))

    try:
        return _basis(F, shifts, row_wise, compute)
    except ZeroDivisionError:
        return NotImplemented  # the modulus is singular


def _padded(A: SageMatrix, form: SageMatrix, row_wise: Any) -> SageMatrix:
    """Append zero rows or columns to the form, until it has the shape of ``A``."""
    if form.dimensions() == A.dimensions():
        return form
    if row_wise:
        return form.stack(A.matrix_space(A.nrows() - form.nrows(), A.ncols())(0))
    return form.augment(A.matrix_space(A.nrows(), A.ncols() - form.ncols())(0))


def _forms(A: SageMatrix, transformation: Any, shifts: Any, row_wise: Any, with_zeros: Any, kind: int) -> Any:
    """Return the list of the form and, if it is asked for, of its transformation."""
    shift = _shift(shifts, A.ncols() if row_wise else A.nrows())
    if shift is None or (field := decision.coefficient_field(A)) is None:
        return None
    parts = read_poly_matrix(field, A, not row_wise).popov_form(shift, kind, bool(transformation))
    form, *rest = (write_poly_matrix(part, A._base_ring, not row_wise) for part in parts[: 1 + bool(transformation)])
    return [_padded(A, form, row_wise) if with_zeros else form, *rest]


def _result(matrices: list[SageMatrix] | None, is_immutable: Any) -> Any:
    if matrices is None:
        return NotImplemented
    for M in matrices if is_immutable else ():
        M.set_immutable()
    return matrices[0] if len(matrices) == 1 else tuple(matrices)


# Sage's reduced_form calls this method.
def weak_popov_form(
    A: SageMatrix,
    transformation: Any = False,
    shifts: Any = None,
    row_wise: Any = True,
    ordered: Any = False,
    include_zero_vectors: Any = True,
) -> Any:
    kind = _WEAK_POPOV if ordered else _REDUCED
    return _result(_forms(A, transformation, shifts, row_wise, include_zero_vectors, kind), row_wise)


def popov_form(
    A: SageMatrix,
    transformation: Any = False,
    shifts: Any = None,
    row_wise: Any = True,
    include_zero_vectors: Any = True,
) -> Any:
    return _result(_forms(A, transformation, shifts, row_wise, include_zero_vectors, _POPOV), False)


def hermite_form(A: SageMatrix, include_zero_rows: Any = True, transformation: Any = False) -> Any:
    # For two rows or one column, Sage's work is greatest common divisors, which FLINT or NTL computes faster.
    if (A.nrows() <= 2 or A.ncols() == 1) and not decision.is_forced:
        return NotImplemented
    if (field := decision.coefficient_field(A)) is None:
        return NotImplemented
    parts = read_poly_matrix(field, A).hermite_form(bool(transformation))
    form, *rest = (write_poly_matrix(part, A._base_ring) for part in parts[: 1 + bool(transformation)])
    if not include_zero_rows:
        return _result([form, *(U[: form.nrows()] for U in rest)], True)
    form = _padded(A, form, True)
    form.subdivide(*A.subdivisions())
    return _result([form, *rest], True)
