"""Reads the f of f(A): a polynomial of any degree, a quotient of two, a factorisation or a symbolic expression.

A short polynomial goes to the library as it is. Anything else is first reduced modulo a polynomial that is zero at A,
piece by piece and without being expanded, since f(A) depends on that remainder alone.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import cache, partial, reduce
from typing import Any, NamedTuple, cast

from sage_krylov._bindings import core
from sage_krylov._bindings.messages import brief, kind
from sage_krylov._bindings.sage_imports import (
    QQ,
    Element,
    Expression,
    Factorization,
    LaurentPolynomial_univariate,
    Polynomial,
    SagePolynomial,
)
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import read_rows
from sage_krylov._conversion.polynomials import LONGEST_PIECE, halves, read_polynomial, write_polynomial


def _is_constant(field: Field, f: Any) -> bool:
    return arguments.fraction(f) is not None or (isinstance(f, Element) and field.contains(f.parent()))


def _is_quotient(f: Any) -> bool:
    """Return whether ``f`` lies in a field of rational functions in one variable."""
    if not (isinstance(f, Element) and hasattr(f, "numerator") and hasattr(f, "denominator")):
        return False
    return type(f).__name__.startswith(("FractionField", "FpT", "FunctionFieldElement_rational")) and isinstance(
        f.numerator(), Polynomial
    )


def short_polynomial(field: Field, f: Any) -> core.Matrix | None:
    """Return the coefficients of a constant or of a polynomial of moderate degree, and ``None`` for any other f."""
    if isinstance(f, Polynomial):
        field.require_coercion(f.base_ring(), "f")
        return read_polynomial(field, f) if f.degree() < LONGEST_PIECE else None
    if _is_constant(field, f):
        return read_rows(field, [arguments.entry(field, f, "f")], 1, 1)
    if isinstance(f, Expression) and len(f.variables()) > 1:
        raise TypeError(f"f must be univariate, but it has the variables {brief(f.variables())[1:-1]}")
    if isinstance(f, (Expression, Factorization, LaurentPolynomial_univariate)) or _is_quotient(f):
        return None
    contrast = field.contrast(f.parent()) if isinstance(f, Element) else ""
    raise TypeError(f"f must be a univariate polynomial or rational function, not {kind(f)}{contrast}")


class _Residue(NamedTuple):
    """Stands in for ``core.Residue`` where there is no finite field."""

    library: Any
    modulus: core.Matrix
    value: core.Matrix

    def __add__(self, other: Any) -> _Residue:
        return self._replace(value=self.library.polynomial_sum(self.value, other.value))

    def __mul__(self, other: Any) -> _Residue:
        return self._replace(value=self.library.product_modulo(self.value, other.value, self.modulus))

    def __pow__(self, k: int) -> _Residue:
        return self._replace(value=self.library.power_modulo(self.value, k, self.modulus))

    def lift(self) -> core.Matrix:
        return self.value


class _Reduction:
    """Maps each kind of f to its residue modulo a monic polynomial of positive degree."""

    def __init__(self, field: Field, modulus: core.Matrix) -> None:
        self.field, self.degree = field, modulus.shape[1] - 1
        self.modulus: Callable[[core.Matrix], Any] = (
            core.Modulus(modulus) if field.library is core else partial(_Residue, field.library, modulus)
        )
        self.x = cast(core.Residue, self.modulus(read_rows(field, [0, 1], 1, 2)))
        self.power_of_x = cache(lambda k: self.power(self.x, k))
        self.modulus_in = cache(lambda ring: write_polynomial(modulus, ring))

    def of(self, f: Any) -> core.Residue:
        if (row := short_polynomial(self.field, f)) is not None:
            return cast(core.Residue, self.modulus(row))
        if isinstance(f, Polynomial):
            return self.of_terms(f) if f.parent().is_sparse() else self.of_halves(f)
        if isinstance(f, Factorization):
            return self.of_factors(f.unit(), list(f))
        if isinstance(f, LaurentPolynomial_univariate):
            g, shift = f.polynomial_construction()
            return self.of(g) * self.power_of_x(shift)
        if isinstance(f, Expression):
            return self.of_expression(f)
        return self.of_factors(1, [(f.numerator(), 1), (f.denominator(), -1)])

    def of_halves(self, f: SagePolynomial) -> core.Residue:
        if f.degree() < LONGEST_PIECE:
            # Sage divides a piece faster than it lists the coefficients.
            is_own = f.base_ring() is self.field.ring and self.field.library is core
            return self.of(f % self.modulus_in(f.parent()) if is_own else f)
        low, half, high = halves(f)
        return self.of_halves(low) + self.power_of_x(half) * self.of_halves(high)

    def of_terms(self, f: SagePolynomial) -> core.Residue:
        """Reduce a sparse polynomial by Horner's rule, on groups of terms whose degrees lie close together."""
        width = max(self.degree, 64)
        groups: dict[int, dict[int, Any]] = {}
        for e, c in zip(f.exponents(), f.coefficients(), strict=True):
            groups.setdefault(int(e) // width, {})[int(e) % width] = arguments.entry(self.field, c, "f")
        starts = sorted(groups, reverse=True)
        total = self.of(0)
        for start, following in zip(starts, [*starts[1:], 0], strict=True):
            length = max(groups[start]) + 1
            row = read_rows(self.field, [groups[start].get(e, 0) for e in range(length)], 1, length)
            total = (total + self.modulus(row)) * self.power_of_x((start - following) * width)
        return total

    def of_factors(self, unit: Any, factors: list[tuple[Any, Any]]) -> core.Residue:
        powers = []
        for g, e in factors:
            # Over the rationals Sage writes 7 x + 1 as 7 (x + 1/7), whose second factor has no value modulo 7.
            if (
                isinstance(g, Polynomial)
                and g.base_ring() is QQ
                and self.field.fraction(1, int(g.denominator())) is None
            ):
                unit, g = unit / g.denominator() ** e, g * g.denominator()
            powers.append(self.power(self.of(g), e))
        return reduce(operator.mul, powers, self.of(unit))

    def of_expression(self, f: Any) -> core.Residue:
        if f.is_symbol():
            return self.x
        if f.is_numeric() and isinstance(f.pyobject(), Element) and self.field.contains(f.pyobject().parent()):
            return self.of(f.pyobject())
        name, operands = getattr(f.operator(), "__name__", ""), f.operands()
        if name in ("add_vararg", "mul_vararg"):
            return reduce(operator.add if name == "add_vararg" else operator.mul, map(self.of, operands))
        if f.operator() is operator.pow and (arguments.fraction(operands[1]) or (0, 0))[1] == 1:
            return self.power(self.of(operands[0]), operands[1])
        raise TypeError(
            f"f must be a polynomial or a rational function with rational coefficients, but it holds {brief(f)}"
        )

    def power(self, g: core.Residue, exponent: Any) -> core.Residue:
        try:
            return g ** arguments.integer(exponent, "each exponent in f")
        except ZeroDivisionError:
            raise ZeroDivisionError("the denominator of f is a singular matrix at A, so f(A) is not defined") from None


def remainder(field: Field, f: Any, modulus: core.Matrix) -> core.Matrix:
    """Return the coefficients of a polynomial that equals ``f`` modulo ``modulus``."""
    row = short_polynomial(field, f)
    if row is not None:
        return row
    return read_rows(field, [], 1, 0) if modulus.shape[1] == 1 else _Reduction(field, modulus).of(f).lift()
