# cython: language_level=3, binding=True, auto_pickle=False
r"""
A Frobenius form that is kept, so that many questions share it.
"""

from itertools import groupby

from sage_krylov._algebra import order, primary, roots
from sage_krylov._algebra.logarithm import logarithm_of
from sage_krylov._algebra.reduction import remainder
from sage_krylov._bindings import core
from sage_krylov._bindings.messages import brief, counted
from sage_krylov._bindings.sage_imports import ZZ, latex
from sage_krylov._conversion import arguments
from sage_krylov._conversion.companion_blocks import companion_blocks
from sage_krylov._conversion.fields import finite_field
from sage_krylov._conversion.linear_maps import OF_A_MATRIX, Frame
from sage_krylov._conversion.matrices import read_matrix, read_rows, write_matrix
from sage_krylov._conversion.polynomials import polynomial_ring, read_polynomial, write_polynomial, write_polynomials
from sage_krylov._conversion.rings import exact_field
from sage_krylov._conversion.vectors import write_vectors
from sage_krylov.centralizer import CentralizerBasis
from sage_krylov.intertwiners import IntertwinerBasis

LARGEST_TYPESET_FORM = 12


cdef class FrobeniusDecomposition:
    r"""
    The decomposition `A = P F P^{-1}` of a matrix over a finite field or the rationals, with `F` its Frobenius form.

    It comes from :func:`~sage_krylov.frobenius_decomposition`, and does not change when `A` does. Matrices are
    converted to Sage only when they are asked for. The invariant factors are factored by the first method that needs
    that, and the others share the result. The methods for orders, periods, logarithms and roots need a finite field.

    For a linear map `T`, the matrix `A` is ``T.matrix()``. The methods that take vectors then apply `T` to them, and
    their keyword ``side`` says only whether vectors are laid out as columns or as rows.

    EXAMPLES::

        sage: import sage_krylov
        sage: D = matrix(GF(7), [[2, 0, 0], [0, 2, 0], [0, 1, 2]]).frobenius_decomposition()
        sage: loads(dumps(D)) == D
        True
        sage: latex(D)
        P \left(\begin{array}{r|rr}
        2 & 0 & 0 \\
        \hline
        0 & 0 & 3 \\
        0 & 1 & 4
        \end{array}\right) P^{-1}
    """

    cdef object _field, _frame
    cdef readonly object _native
    cdef list _invariants, _known_parts, _known_sorted_parts
    cdef Py_ssize_t _size

    def __init__(self, *args, **kwds):
        raise TypeError("use A.frobenius_decomposition() to make a FrobeniusDecomposition")

    @staticmethod
    def _of(field, native, frame=OF_A_MATRIX):
        cdef FrobeniusDecomposition result = FrobeniusDecomposition.__new__(FrobeniusDecomposition)
        result._field = field
        result._native = native
        result._frame = frame
        result._invariants = native.invariants()
        result._size = sum([f.shape[1] - 1 for f in result._invariants])
        return result

    def __repr__(self):
        return (f"Frobenius decomposition of a {self._size} x {self._size} matrix over {self._field.ring} "
                f"with {counted(len(self._invariants), 'invariant factor')}")

    def _latex_(self):
        if self._size <= LARGEST_TYPESET_FORM:
            return rf"P {latex(self.form())} P^{{-1}}"
        blocks = []
        for degree, equal in groupby([f.shape[1] - 1 for f in self._invariants]):
            count = len(list(equal))
            blocks.append(rf"C_{{{degree}}}" + (rf"^{{\oplus {count}}}" if count > 1 else ""))
        if len(blocks) > LARGEST_TYPESET_FORM:
            blocks[3:-3] = [r"\cdots"]
        return r"P \left(" + r" \oplus ".join(blocks) + r"\right) P^{-1}"

    def _repr_latex_(self):
        return f"${self._latex_()}$"

    def __reduce__(self):
        if self._field.p == 0:
            A = write_matrix(self._field, self._native.matrix, True).change_ring(self._field.source)
            generators = [write_matrix(self._field, self._native.generators(is_dual)) for is_dual in (False, True)]
            return unpickle, (3, self.invariants(), A, *generators, *self._frame)
        # A 0 x 0 matrix has no invariant factor to carry its ring. The pickle of a sparse P does; see unpickle.
        P = self.transformation()
        parts = self.invariants(), P if self._size else P.sparse_matrix()
        return unpickle, (1, *parts) if self._frame.side is None else (2, *parts, *self._frame)

    def __eq__(self, other):
        if not isinstance(other, FrobeniusDecomposition):
            return NotImplemented
        return (self._field.ring == (<FrobeniusDecomposition>other)._field.ring
                and self._frame == (<FrobeniusDecomposition>other)._frame
                and self.invariants() == other.invariants() and self.transformation() == other.transformation())

    def __hash__(self):
        return hash((self._field.p, tuple([f.shape for f in self._invariants])))

    def invariants(self, var="x"):
        r"""
        Return the monic invariant factors, each dividing the next, as polynomials in ``var``.

        EXAMPLES::

            sage: import sage_krylov
            sage: matrix(GF(7), [[2, 0, 0], [0, 2, 0], [0, 1, 2]]).frobenius_decomposition().invariants()
            [x + 5, x^2 + 3*x + 4]
        """
        return write_polynomials(self._invariants, polynomial_ring(self._field, var))

    def minpoly(self, var="x"):
        r"""
        Return the minimal polynomial, in ``var``.

        EXAMPLES::

            sage: import sage_krylov
            sage: matrix(GF(7), [[2, 0, 0], [0, 2, 0], [0, 1, 2]]).frobenius_decomposition().minpoly('t')
            t^2 + 3*t + 4
        """
        return write_polynomial(self._native.minimal_polynomial(), polynomial_ring(self._field, var))

    def charpoly(self, var="x"):
        r"""
        Return the characteristic polynomial, in ``var``.

        EXAMPLES::

            sage: import sage_krylov
            sage: matrix(GF(7), [[2, 0, 0], [0, 2, 0], [0, 1, 2]]).frobenius_decomposition().charpoly()
            x^3 + x^2 + 5*x + 6
        """
        ring = polynomial_ring(self._field, var)
        return write_polynomial(self._field.library.product_of(self._field.native, self._invariants), ring)

    def form(self):
        r"""
        Return the Frobenius form `F`, in the format ``'right'`` and subdivided.

        EXAMPLES::

            sage: import sage_krylov
            sage: matrix(GF(7), [[1, 2], [3, 4]]).frobenius_decomposition().form()
            [0 2]
            [1 5]
        """
        return companion_blocks(self._field, self._invariants, "right", True)

    def transformation(self):
        r"""
        Return the matrix `P`, with `P^{-1} A P = F`.

        EXAMPLES::

            sage: import sage_krylov
            sage: A = matrix(GF(7), [[1, 2], [3, 4]])
            sage: D = A.frobenius_decomposition()
            sage: A * D.transformation() == D.transformation() * D.form()
            True
        """
        return write_matrix(self._field, self._native.basis(0), True)

    def inverse_transformation(self):
        r"""
        Return `P^{-1}`. The first call is slower, because it factors `P` and keeps the factors.

        Over the rationals nothing is kept, and the entries can be `n` times as long as those of `P`.

        EXAMPLES::

            sage: import sage_krylov
            sage: D = matrix(GF(7), [[1, 2], [3, 4]]).frobenius_decomposition()
            sage: D.transformation() * D.form() * D.inverse_transformation()
            [1 2]
            [3 4]
        """
        return write_matrix(self._field, self._native.inverse_basis(), True)

    def power(self, k):
        r"""
        Return `A^k`. Over a finite field, the number of matrix products that this takes does not depend on `k`.

        INPUT:

        - ``k`` -- an integer; if it is negative and `A` is singular, a ``ZeroDivisionError`` is raised

        EXAMPLES::

            sage: import sage_krylov
            sage: A = matrix(GF(7), [[1, 2], [3, 4]])
            sage: A.frobenius_decomposition().power(-10^30) == A^(-10^30)
            True
        """
        k = arguments.exponent(k)
        result = self._native.power(k)
        return write_matrix(self._field.for_power(result, exponent=k), result, True)

    def evaluate(self, f):
        r"""
        Return `f(A)`.

        INPUT:

        - ``f`` -- a polynomial or a rational function, as for :func:`~sage_krylov.evaluate_polynomial`

        EXAMPLES::

            sage: import sage_krylov
            sage: D = matrix(GF(7), [[1, 2], [3, 4]]).frobenius_decomposition()
            sage: D.evaluate(D.minpoly()^100 + 3)
            [3 0]
            [0 3]
        """
        result = self._native.evaluate(remainder(self._field, f, self._native.minimal_polynomial()))
        return write_matrix(self._field.for_power(result, f), result, True)

    def apply_power(self, k, v, *, side="right"):
        r"""
        Return `A^k v`, without forming `A^k`.

        The work is that of :meth:`power_polynomial`, and `O(n^2)` operations for each vector. The first call also
        factors `P`, as :meth:`inverse_transformation` does.

        INPUT:

        - ``k`` -- an integer

        - ``v`` -- a vector, a list of vectors, a matrix, or a subspace, which stands for its basis

        - ``side`` -- ``'right'`` (default), or ``'left'`` for `v A^k`

        OUTPUT: a vector for a vector, and else a matrix. The vectors of a matrix are its columns, or its rows with
        ``side='left'``.

        EXAMPLES::

            sage: import sage_krylov
            sage: D = matrix(GF(97), [[0, 1], [1, 1]]).frobenius_decomposition()
            sage: D.apply_power(10, [0, 1])
            (55, 89)
            sage: matrix(GF(97), [[1, 1], [0, 1]]).frobenius_decomposition().apply_power(10, [1, 0], side='left')
            (1, 10)
        """
        cdef bint right = arguments.is_right(side)
        vectors = self._frame.read(self._field, v, self._size, right, "v")
        # The library holds the transpose of A, and its vectors are rows.
        k = arguments.exponent(k)
        images = self._native.apply_power(k, vectors.rows, not self._frame.acts_on_columns(right))
        images = self._frame.vectors(self._field, images)
        return write_vectors(self._field.for_power(images, v, k), vectors._replace(rows=images), right)

    def power_polynomial(self, k, var="x"):
        r"""
        Return `x^k` modulo the minimal polynomial: the polynomial `g` of least degree with `g(A) = A^k`.

        If `A` is one step of a random generator, this is known as the jump polynomial for `k` steps.

        EXAMPLES::

            sage: import sage_krylov
            sage: matrix(GF(97), [[0, 1], [1, 1]]).frobenius_decomposition().power_polynomial(10)
            55*x + 34
        """
        ring = polynomial_ring(self._field, var)
        g = self._field.library.power_of_x(arguments.exponent(k), self._native.minimal_polynomial())
        return write_polynomial(g, ring)

    cdef _require_finite_field(self):
        finite_field(self._field.ring)

    def _parts(self):
        if self._known_parts is None:
            self._known_parts = primary.parts_of(self._field, self._invariants)
        return self._known_parts

    cdef list _sorted_parts(self):
        if self._known_sorted_parts is None:
            self._known_sorted_parts = primary.in_sages_order(self._field, self._parts())
        return self._known_sorted_parts

    def primary_invariants(self, var="x"):
        r"""
        Return the elementary divisors, as :func:`~sage_krylov.primary_invariants` does.

        EXAMPLES::

            sage: import sage_krylov
            sage: matrix(GF(7), [[2, 1], [0, 2]]).frobenius_decomposition().primary_invariants()
            [(x + 5, [2])]
        """
        ring = polynomial_ring(self._field, var)
        return [(write_polynomial(f, ring), [ZZ(e) for e in exponents]) for f, exponents in self._sorted_parts()]

    cdef _primary_form(self, bint is_jordan, transformation, subdivide):
        transformation = arguments.flag(transformation, "transformation")
        subdivide = arguments.flag(subdivide, "subdivide")
        J = primary.form(self._field, self._sorted_parts(), is_jordan, subdivide)
        if transformation:
            return J, primary.transformation(self._field, self._native, self._sorted_parts(), is_jordan)
        return J

    def primary_form(self, *, transformation=False, subdivide=True):
        r"""
        Return the primary form, as :func:`~sage_krylov.primary_form` does.

        EXAMPLES::

            sage: import sage_krylov
            sage: matrix(GF(7), [[2, 1], [0, 2]]).frobenius_decomposition().primary_form()
            [0 3]
            [1 4]
        """
        return self._primary_form(False, transformation, subdivide)

    def generalized_jordan_form(self, *, transformation=False, subdivide=True):
        r"""
        Return the generalised Jordan form, as :func:`~sage_krylov.generalized_jordan_form` does.

        EXAMPLES::

            sage: import sage_krylov
            sage: matrix(GF(7), [[0, 3], [1, 4]]).frobenius_decomposition().generalized_jordan_form()
            [2 1]
            [0 2]
        """
        return self._primary_form(True, transformation, subdivide)

    def jordan_chevalley(self):
        r"""
        Return the semisimple and the nilpotent part, as :func:`~sage_krylov.jordan_chevalley` does.

        EXAMPLES::

            sage: import sage_krylov
            sage: matrix(GF(7), [[2, 1], [0, 2]]).frobenius_decomposition().jordan_chevalley()
            (
            [2 0]  [0 1]
            [0 2], [0 0]
            )
        """
        a = self._native.evaluate(read_rows(self._field, [0, 1], 1, 2))
        return primary.jordan_chevalley(self._field, self._native, a)

    def intertwiner_basis(self, B):
        r"""
        Return a basis of the matrices `X` with `A X = X B`, as :func:`~sage_krylov.intertwiner_basis` does.

        EXAMPLES::

            sage: import sage_krylov
            sage: len(matrix(GF(7), [[2, 1], [0, 2]]).frobenius_decomposition().intertwiner_basis(matrix([[2]])))
            1
        """
        # That module imports this one.
        from sage_krylov.frobenius import decomposition_of

        B = arguments.partner(self._field, B)
        native = decomposition_of(self._field, B, read_matrix(self._field, B, True, "B"), 0)
        return IntertwinerBasis(self, FrobeniusDecomposition._of(self._field, native), self._field)

    def centralizer_basis(self):
        r"""
        Return a basis of the matrices that commute with `A`, as :func:`~sage_krylov.centralizer_basis` does.

        EXAMPLES::

            sage: import sage_krylov
            sage: len(matrix(GF(7), [[2, 1], [0, 2]]).frobenius_decomposition().centralizer_basis())
            2
        """
        return CentralizerBasis(self, self._field)

    def centralizer_order(self):
        r"""
        Return the number of invertible matrices that commute with `A`.

        EXAMPLES::

            sage: import sage_krylov
            sage: matrix(GF(7), [[2, 1], [0, 2]]).frobenius_decomposition().centralizer_order()
            42
        """
        self._require_finite_field()
        # Each ordered pair of invariant factors adds the lower of their degrees to the dimension.
        dimension = sum([(2 * i + 1) * (f.shape[1] - 1) for i, f in enumerate(self._invariants[::-1])])
        return primary.centralizer_order(self._field, self._parts(), dimension)

    def multiplicative_order(self, *, multiple=None):
        r"""
        Return the least `k > 0` with `A^k = I`.

        Over GF(q), each irreducible factor of the minimal polynomial contributes a divisor of `q^d - 1` to the order,
        where `d` is its degree. The method factors `q^d - 1` only as far as it must, so it is quick if the order has
        only small prime factors. Otherwise it can take very long once `q^d` has more than about 80 digits. It says what
        it is working on, and Ctrl-C stops it.

        INPUT:

        - ``multiple`` -- (optional) a multiple of the order, as an integer or a factorisation. It is then factored in
          place of `q^d - 1`. A ``ValueError`` is raised if it is not a multiple.

        EXAMPLES::

            sage: import sage_krylov
            sage: D = matrix(GF(97), [[0, 1], [1, 1]]).frobenius_decomposition()
            sage: D.multiplicative_order(), D.multiplicative_order(multiple=factor(97^2 - 1))
            (196, 196)
            sage: matrix(GF(97), 2).frobenius_decomposition().multiplicative_order()
            Traceback (most recent call last):
            ...
            ZeroDivisionError: the matrix is singular, so it has no multiplicative order
        """
        self._require_finite_field()
        f = self._native.minimal_polynomial()
        if f.first_nonzero() > 0:
            raise ZeroDivisionError("the matrix is singular, so it has no multiplicative order")
        return order.order_of_x(self._field, self._parts()) if multiple is None else order.order_dividing(f, multiple)

    def eventual_period(self):
        r"""
        Return the least `s \ge 0` and `t > 0` with `A^{s + t} = A^s`, as :func:`~sage_krylov.eventual_period` does.

        EXAMPLES::

            sage: import sage_krylov
            sage: matrix(GF(7), [[0, 1], [0, 2]]).frobenius_decomposition().eventual_period()
            (1, 3)
        """
        self._require_finite_field()
        return order.eventual_period_of_x(self._field, self._parts())

    def projective_order(self):
        r"""
        Return the least `k > 0` for which `A^k` is scalar, as :func:`~sage_krylov.projective_order` does.

        EXAMPLES::

            sage: import sage_krylov
            sage: matrix(GF(7), [[2, 1], [0, 2]]).frobenius_decomposition().projective_order()
            7
        """
        self._require_finite_field()
        f = self._native.minimal_polynomial()
        vanishing = f.first_nonzero()
        if vanishing == 0:
            return order.projective_order_of_x(self._field, self._parts(), f)
        if vanishing < f.shape[1] - 1:
            raise ZeroDivisionError("the matrix is singular and not nilpotent, so none of its powers is scalar")
        return ZZ(vanishing)

    def discrete_log(self, B):
        r"""
        Return the least `k \ge 0` with `A^k = B`, as :func:`~sage_krylov.discrete_log` does.

        EXAMPLES::

            sage: import sage_krylov
            sage: D = matrix(GF(7), [[2, 1], [0, 2]]).frobenius_decomposition()
            sage: D.discrete_log(D.power(100))
            16
        """
        self._require_finite_field()
        return self._logarithm_of(self._frame.read_partner(self._field, B, self._size))

    def _logarithm_of(self, b):
        """Return the logarithm of the matrix whose transpose is ``b``."""
        found = core.polynomial_for_matrix(self._native, b)
        if found is None:
            raise ValueError("B is not a power of A, since it is not even a polynomial in A")
        k = logarithm_of(self._field, *found, self._parts)
        if k is None:
            raise ValueError("B is not a power of A, although it is a polynomial in A")
        return k

    def steps_between(self, v, w, *, side="right"):
        r"""
        Return the least `k \ge 0` with `A^k v = w`.

        If `A` is one step of a random generator, this is the distance from one of its states to another. The method and
        its limits are those of :func:`~sage_krylov.discrete_log`.

        INPUT:

        - ``v``, ``w`` -- two vectors

        - ``side`` -- ``'right'`` (default), or ``'left'`` for `v A^k = w`

        OUTPUT: an integer; a ``ValueError`` is raised if no iterate of ``v`` equals ``w``

        EXAMPLES::

            sage: import sage_krylov
            sage: matrix(GF(97), [[0, 1], [1, 1]]).frobenius_decomposition().steps_between([0, 1], [55, 89])
            10
        """
        self._require_finite_field()
        cdef bint right = arguments.is_right(side)
        start = self._frame.read_one(self._field, v, self._size, right, "v")
        end = self._frame.read_one(self._field, w, self._size, right, "w")
        found = core.polynomial_for_vector(self._native, start, end, not self._frame.acts_on_columns(right))
        if found is None:
            raise ValueError("w is not an iterate of v, since it does not even lie in the span of those iterates")
        k = logarithm_of(self._field, *found, self._parts)
        if k is None:
            raise ValueError("w is not an iterate of v, although it lies in the span of those iterates")
        return k

    def nth_root(self, e):
        r"""
        Return a polynomial `X` in `A` with `X^e = A`, as :func:`~sage_krylov.nth_root` does.

        EXAMPLES::

            sage: import sage_krylov
            sage: matrix(GF(7), [[2, 1], [0, 2]]).frobenius_decomposition().nth_root(5)^5
            [2 1]
            [0 2]
        """
        self._require_finite_field()
        e = ZZ(arguments.integer(e, "e"))
        try:
            root = roots.root_of_x(self._field, self._native.minimal_polynomial(), self._parts, e)
        except roots.NoRoot as reason:
            raise ValueError(f"no polynomial in A is a root of A with the exponent {brief(e)}: {reason}") from None
        return write_matrix(self._field, self._native.evaluate(root), True)


def _record_defaults():
    """Cython 0.29 does not record the defaults of methods, and Sage's help would leave them out."""
    cls = FrobeniusDecomposition
    for method in (cls.invariants, cls.minpoly, cls.charpoly, cls.power_polynomial, cls.primary_invariants):
        method.__defaults__ = ("x",)
    for method in (cls.apply_power, cls.steps_between):
        method.__kwdefaults__ = {"side": "right"}
    for method in (cls.primary_form, cls.generalized_jordan_form):
        method.__kwdefaults__ = {"transformation": False, "subdivide": True}
    cls.multiplicative_order.__kwdefaults__ = {"multiple": None}


if not FrobeniusDecomposition.apply_power.__kwdefaults__:
    _record_defaults()


def _unpickle_rational(invariants, A, generators, dual_generators, side, basis):
    field = exact_field(A.base_ring())
    rows = [read_polynomial(field, f) for f in invariants]
    own, dual = read_matrix(field, generators), read_matrix(field, dual_generators)
    native = core.RationalDecomposition.restored(read_matrix(field, A, True), rows, own, dual)
    return FrobeniusDecomposition._of(field, native, Frame(side, basis))


def unpickle(version, *parts):
    """Rebuild a decomposition.

    Format 1 has the list of invariant factors and the matrix P. Format 2 is for linear maps, and adds their ``Frame``.
    Format 3 is for ZZ and QQ. It has the invariant factors, the matrix A, the first vectors of the chains of P as rows,
    the same for the transpose of A, and the ``Frame``.
    """
    if version == 3:
        return _unpickle_rational(*parts)
    if version not in (1, 2):
        raise ValueError(f"this pickle has format {brief(version)}, which needs a newer sage_krylov")
    invariants, P, side, basis = parts if version == 2 else (*parts, None, None)
    # Sage's pickle of a dense matrix over any field of two elements comes back over GF(2). Polynomials keep their ring.
    field = finite_field((invariants[0] if invariants else P).base_ring())
    field.require_coercion(P.base_ring(), "the stored transformation")
    rows = [read_polynomial(field, f) for f in invariants]
    native = core.Decomposition.restored(rows, read_matrix(field, P, True))
    return FrobeniusDecomposition._of(field, native, Frame(side, basis))
