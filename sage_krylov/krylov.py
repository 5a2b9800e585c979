r"""
Krylov iterates, maximal Krylov bases, and the Kalman decomposition.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from sage_krylov._bindings import core
from sage_krylov._bindings.sage_imports import Integer, SageMatrix, SagePolynomial
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.linear_maps import OF_A_MATRIX, Frame, frame_of
from sage_krylov._conversion.matrices import read_matrix, write_matrix
from sage_krylov._conversion.poly_matrices import write_poly_matrix
from sage_krylov._conversion.polynomials import polynomial_ring, write_polynomial
from sage_krylov._conversion.rational_matrices import write_polynomial_columns
from sage_krylov._conversion.rings import exact_field, exact_ring
from sage_krylov._conversion.sparse_matrices import as_sparse

_ALGORITHMS = (None, "naive", "keller_gehrig", "polynomial", "hybrid", "compressed")


class _Problem(NamedTuple):
    """A matrix and some vectors in the library. A dense matrix acts on them as rows, and a sparse one as columns."""

    field: Field
    frame: Frame
    a: core.Matrix | core.SparseMatrix
    u: core.Matrix
    route: int


def _problem(
    A: Any, U: Any, right: bool, route: int = 0, name: str = "U", has_side: bool = True, over: Any = exact_field
) -> _Problem:
    """An algorithm that is asked for by its name is one for dense matrices."""
    if route == 0 and (S := as_sparse(A, over)) is not None:
        u = OF_A_MATRIX.read(S._field, U, S._size(), right, name, has_side=has_side).rows
        return _Problem(S._field, OF_A_MATRIX, S._acting(right), u, S._route)
    return _Problem(*_dense_problem(A, U, right, name, has_side, over), route)


def _dense_problem(
    A: Any, U: Any, right: bool, name: str, has_side: bool, over: Any = exact_field
) -> tuple[Field, Frame, core.Matrix, core.Matrix]:
    field, M = arguments.square_matrix(A, over=over)
    frame = frame_of(A)
    vectors = frame.read(field, U, M.nrows(), right, name, has_side=has_side)
    return field, frame, read_matrix(field, M, frame.acts_on_columns(right)), vectors.rows


def _as_integers(values: tuple[int, ...]) -> tuple[Any, ...]:
    return tuple(map(Integer, values))


def maximal_krylov_basis(
    A: SageMatrix, U: Any, *, indices: bool = False, side: str = "right", algorithm: str | None = None
) -> Any:
    r"""
    Return the maximal Krylov basis of the vectors ``U``.

    The basis begins with `u_1, A u_1, A^2 u_1, \ldots` for as long as these are linearly independent. It goes on with
    `u_2, A u_2, \ldots` for as long as these are independent of everything before them, and so on through the vectors.
    It spans the smallest subspace that contains the vectors and that `A` maps into itself.

    INPUT:

    - ``A`` -- a square matrix over a finite field, ``QQ`` or ``ZZ``

    - ``U`` -- a vector, a list of vectors, a matrix, or a subspace, which stands for its basis. Each inner list of a
      nested list is one vector. A matrix holds its vectors in its columns, so ``U`` and ``matrix(U)`` differ by a
      transposition.

    - ``indices`` -- boolean (default: ``False``); whether to return the tuple `d` too, where `d_j` is the number of
      basis vectors that come from `u_j`

    - ``side`` -- ``'right'`` (default) for columns and the iterates `A^k u`, or ``'left'`` for rows and `u A^k`

    - ``algorithm`` -- ``None`` (default) to let the plugin choose, ``'naive'``, ``'keller_gehrig'``,
      ``'polynomial'``, ``'hybrid'`` or ``'compressed'``; all give the same result

    OUTPUT: the matrix `K` whose columns (rows, for ``side='left'``) are the basis, or the pair `(K, d)`

    EXAMPLES::

        sage: import sage_krylov
        sage: A = matrix(GF(7), [[0, 1, 0], [1, 1, 0], [0, 0, 2]])
        sage: A.maximal_krylov_basis([[1, 0, 0], [1, 1, 0], [1, 1, 1]], indices=True)
        (
        [1 0 1]
        [0 1 1]
        [0 0 1], (2, 0, 1)
        )
        sage: A.maximal_krylov_basis([1, 2, 0], side='left')
        [1 2 0]
        [2 3 0]

    ALGORITHM:

    By default, a small basis is computed by its definition. For a large one, the plugin first changes to a basis in
    which multiplying by `A` is cheap, which takes a few matrix products. ``'polynomial'`` and ``'hybrid'`` are the
    algorithms of Neiger, Pernet and Villard, *Computing Krylov iterates in the time of matrix multiplication*.
    """
    right, route = arguments.is_right(side), arguments.choice(algorithm, _ALGORITHMS, "algorithm")
    indices = arguments.flag(indices, "indices")
    field, frame, a, u, route = _problem(A, U, right, route)
    basis, d = field.library.maximal_krylov_basis(a, u, route)
    basis = frame.vectors(field, basis)
    K = write_matrix(field.for_power(basis, U), basis, right)
    return (K, _as_integers(d)) if indices else K


def maximal_krylov_indices(
    A: SageMatrix, U: Any, *, side: str = "right", algorithm: str | None = None
) -> tuple[Any, ...]:
    r"""
    Return how many iterates of each vector the maximal Krylov basis has.

    INPUT: as for :func:`maximal_krylov_basis`

    OUTPUT: a tuple with one integer for each vector, which may be 0; their sum is the size of the basis

    EXAMPLES::

        sage: import sage_krylov
        sage: A = matrix(GF(7), [[0, 1, 0], [1, 1, 0], [0, 0, 2]])
        sage: A.maximal_krylov_indices(identity_matrix(3))
        (2, 0, 1)
    """
    right, route = arguments.is_right(side), arguments.choice(algorithm, _ALGORITHMS, "algorithm")
    field, _, a, u, route = _problem(A, U, right, route)
    return _as_integers(field.library.maximal_krylov_indices(a, u, route))


def krylov_iterates(A: SageMatrix, U: Any, d: Any, *, side: str = "right", algorithm: str | None = None) -> SageMatrix:
    r"""
    Return the iterates `u_1, A u_1, \ldots, A^{d_1 - 1} u_1, u_2, \ldots`.

    INPUT:

    - ``U`` -- a vector, a list of vectors, a matrix, or a subspace. Each inner list of a nested list is one vector,
      while a matrix holds its vectors in its columns.

    - ``d`` -- the number of iterates, as one count for all vectors or as a list with one for each; a count may be 0

    - ``A``, ``side``, ``algorithm`` -- as for :func:`maximal_krylov_basis`. The base ring may also be any ``Zmod(n)``,
      where the algorithms are ``'naive'`` and ``'keller_gehrig'``.

    OUTPUT: a matrix with the iterates as its columns (rows, for ``side='left'``)

    EXAMPLES::

        sage: import sage_krylov
        sage: A = matrix(GF(97), [[0, 1], [1, 1]])
        sage: A.krylov_iterates([0, 1], 10)
        [ 0  1  1  2  3  5  8 13 21 34]
        [ 1  1  2  3  5  8 13 21 34 55]
        sage: A.krylov_iterates([[2, 1], [5, 5], [1, 0]], [3, 0, 1])
        [2 1 3 1]
        [1 3 4 0]
    """
    right, route = arguments.is_right(side), arguments.choice(algorithm, _ALGORITHMS, "algorithm")
    field, frame, a, u, route = _problem(A, U, right, route, over=exact_ring)
    counts = arguments.counts(d, u.shape[0], "d")
    entries = sum(counts) * max(u.shape[1], 8)
    field.require_room(work=2 * entries, result=entries)
    iterates = frame.vectors(field, field.library.krylov_iterates(a, u, counts, route))
    return write_matrix(field.for_power(iterates, U), iterates, right)


def vector_minpoly(A: SageMatrix, v: Any, var: Any = "x", *, side: str = "right") -> SagePolynomial:
    r"""
    Return the monic polynomial `f` of least degree with `f(A) v = 0`.

    INPUT:

    - ``v`` -- a vector

    - ``var`` -- the name of the variable (default: ``'x'``)

    - ``side`` -- ``'right'`` (default), or ``'left'`` for `v f(A) = 0`

    OUTPUT: a polynomial over the field of ``A``

    EXAMPLES::

        sage: import sage_krylov
        sage: A = matrix(GF(7), [[0, 1, 0], [1, 1, 0], [0, 0, 2]])
        sage: A.vector_minpoly([1, 0, 0])
        x^2 + 6*x + 6
        sage: A.vector_minpoly([0, 0, 0], 't')
        1
    """
    field, _, a, u, route = _problem(A, v, arguments.is_right(side), 0, "v")
    ring = polynomial_ring(field, var)
    return write_polynomial(field.library.vector_minpoly(a, u, route), ring)


def _on_orbit(a: core.SparseMatrix, u: core.Matrix, route: int) -> tuple[core.Matrix, core.Matrix, core.Matrix]:
    """Return a basis of the span of all iterates, and the matrix and the vectors in the coordinates of that basis."""
    basis, pivots = core.reduced_echelon_form(core.maximal_krylov_basis(a, u, route)[0])
    return basis, a.images(basis).transposed().rows(pivots).transposed(), u.transposed().rows(pivots).transposed()


def krylov_fraction(A: SageMatrix, U: Any, var: Any = "x") -> tuple[SageMatrix, SageMatrix]:
    r"""
    Return `(xI - A)^{-1} U` as a fraction `S T^{-1}` in lowest terms.

    INPUT:

    - ``U`` -- a vector, a list of vectors, a matrix of columns, or a subspace

    - ``var`` -- the name of the variable (default: ``'x'``)

    OUTPUT:

    A pair `(S, T)` of matrices of polynomials with `(xI - A) S = U T`, which have no common factor on the right. `T` is
    column reduced, which means that the leading coefficients of its columns form an invertible matrix. The degrees of
    its columns add up to the size of the maximal Krylov basis of ``U``.

    EXAMPLES::

        sage: import sage_krylov
        sage: A = matrix(GF(7), [[0, 1, 0], [1, 1, 0], [0, 0, 2]])
        sage: U = matrix(GF(7), [[1, 0], [0, 0], [0, 1]])
        sage: S, T = A.krylov_fraction(U)
        sage: x = T.base_ring().gen()
        sage: (x - A) * S == U * T, sorted(T.column_degrees())
        (True, [1, 2])

    ALGORITHM:

    All the vectors are iterated together, and each stops at its first iterate that depends on earlier ones. Those
    relations are the columns of `T`. The equation for `S` then gives its coefficients, from the highest one down.
    """
    field, frame, a, u, route = _problem(A, U, True, has_side=False)
    ring = polynomial_ring(field, var)
    basis = None if frame.basis is None else read_matrix(field, frame.basis)
    if isinstance(a, core.SparseMatrix):
        basis, a, u = _on_orbit(a, u, route)
    field.require_room(work=u.shape[0] ** 2, result=0, objects=u.shape[0] * sum(u.shape))
    if field.p == 0:
        top, bottom, degrees = field.library.krylov_fraction(a, u)
        S = write_polynomial_columns(field, frame.vectors(field, top), degrees, ring)
        return S, write_polynomial_columns(field, bottom, [d + 1 for d in degrees], ring)
    numerator, denominator = core.krylov_fraction(a, u)
    if basis is not None:
        coefficients, lengths = numerator.expand()
        numerator = core.PolyMatrix(core.product(coefficients, basis), lengths)
    return write_poly_matrix(numerator, ring, True), write_poly_matrix(denominator, ring, True)


def kalman_decomposition(A: SageMatrix, B: Any, C: Any = None) -> tuple[SageMatrix, tuple[Any, ...]]:
    r"""
    Return the Kalman decomposition of the system `x' = A x + B u`, `y = C x`.

    The controllable subspace is spanned by the columns of `B, AB, A^2 B, \ldots` A vector `x` is unobservable if
    `C A^k x = 0` for all `k \ge 0`. The decomposition is a basis that is adapted to these two subspaces.

    INPUT:

    - ``B`` -- the inputs: a vector, a list of vectors, a matrix of columns, or a subspace

    - ``C`` -- (optional) the outputs: a vector, a list of vectors, a matrix of rows, or a subspace

    OUTPUT:

    A pair ``(P, sizes)``, where the columns of the invertible matrix `P` come in groups of the given sizes.

    Without ``C`` there are two groups, and the first spans the controllable subspace. So `P^{-1} A P` is block upper
    triangular and the lower block of `P^{-1} B` is zero.

    With ``C`` there are four groups. The first spans the vectors that are both controllable and unobservable. The
    second completes it to the controllable subspace, the third completes it to the unobservable subspace, and the
    fourth completes the basis.

    EXAMPLES::

        sage: import sage_krylov
        sage: A = matrix(GF(7), [[1, 1, 3], [0, 2, 0], [0, 5, 4]])
        sage: P, sizes = A.kalman_decomposition([1, 0, 2]); sizes
        (2, 1)
        sage: (~P * A * P)[2, :2], ~P * vector([1, 0, 2])
        ([0 0], (1, 0, 0))
        sage: A.kalman_decomposition([0, 0, 1], [0, 0, 1])[1]
        (1, 1, 0, 1)

    ALGORITHM:

    The two subspaces come from the maximal Krylov bases of `B` under `A`, and of the transpose of `C` under the
    transpose of `A`. Gaussian elimination completes them to a basis.
    """
    field, frame, a, b = _dense_problem(A, B, True, "B", False)
    c = None if C is None else frame.read_linear_forms(field, C, a.shape[0], "C")
    basis, sizes = field.library.kalman_decomposition(a, b, c)
    return write_matrix(field, frame.vectors(field, basis), True), _as_integers(sizes)
