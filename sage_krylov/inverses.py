r"""
The inverses of powering: logarithms, roots, periods, and the order up to scalars.
"""

from __future__ import annotations

from typing import Any

from sage_krylov._algebra.periods import eventual_period_modulo
from sage_krylov._bindings import core
from sage_krylov._bindings.messages import brief
from sage_krylov._bindings.sage_imports import SageMatrix, SageRing
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import Field, find_field, finite_field, is_finite_ring
from sage_krylov._conversion.linear_maps import frame_of
from sage_krylov._conversion.matrices import read_matrix, write_matrix
from sage_krylov._conversion.rings import exact_ring
from sage_krylov._conversion.sparse_matrices import field_of
from sage_krylov.frobenius import frobenius_decomposition, similarity_class


def discrete_log(B: SageMatrix, A: SageMatrix) -> Any:
    r"""
    Return the least `k \ge 0` with `A^k = B`.

    INPUT:

    - ``A`` -- the base, which is a square matrix of the same size and may be singular

    OUTPUT: an integer; a ``ValueError`` is raised if ``B`` is not a power of ``A``

    EXAMPLES::

        sage: import sage_krylov
        sage: A = matrix(GF(97), [[0, 1], [1, 1]])
        sage: (A^1000).discrete_log(A)
        20
        sage: (A + 2).discrete_log(A)
        Traceback (most recent call last):
        ...
        ValueError: B is not a power of A, although it is a polynomial in A

    A Jordan block gives `k` modulo `p` away, even where a logarithm in the field is out of reach::

        sage: A = matrix(GF(2^255 - 19), [[5, 1], [0, 5]])
        sage: (A^(3^150)).discrete_log(A) == 3^150
        True

    ALGORITHM:

    The question becomes one about `x^k` modulo the minimal polynomial of `A`. The method finds `k` modulo more and more
    numbers, the cheapest first, and stops as soon as that determines it. If it needs a hard logarithm in a field or the
    factors of a huge integer, then it can run for years. It says what it is working on, and Ctrl-C stops it. If PARI
    gives up on a logarithm that is needed, a ``NotImplementedError`` is raised.
    """
    target, base = arguments.matrix(B, "B"), arguments.matrix(A)
    own = find_field(base.base_ring())
    # A base over the integers or over a subfield is taken over the field of B.
    if (field := find_field(target.base_ring())) is not None and (own is None or own.order < field.order):
        field.require_coercion(base.base_ring(), "A")
        base = write_matrix(field, read_matrix(field, base))
    elif own is None:
        finite_field(target.base_ring())
    field = arguments.square_matrix(base, over=finite_field)[0]
    b = frame_of(A).read_partner(field, B, base.nrows())
    return frobenius_decomposition(base)._logarithm_of(b)


def nth_root(A: SageMatrix, e: Any) -> SageMatrix:
    r"""
    Return a matrix `X` with `X^e = A` that is a polynomial in ``A``.

    INPUT:

    - ``e`` -- an integer of any size, which may be negative

    OUTPUT:

    A matrix, which is the same in every run. A ``ValueError`` is raised if no polynomial in ``A`` is such a root. Other
    roots can then still exist, but only if ``A`` has several invariant factors.

    EXAMPLES::

        sage: import sage_krylov
        sage: A = matrix(GF(7), [[2, 1], [0, 2]])
        sage: A.nth_root(2)^2 == A
        True
        sage: A.nth_root(3)
        Traceback (most recent call last):
        ...
        ValueError: no polynomial in A is a root of A with the exponent 3: one of its eigenvalues has no such root in
        the field that it generates

    ALGORITHM:

    The method takes a root of `x` modulo each irreducible factor of the minimal polynomial, joins them by the Chinese
    remainder theorem, and corrects the result for the repeated factors. It factors no integer but a divisor of `e`.
    """
    e = arguments.integer(e, "e")
    field_of(A, finite_field)
    return frobenius_decomposition(A).nth_root(e)


def _finite_ring(ring: SageRing) -> Field:
    if not is_finite_ring(ring):
        raise TypeError(f"the base ring must be a finite field given as GF(q), or Zmod(n), not {brief(ring)}")
    return find_field(ring) or exact_ring(ring)


def eventual_period(A: SageMatrix) -> tuple[Any, Any]:
    r"""
    Return the least `s \ge 0` and the least `t > 0` with `A^{s + t} = A^s`.

    The powers of ``A`` enter a cycle of length `t` after `s` steps. For an invertible matrix, `s` is 0 and `t` is its
    order. The time is like that of :meth:`~sage_krylov.FrobeniusDecomposition.multiplicative_order`. The base ring may
    be a finite field or any ``Zmod(n)``, and that `n` is factored.

    OUTPUT: the pair `(s, t)`

    EXAMPLES::

        sage: import sage_krylov
        sage: A = matrix(GF(7), [[0, 1, 0], [0, 0, 1], [0, 0, 2]])
        sage: A.eventual_period()
        (2, 3)
        sage: A^5 == A^2, A^4 == A
        (True, False)
        sage: matrix(Zmod(10^9), [[0, 1], [1, 1]]).eventual_period()
        (0, 1500000000)

    ALGORITHM:

    If the minimal polynomial of `A` is `x^s g` with `g(0) \ne 0`, then `t` is the order of `x` modulo `g`. Modulo a
    power of a prime `p`, the period is that modulo `p`, times a power of `p`.
    """
    field = field_of(A, _finite_ring)
    if field.library is core.modular:
        return eventual_period_modulo(field.p, read_matrix(field, arguments.square_matrix(A, over=exact_ring)[1]))
    return similarity_class(A).eventual_period()


def projective_order(A: SageMatrix) -> Any:
    r"""
    Return the least `k > 0` for which `A^k` is a scalar matrix.

    For an invertible matrix this is its order in the projective linear group. For a nilpotent matrix it is the first
    power that is zero. Any other singular matrix has no scalar power, and raises a ``ZeroDivisionError``. The time is
    like that of :meth:`~sage_krylov.FrobeniusDecomposition.multiplicative_order`.

    EXAMPLES::

        sage: import sage_krylov
        sage: A = matrix(GF(97), [[0, 1], [1, 1]])
        sage: A.projective_order(), A^49
        (
            [75  0]
        49, [ 0 75]
        )
    """
    field_of(A, finite_field)
    return similarity_class(A).projective_order()
