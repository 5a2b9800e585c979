r"""
The Frobenius form, and the powers, polynomials and conjugations that follow from it.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from sage_krylov._algebra.reduction import remainder, short_polynomial
from sage_krylov._bindings import core
from sage_krylov._bindings.messages import brief
from sage_krylov._bindings.sage_imports import Matrix, SageMatrix, SagePolynomial
from sage_krylov._conversion import arguments
from sage_krylov._conversion.companion_blocks import FORMATS, companion_blocks
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.linear_maps import Frame, frame_of
from sage_krylov._conversion.matrices import read_matrix, write_matrix
from sage_krylov._conversion.polynomials import polynomial_ring, write_polynomials
from sage_krylov._conversion.rings import exact_ring
from sage_krylov._conversion.sparse_matrices import as_sparse, field_of, wants_proof
from sage_krylov._conversion.vectors import read_vectors, write_vectors
from sage_krylov.decomposition import FrobeniusDecomposition

_ALGORITHMS = (None, "las_vegas", "deterministic")
_CACHE_KEY = "sage_krylov"


class _Cache:
    """The decompositions of a matrix, by algorithm and by frame, with the entries that they belong to.

    Sage empties a matrix's cache on most changes, but not on all (``add_to_entry``), so the entries are compared.
    """

    def __init__(self, entries: core.Matrix) -> None:
        self.entries = entries
        self.decompositions: dict[tuple[int, Frame], FrobeniusDecomposition] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        # Sage pickles a matrix with its cache, and such a pickle must load without the plugin.
        return tuple, ()


def _cached(A: SageMatrix, a: core.Matrix) -> dict[tuple[int, Frame], FrobeniusDecomposition]:
    """Return the decompositions that are known for ``A``, whose transpose is ``a``."""
    cache = A._cache.get(_CACHE_KEY) if A._cache else None
    return cache.decompositions if isinstance(cache, _Cache) and cache.entries.equals(a) else {}


def _known(A: SageMatrix, a: core.Matrix, route: int) -> core.Decomposition | None:
    return next((known._native for (way, _), known in _cached(A, a).items() if way == route), None)


def decomposition_of(field: Field, A: SageMatrix, a: core.Matrix, route: int) -> core.Decomposition:
    """Return the decomposition that is cached on ``A``, whose transpose is ``a``, or else one that is not kept."""
    found: core.Decomposition = _known(A, a, route) or field.library.Decomposition.of(a, route)
    return found


def any_decomposition(A: SageMatrix, a: core.Matrix) -> core.Decomposition | None:
    """Return a decomposition that is cached on ``A``, whose transpose is ``a``, if there is one."""
    return next((known._native for known in _cached(A, a).values()), None)


def _sparse_invariants(A: Any, proof: Any = None) -> tuple[Field, list[core.Matrix]] | None:
    """Return the field and the invariant factors, if ``A`` is sparse and has no decomposition that could be of use."""
    is_proved = wants_proof(proof)
    if _CACHE_KEY in (getattr(A, "_cache", None) or ()) or (S := as_sparse(A)) is None:
        return None
    return S._field, S._native.invariant_factors(S._route, is_proved)


def invariants_of(A: Any, route: int = 0, proof: Any = None) -> tuple[Field, list[core.Matrix]]:
    """Return the field of ``A`` and the coefficients of its invariant factors."""
    if route == 0 and (found := _sparse_invariants(A, proof)) is not None:
        return found
    field, A = arguments.square_matrix(A)
    a = read_matrix(field, A, True)
    known = _known(A, a, route)
    return field, field.library.invariant_factors(a, route) if known is None else known.invariants()


class _WithoutBasis(NamedTuple):
    """Stands in for the library's decomposition of a matrix that is not empty."""

    factors: list[core.Matrix]

    def invariants(self) -> list[core.Matrix]:
        return self.factors

    def minimal_polynomial(self) -> core.Matrix:
        return self.factors[-1]


def similarity_class(A: Any) -> FrobeniusDecomposition:
    """Return a decomposition for the methods that need only the invariant factors. It may lack its transformation."""
    found = _sparse_invariants(A) if isinstance(A, Matrix) else None
    return (
        frobenius_decomposition(A) if found is None else FrobeniusDecomposition._of(found[0], _WithoutBasis(found[1]))
    )


def frobenius_form(
    A: SageMatrix,
    *,
    transformation: bool = False,
    format: str = "right",
    subdivide: bool = True,
    algorithm: str | None = None,
) -> Any:
    r"""
    Return the Frobenius form of ``A``, which is also called its rational canonical form.

    It is the one matrix similar to ``A`` that is block diagonal, and whose blocks are the companion matrices of
    polynomials that each divide the next. Those polynomials are the invariant factors of ``A``. The result equals
    ``A.rational_form(format, subdivide)``.

    INPUT:

    - ``A`` -- a square matrix over a finite field, ``QQ`` or ``ZZ``; over the last, `F` and `P` are over ``QQ``

    - ``transformation`` -- boolean (default: ``False``); whether to return `P` too

    - ``format`` -- where the blocks have their coefficients: ``'right'`` (default), ``'bottom'``, ``'left'`` or
      ``'top'``; or ``'invariants'`` for the lists of coefficients themselves

    - ``subdivide`` -- boolean (default: ``True``); whether to draw lines between the blocks

    - ``algorithm`` -- ``None`` (default), ``'las_vegas'`` or ``'deterministic'``; each gives a certain answer

    OUTPUT: the form `F`, or the pair `(F, P)` with `P^{-1} A P = F`; `P` is the same in every run

    EXAMPLES::

        sage: import sage_krylov
        sage: A = matrix(GF(7), [[2, 0, 0], [0, 2, 0], [0, 1, 2]])
        sage: F, P = A.frobenius_form(transformation=True)
        sage: F
        [2|0 0]
        [-+---]
        [0|0 3]
        [0|1 4]
        sage: ~P * A * P == F
        True
        sage: A.frobenius_form(format='invariants')
        [[5, 1], [4, 3, 1]]
        sage: matrix(ZZ, [[1, 2], [3, 4]]).frobenius_form(transformation=True)
        (
        [0 2]  [1 1]
        [1 5], [0 3]
        )

    Sage has its own method of this name for a dense matrix over ``ZZ``. It answers the calls without these keywords.

    ALGORITHM:

    In a maximal Krylov basis of the whole space, `A` is block triangular. Further changes of basis make it block
    diagonal, and greatest common divisors regroup the blocks into those of the invariant factors. ``'las_vegas'``
    starts from pseudo-random vectors, and starts again if they turn out to need many steps. ``'deterministic'`` starts
    from the unit vectors. The default tries pseudo-random vectors a few times, and then the unit vectors.

    Over the rationals, that algorithm finds the invariant factors modulo many primes. `P` then consists of the iterates
    of small vectors of integers.
    """
    route = arguments.choice(algorithm, _ALGORITHMS, "algorithm")
    layout = arguments.choice(format, (*FORMATS, "invariants"), "format")
    if subdivide not in (True, False):
        raise ValueError(f"subdivide must be True or False, not {brief(subdivide)}")
    transformation = arguments.flag(transformation, "transformation")
    if transformation and format == "invariants":
        raise ValueError("format='invariants' gives no matrix, so it has no transformation")
    if not transformation:
        if format != "invariants":
            field_of(A).require_room(work=0, result=arguments.matrix(A).nrows() ** 2)
        field, invariants = invariants_of(A, route)
        if format == "invariants":
            return [f.list(field.elements) for f in invariants]
        return companion_blocks(field, invariants, format, subdivide)
    field, A = arguments.square_matrix(A, results=2)
    decomposition = decomposition_of(field, A, read_matrix(field, A, True), route)
    P = write_matrix(field, decomposition.basis(layout), True)
    return companion_blocks(field, decomposition.invariants(), format, subdivide), P


def similarity_invariants(A: SageMatrix, var: Any = "x", *, proof: bool | None = None) -> list[SagePolynomial]:
    r"""
    Return the invariant factors of ``A``. Two matrices are similar if and only if theirs are equal.

    INPUT:

    - ``var`` -- the name of the variable (default: ``'x'``)

    - ``proof`` -- it matters only for a large sparse matrix; see :meth:`SparseMatrix.charpoly`

    OUTPUT: a list of monic polynomials of positive degree, each dividing the next; the last is the minimal polynomial
    and their product is the characteristic polynomial

    EXAMPLES::

        sage: import sage_krylov
        sage: matrix(GF(7), [[2, 0, 0], [0, 2, 0], [0, 1, 2]]).similarity_invariants('t')
        [t + 5, t^2 + 3*t + 4]
    """
    ring = polynomial_ring(field_of(A), var)
    return write_polynomials(invariants_of(A, 0, proof)[1], ring)


def frobenius_decomposition(A: SageMatrix, *, algorithm: str | None = None) -> FrobeniusDecomposition:
    r"""
    Return the Frobenius decomposition of ``A``, as an object that answers many questions for the price of one.

    The result is cached on ``A`` until ``A`` is changed. The other methods that need the Frobenius form can use it.

    INPUT:

    - ``algorithm`` -- as for :func:`frobenius_form`

    OUTPUT: a :class:`~sage_krylov.FrobeniusDecomposition`

    EXAMPLES::

        sage: import sage_krylov
        sage: A = matrix(GF(7), [[2, 0, 0], [0, 2, 0], [0, 1, 2]])
        sage: D = A.frobenius_decomposition(); D
        Frobenius decomposition of a 3 x 3 matrix over Finite Field of size 7 with 2 invariant factors
        sage: A.frobenius_decomposition() is D
        True
        sage: A[0, 0] = 1
        sage: A.frobenius_decomposition().invariants()
        [x^3 + 2*x^2 + x + 3]
    """
    route = arguments.choice(algorithm, _ALGORITHMS, "algorithm")
    field, M = arguments.square_matrix(A)
    a, frame = read_matrix(field, M, True), frame_of(A)
    known = _cached(M, a)
    if (route, frame) not in known:
        cache = _Cache(a)
        decomposition = FrobeniusDecomposition._of(field, decomposition_of(field, M, a, route), frame)
        cache.decompositions = known = {**known, (route, frame): decomposition}
        if M._cache is None:
            M._cache = {}
        M._cache[_CACHE_KEY] = cache
    return known[route, frame]


def fast_power(A: SageMatrix, k: Any) -> SageMatrix:
    r"""
    Return `A^k`.

    INPUT:

    - ``k`` -- an integer of any size, which may be negative if ``A`` is invertible; an integer modulo `n`, such as
      ``Mod(5, 48)``, stands for its least value that is not negative

    OUTPUT:

    A new matrix with the parent of ``A``. The base ring may be a finite field, any ``Zmod(n)``, ``QQ`` or ``ZZ``. As in
    Sage, a negative power of a matrix over ``ZZ`` is over ``QQ``. A power that cannot fit raises a ``MemoryError``.

    EXAMPLES::

        sage: import sage_krylov
        sage: A = matrix(GF(97), [[0, 1], [1, 1]])
        sage: A.fast_power(10^100) == A^(10^100)
        True
        sage: A.fast_power(10)
        [34 55]
        [55 89]
        sage: A.fast_power(-3) * A^3
        [1 0]
        [0 1]
        sage: matrix(GF(97), 2).fast_power(-1)
        Traceback (most recent call last):
        ...
        ZeroDivisionError: the matrix is singular: it has size 2 and rank 0
        sage: matrix(ZZ, [[1, 1], [0, 1]]).fast_power(10^20)[0]
        (1, 100000000000000000000)
        sage: matrix(Zmod(26), [[1, 2], [3, 4]]).fast_power(-1)
        Traceback (most recent call last):
        ...
        ZeroDivisionError: the matrix has no inverse: its determinant and the modulus have the common factor 2

    ALGORITHM:

    For a small `k`, the matrix is squared repeatedly. Otherwise `x^k` is reduced modulo a polynomial that is zero at
    `A`, and the remainder is evaluated at `A` in a Krylov basis. The number of matrix products then does not depend on
    `k`.
    """
    field, A = arguments.square_matrix(A, results=1, over=exact_ring)
    exponent = arguments.exponent(k)
    if exponent in (0, 1):
        return (A if exponent else A.parent().one()).__copy__()
    # Powers commute with transposition, which only a cached decomposition needs.
    transposed = A._cache is not None and _CACHE_KEY in A._cache
    a = read_matrix(field, A, transposed)
    result = field.library.power(a, exponent, any_decomposition(A, a) if transposed else None)
    return write_matrix(field.for_power(result, exponent=exponent), result, transposed, A.parent())


def apply_power(A: SageMatrix, k: Any, v: Any, *, side: str = "right") -> Any:
    r"""
    Return `A^k v`. A sparse matrix needs no dense copy for it.

    INPUT:

    - ``k`` -- an integer of any size, as for :func:`fast_power`

    - ``v`` -- a vector, a list of vectors, a matrix, or a subspace, which stands for its basis

    - ``side`` -- ``'right'`` (default), or ``'left'`` for `v A^k`

    OUTPUT: a vector for a vector, and else a matrix. The vectors of a matrix are its columns, or its rows with
    ``side='left'``.

    EXAMPLES::

        sage: import sage_krylov
        sage: A = matrix(GF(97), [[0, 1], [1, 1]])
        sage: A.apply_power(10, [0, 1]), A.apply_power(196 * 10^50 - 1, [0, 1], side='left')
        ((55, 89), (1, 0))

    ALGORITHM:

    For a small `k`, the vectors are multiplied step by step, and a dense matrix may first be squared a few times.
    Otherwise `x^k` is reduced modulo the relations between the iterates, which come from the Frobenius form of a dense
    matrix and from block Wiedemann for a sparse one.
    """
    right, exponent = arguments.is_right(side), arguments.exponent(k)
    if (S := as_sparse(A, exact_ring)) is not None:
        field, vectors = S._field, read_vectors(S._field, v, S._size(), right, "v")
        images = S._acting(right).apply_power(exponent, vectors.rows, S._route)
    else:
        (field, M), frame = arguments.square_matrix(A, over=exact_ring), frame_of(A)
        vectors, transposed = frame.read(field, v, M.nrows(), right, "v"), frame.acts_on_columns(right)
        a = read_matrix(field, M, transposed)
        known = any_decomposition(M, a) if transposed else None
        images = frame.vectors(field, field.library.apply_power(a, exponent, vectors.rows, known))
    return write_vectors(field.for_power(images, v, exponent), vectors._replace(rows=images), right)


def evaluate_polynomial(A: SageMatrix, f: SagePolynomial) -> SageMatrix:
    r"""
    Return `f(A)`.

    INPUT:

    - ``f`` -- a polynomial of any degree, dense or sparse, over the base ring of ``A``, the integers or the rationals.
      It may also be a rational function, a Laurent polynomial, a factorisation, or a symbolic expression in one
      variable. A ``ZeroDivisionError`` is raised if its denominator is singular at ``A``.

    OUTPUT: a new matrix with the parent of ``A``, or over ``QQ`` if ``A`` is over ``ZZ`` and ``f`` has fractions

    EXAMPLES::

        sage: import sage_krylov
        sage: A = matrix(GF(97), [[0, 1], [1, 1]])
        sage: t = polygen(ZZ, 't')
        sage: A.evaluate_polynomial(t^2 - t + 4)
        [5 0]
        [0 5]
        sage: y = PolynomialRing(GF(97), 'y', sparse=True).gen()
        sage: A.evaluate_polynomial(y^(10^15) + 1) == A^(10^15) + 1
        True
        sage: A.evaluate_polynomial((t + 3) / t^2) == (A + 3) * A^-2
        True

    ALGORITHM:

    A polynomial of low degree is evaluated by Paterson and Stockmeyer's method. Any other `f` is reduced modulo a
    polynomial that is zero at `A`, and the remainder is evaluated at `A` in a Krylov basis.
    """
    field, A = arguments.square_matrix(A, results=1, over=exact_ring)
    coefficients = short_polynomial(field, f)
    a = read_matrix(field, A, True)
    known = any_decomposition(A, a)
    if coefficients is None and field.library is core.modular:
        coefficients = remainder(field, f, field.library.characteristic_polynomial(a))
    elif coefficients is None:
        known = known or field.library.Decomposition.of(a, 0)
        coefficients = remainder(field, f, known.minimal_polynomial())
    result = field.library.evaluate(a, coefficients, known)
    return write_matrix(field.for_power(result, f), result, True, A.parent())


def similarity_transformation(A: SageMatrix, B: SageMatrix) -> SageMatrix:
    r"""
    Return an invertible matrix `P` with `P^{-1} A P = B`.

    INPUT:

    - ``B`` -- a matrix of the same size, over the same field, the integers or the rationals

    OUTPUT: a matrix over the field of ``A``; a ``ValueError`` is raised if the two are not similar

    EXAMPLES::

        sage: import sage_krylov
        sage: A = matrix(GF(7), [[1, 2], [3, 4]])
        sage: P = A.similarity_transformation(A.T)
        sage: ~P * A * P == A.T
        True
        sage: A.similarity_transformation(A + 1)
        Traceback (most recent call last):
        ...
        ValueError: the matrices are not similar: their invariant factors differ
    """
    field, A = arguments.square_matrix(A, results=1)
    B = arguments.partner(field, B, A.nrows())
    a, b = read_matrix(field, A, True), read_matrix(field, B, True, "B")
    of_a, of_b = decomposition_of(field, A, a, 0), decomposition_of(field, B, b, 0)
    return write_matrix(field, of_a.similarity(of_b), True)
