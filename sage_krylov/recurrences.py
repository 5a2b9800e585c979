r"""
The shortest linear recurrence of a sequence over a finite field.
"""

from __future__ import annotations

from itertools import islice
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.messages import kind
from sage_krylov._bindings.sage_imports import Element, Parent, SagePolynomial, SageRing, Vector
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import Field, finite_field, is_finite_ring
from sage_krylov._conversion.matrices import read_rows
from sage_krylov._conversion.polynomials import polynomial_ring, write_polynomial

# An iterable that does not hold its items may be endless, so no more of them are read than this.
_MOST_TERMS = 10**7


def _listed(terms: Any) -> list[Any]:
    if not arguments.is_collection(terms):
        raise TypeError(f"terms must be a list or another sequence of values, not {kind(terms)}")
    if arguments.is_stored(terms):
        return list(terms)
    values = list(islice(terms, _MOST_TERMS + 1))
    if len(values) > _MOST_TERMS:
        raise ValueError(f"terms yields more than {_MOST_TERMS} values and may be endless: pass a list")
    return values


def _field_of(terms: Any, values: list[Any], ring: SageRing) -> Field:
    if ring is not None:
        if not isinstance(ring, Parent):
            raise TypeError(f"ring must be a finite field, not {kind(ring)}")
        return finite_field(ring)
    rings = {terms.base_ring()} if isinstance(terms, Vector) else {x.parent() for x in values if isinstance(x, Element)}
    if not (finite := [found for found in rings if is_finite_ring(found)]):
        raise TypeError("no term is an element of a finite field, so the field must be given as ring")
    return finite_field(max(finite, key=lambda found: found.order()))


def minimal_recurrence(terms: Any, ring: SageRing = None, var: Any = "x") -> SagePolynomial:
    r"""
    Return the shortest linear recurrence that the terms satisfy.

    INPUT:

    - ``terms`` -- a finite sequence `t_0, \ldots, t_{N-1}` of elements of a finite field, integers or rationals

    - ``ring`` -- (default: the field of the terms) a finite field

    - ``var`` -- (default: ``'x'``) the variable of the result

    OUTPUT:

    A monic polynomial `f` of least degree `d` with `f_0 t_i + f_1 t_{i+1} + \cdots + f_d t_{i+d} = 0` for all
    `i < N - d`. It is unique if `N \ge 2d`. Random terms give `d` close to `N/2`, so a much lower degree is a sign of
    a true recurrence.

    EXAMPLES::

        sage: from sage_krylov import minimal_recurrence
        sage: minimal_recurrence([0, 1, 1, 2, 3, 5, 8], GF(101))
        x^2 + 100*x + 100
        sage: minimal_recurrence([GF(7)(n^2) for n in range(9)], var='t').factor()
        (t + 6)^3

    ALGORITHM:

    The recurrence is read from an approximant basis, in a time that is nearly linear in `N`.
    """
    values = _listed(terms)
    field = _field_of(terms, values, ring)
    result_ring = polynomial_ring(field, var)
    row = read_rows(field, arguments.entries(field, values, "terms"), 1, len(values))
    return write_polynomial(core.minimal_recurrence(row), result_ring)
