"""The order of x modulo a polynomial, which is the order of a matrix that has it as its minimal polynomial."""

from __future__ import annotations

from typing import Any

from sage_krylov._algebra import integers
from sage_krylov._algebra.components import Test, by_degree, prime_components
from sage_krylov._algebra.primary import Parts
from sage_krylov._bindings import core
from sage_krylov._bindings.messages import brief
from sage_krylov._bindings.progress import Watch
from sage_krylov._bindings.sage_imports import ZZ, Factorization
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import Field


def _order(unit: core.Residue, pieces: list[Any], is_trivial: Test, watch: Watch) -> Any:
    return ZZ.prod(part.order(is_trivial) for part in prime_components(unit, pieces, is_trivial, watch))


def _order_by_parts(field: Field, parts: Parts, is_trivial: Test, watch: Watch) -> Any:
    # A factor of multiplicity e multiplies the order by the least power of p that is at least e.
    result, highest = ZZ.one(), max((exponents[0] for _, exponents in parts), default=1)
    while result < highest:
        result *= field.p
    # The order of a permutation matrix has no prime factor above this bound, so it needs no factoring.
    bound = 1 + sum(f.shape[1] for f, _ in parts)
    for degree, _, modulus in by_degree(field, [f for f, _ in parts]):
        pieces = integers.pieces_of_group_order(field.p, degree, bound)
        result = result.lcm(_order(modulus.x(), pieces, is_trivial, watch))
    return result


def order_of_x(field: Field, parts: Parts) -> Any:
    """Return the least k > 0 with x^k = 1 modulo the polynomial that has these parts, and that x does not divide."""
    with Watch() as watch:
        return _order_by_parts(field, parts, core.Residue.is_one, watch)


def eventual_period_of_x(field: Field, parts: Parts) -> tuple[Any, Any]:
    """Return the least s >= 0 and t > 0 with x^(s + t) = x^s modulo the polynomial that has these parts."""
    start = max((exponents[0] for f, exponents in parts if f.first_nonzero() > 0), default=0)
    return ZZ(start), order_of_x(field, [part for part in parts if part[0].first_nonzero() == 0])


def projective_order_of_x(field: Field, parts: Parts, f: core.Matrix) -> Any:
    """Return the least k > 0 for which x^k is constant modulo ``f``, which has these parts and not the factor x."""
    if not parts:
        return ZZ.one()
    with Watch() as watch:
        # This power is constant modulo the factors of each degree, but those constants may still differ.
        k = _order_by_parts(field, parts, core.Residue.is_scalar, watch)
        pieces = integers.pieces_of_group_order(field.p, field.degree)
        return k * _order(core.Modulus(f).x() ** k, pieces, core.Residue.is_scalar, watch)


def order_dividing(f: core.Matrix, multiple: Any) -> Any:
    """Return the order of x modulo ``f``, given a multiple of it as an integer or a factorisation."""
    is_factored = isinstance(multiple, Factorization)
    divisors = [abs(arguments.integer(q, "each factor of multiple")) for q, _ in multiple] if is_factored else []
    number = ZZ(abs(arguments.integer(multiple.value() if is_factored else multiple, "multiple")))
    if number == 0:
        raise ValueError("multiple must not be 0")
    if f.shape[1] == 1:
        return ZZ.one()
    x = core.Modulus(f).x()
    if not (x**number).is_one():
        raise ValueError(
            f"{brief(number)} is not a multiple of the order: that power of the matrix is not the identity"
        )
    with Watch() as watch:
        return _order(x, integers.separated(integers.first_pieces([number]), divisors), core.Residue.is_one, watch)
