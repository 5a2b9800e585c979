"""Reads the f of f(A): a polynomial of any degree, a quotient of two, a factorisation or a symbolic expression.

A short polynomial goes to the library as it is. Anything else is first reduced modulo the minimal polynomial of A,
piece by piece and without being expanded, since f(A) depends on that remainder alone.
"""

from __future__ import annotations

import operator
from functools import cache, reduce
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import (
    QQ,
    Element,
    Expression,
    Factorization,
    LaurentPolynomial_univariate,
    Polynomial,
    PolynomialRing,
    SagePolynomial,
    power_mod,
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
        return read_rows(field, [arguments.residue(field, f, "f")], 1, 1)
    if isinstance(f, Expression) and len(f.variables()) > 1:
        raise TypeError(f"f must be univariate, but it has the variables {', '.join(map(str, f.variables()))}")
    if isinstance(f, (Expression, Factorization, LaurentPolynomial_univariate)) or _is_quotient(f):
        return None
    contrast = field.contrast(f.parent()) if isinstance(f, Element) else ""
    raise TypeError(f"f must be a univariate polynomial or rational function, not {arguments.kind(f)}{contrast}")


class _Reduction:
    """Arithmetic modulo a minimal polynomial of positive degree."""

    def __init__(self, field: Field, modulus: core.Matrix, var: str) -> None:
        self.field, self.ring = field, PolynomialRing(field.ring, var)
        self.modulus = write_polynomial(modulus, self.ring)
        self.power_of_x = cache(lambda k: write_polynomial(core.power_of_x(int(k), modulus), self.ring))

    def of(self, f: Any) -> SagePolynomial:
        if isinstance(f, Polynomial) and f.parent() is self.ring and f.degree() < LONGEST_PIECE:
            return f % self.modulus
        if (row := short_polynomial(self.field, f)) is not None:
            return write_polynomial(row.trimmed_row(0), self.ring) % self.modulus
        if isinstance(f, Polynomial):
            return self.of_terms(f) if f.parent().is_sparse() else self.of_halves(f)
        if isinstance(f, Factorization):
            return self.of_factors(f.unit(), list(f))
        if isinstance(f, LaurentPolynomial_univariate):
            g, shift = f.polynomial_construction()
            return self.product([self.of(g), self.power(self.ring.gen(), shift)])
        if isinstance(f, Expression):
            return self.of_expression(f)
        return self.of_factors(1, [(f.numerator(), 1), (f.denominator(), -1)])

    def of_halves(self, f: SagePolynomial) -> SagePolynomial:
        low, half, high = halves(f)
        return (self.of(low) + self.power_of_x(half) * self.of(high)) % self.modulus

    def of_terms(self, f: SagePolynomial) -> SagePolynomial:
        """Reduce a sparse polynomial by Horner's rule, on groups of terms whose degrees lie close together."""
        width = max(int(self.modulus.degree()), 64)
        groups: dict[int, dict[int, Any]] = {}
        for e, c in zip(f.exponents(), f.coefficients(), strict=True):
            groups.setdefault(int(e) // width, {})[int(e) % width] = arguments.residue(self.field, c, "f")
        starts = sorted(groups, reverse=True)
        total = self.ring.zero()
        for start, following in zip(starts, [*starts[1:], 0], strict=True):
            total = (total + self.ring(groups[start])) * self.power_of_x((start - following) * width) % self.modulus
        return total

    def of_factors(self, unit: Any, factors: list[tuple[Any, Any]]) -> SagePolynomial:
        powers = []
        for g, e in factors:
            # Over the rationals Sage writes 7 x + 1 as 7 (x + 1/7), whose second factor has no value modulo 7.
            if isinstance(g, Polynomial) and g.base_ring() is QQ and g.denominator() % self.field.p == 0:
                unit, g = unit / g.denominator() ** e, g * g.denominator()
            powers.append(self.power(self.of(g), e))
        return self.product([self.of(unit), *powers])

    def of_expression(self, f: Any) -> SagePolynomial:
        if f.is_symbol():
            return self.ring.gen() % self.modulus
        if f.is_numeric() and isinstance(f.pyobject(), Element) and self.field.contains(f.pyobject().parent()):
            return self.of(f.pyobject())
        name, operands = getattr(f.operator(), "__name__", ""), f.operands()
        if name == "add_vararg":
            return sum(map(self.of, operands), self.ring.zero())
        if name == "mul_vararg":
            return self.product([self.of(operand) for operand in operands])
        if f.operator() is operator.pow and (arguments.fraction(operands[1]) or (0, 0))[1] == 1:
            return self.power(self.of(operands[0]), operands[1])
        raise TypeError(f"f must be a polynomial or a rational function with rational coefficients, but it holds {f}")

    def product(self, factors: list[SagePolynomial]) -> SagePolynomial:
        return reduce(lambda g, h: g * h % self.modulus, factors)

    def power(self, g: SagePolynomial, exponent: Any) -> SagePolynomial:
        k = arguments.integer(exponent, "each exponent in f")
        if k < 0:
            divisor, inverse, _ = g.xgcd(self.modulus)
            if divisor.degree() != 0:
                raise ZeroDivisionError("the denominator of f is a singular matrix at A, so f(A) is not defined")
        if g.is_gen():
            return self.power_of_x(k)
        return power_mod(inverse * ~divisor[0] if k < 0 else g, abs(k), self.modulus)


def remainder(field: Field, f: Any, modulus: core.Matrix) -> core.Matrix:
    """Return the coefficients of a polynomial that equals ``f`` modulo ``modulus``."""
    row = short_polynomial(field, f)
    if row is not None:
        return row
    if modulus.shape[1] == 1:
        return core.Matrix(field.native, 1, 0)
    # A long polynomial needs no conversion if the reduction has the same variable.
    var = f.variable_name() if isinstance(f, Polynomial) else "x"
    return read_polynomial(field, _Reduction(field, modulus, var).of(f))
