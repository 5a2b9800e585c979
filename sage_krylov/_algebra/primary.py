"""The forms and the counts that follow from the elementary divisors of a matrix."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.pari_calls import using_pari
from sage_krylov._bindings.sage_imports import ZZ, Factorization, SageMatrix, prod
from sage_krylov._conversion.companion_blocks import companion_blocks, jordan_blocks
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import write_matrix
from sage_krylov._conversion.polynomials import polynomial_ring, read_polynomial, write_polynomial, write_polynomials

# Each irreducible factor of the minimal polynomial, with its exponents in the invariant factors from the largest down.
Parts = list[tuple[core.Matrix, list[int]]]


def has_distinct_roots(field: Field, f: core.Matrix) -> bool:
    """Return whether ``f`` is a product of distinct linear factors, without factoring it."""
    x = core.Modulus(f).x()
    return x**field.order == x


def splits(field: Field, f: core.Matrix) -> bool:
    """Return whether ``f`` is a product of linear factors."""
    return all(has_distinct_roots(field, part) for part, _ in core.squarefree_parts(f))


def parts_of(field: Field, invariants: list[core.Matrix]) -> Parts:
    """Factor the invariant factors. Over the rationals Sage factors the last one, which has the factors of all."""
    if field.p or not invariants:
        return core.primary_parts(field.native, invariants) if invariants else []
    last, *others = write_polynomials(invariants[::-1], polynomial_ring(field, "x"))
    with using_pari("factoring polynomials over the rationals"):
        factors = last.factor()
    parts = []
    for factor, e in factors:
        exponents = [int(e)]
        for before, f in pairwise([last, *others]):
            if (e := e if f is before else f.valuation(factor)) == 0:
                break
            exponents.append(int(e))
        parts.append((read_polynomial(field, factor), exponents))
    return parts


def in_sages_order(field: Field, parts: Parts) -> Parts:
    """Return the parts in the order in which Sage lists the factors of the characteristic polynomial."""
    ring = polynomial_ring(field, "x")
    by_factor = {write_polynomial(part[0], ring): part for part in parts}
    return [
        by_factor[f] for f, _ in Factorization([(f, sum(part[1])) for f, part in by_factor.items()], simplify=False)
    ]


def form(field: Field, parts: Parts, is_jordan: bool, subdivide: bool) -> SageMatrix:
    """Return the primary form or the generalised Jordan form."""
    divisors = [(f, e) for f, exponents in parts for e in exponents]
    if is_jordan:
        return jordan_blocks(field, divisors, subdivide)
    powers = [f if e == 1 else field.library.product_of(field.native, [f] * e) for f, e in divisors]
    return companion_blocks(field, powers, "right", subdivide)


def transformation(
    field: Field, known: core.Decomposition, parts: Parts, is_jordan: bool, space: Any = None
) -> SageMatrix:
    """Return the matrix P for that form."""
    return write_matrix(field, field.library.primary_basis(known, parts, int(is_jordan)), True, space)


def jordan_chevalley(field: Field, known: core.Decomposition, a: core.Matrix, space: Any = None) -> tuple[Any, Any]:
    """Return the semisimple and the nilpotent part of the matrix of a decomposition, whose transpose is ``a``."""
    nilpotent = field.library.evaluate(a, field.library.nilpotent_part(known.minimal_polynomial()), known)
    semisimple = field.library.difference(a, nilpotent)
    return write_matrix(field, semisimple, True, space), write_matrix(field, nilpotent, True, space)


def centralizer_order(field: Field, parts: Parts, dimension: int) -> Any:
    """Return the number of invertible matrices in a centraliser of that dimension.

    Such a matrix acts on the generators of the m equal elementary divisors f^e as an m x m matrix over the field of the
    residues modulo f. It is invertible if all those matrices are, and the rest of it is free.
    """
    q = ZZ(field.order)
    core.require_memory(dimension * q.nbits())
    factors = []
    for f, exponents in parts:
        d = f.shape[1] - 1
        for count in Counter(exponents).values():
            factors += [q ** (d * i) - 1 for i in range(1, count + 1)]
            dimension -= d * count * (count + 1) // 2
    return prod(factors, ZZ.one()) * q**dimension
