"""Copies single polynomials from Sage to the library and back."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.messages import kind
from sage_krylov._bindings.sage_imports import PolynomialRing, SagePolynomial, SageRing
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import read_rows
from sage_krylov._conversion.polynomial_layouts import converter_of
from sage_krylov._conversion.rings import exact_ring

# Sage lists this many coefficients of a polynomial in a few milliseconds, and cannot be interrupted meanwhile.
LONGEST_PIECE = 2**14
# For a polynomial of a lower degree, it is not worth finding out how a ring stores its coefficients.
_LEAST_COPIED = 64


def polynomial_ring(field: Field, var: Any) -> SageRing:
    """Return the ring of polynomials in ``var``, which is a name or a generator."""
    if not isinstance(var, str) and not (hasattr(var, "is_gen") or hasattr(var, "is_symbol")):
        raise TypeError(f"var must be the name of a variable or a generator, not {kind(var)}")
    return PolynomialRing(field.ring, str(var))


def read_polynomial(field: Field, f: SagePolynomial) -> core.Matrix:
    """Return the coefficients of ``f`` as a row."""
    if f.degree() >= _LEAST_COPIED and f.base_ring() is field.ring and (converter := converter_of(f.parent())):
        return converter.read([f], 1, 1, False).expand()[0].transposed()
    values = f.list()
    return read_rows(
        field, values if f.base_ring() is field.ring else arguments.entries(field, values, "f"), 1, len(values)
    )


def write_polynomial(row: core.Matrix, ring: SageRing) -> SagePolynomial:
    """Return the polynomial in ``ring`` with this row of coefficients. The last of them must not be zero."""
    cls, length = ring.element_class, row.shape[1]
    if length > _LEAST_COPIED and (converter := converter_of(ring)):
        return converter.write(core.PolyMatrix(row.transposed(), [length]), False)[0]
    if cls.__name__ == "Polynomial_zmod_flint":
        return cls(ring, row.list(), check=False)
    field = exact_ring(ring.base_ring())
    return ring(row.list(field.elements if field.degree > 1 or field.p == 0 else None))


def write_polynomials(rows: Sequence[core.Matrix], ring: SageRing) -> list[SagePolynomial]:
    """Return the polynomials in ``ring`` with these rows of coefficients."""
    result: list[SagePolynomial] = []
    for i, row in enumerate(rows):
        result.append(result[-1] if i and row.equals(rows[i - 1]) else write_polynomial(row, ring))
    return result


def halves(f: SagePolynomial) -> tuple[SagePolynomial, int, SagePolynomial]:
    """Return (g, h, k) with f = g + x^h k, where h is the largest power of 2 up to the degree of ``f``."""
    degree, name = int(f.degree()), type(f).__name__
    half = 1 << (degree.bit_length() - 1)
    # In each class, some of the obvious operations take a microsecond for every coefficient. These branches avoid them.
    if name.endswith("_flint"):
        one = f.parent().one()
        high = f.reverse().multiplication_trunc(one, degree - half + 1).reverse(degree - half)
        return f.multiplication_trunc(one, half), half, high
    high = f.shift(-half)
    return f - high.shift(half) if name.startswith("Polynomial_dense_mod") else f.truncate(half), half, high
