"""Input as people give it has the result of the clean form, and anything else a clear error."""

import inspect
import itertools
from copy import copy
from fractions import Fraction

import numpy
import pytest
from prompt import (
    GF,
    QQ,
    RR,
    ZZ,
    MatrixSpace,
    Mod,
    Zmod,
    linear_transformation,
    matrix,
    random_matrix,
    vector,
)
from support import PRIMES, outcome, run_script, structured

import sage_krylov
from sage_krylov._conversion import layouts, storage

ENTRIES = [[2, 0, 0], [0, 2, 0], [0, 1, 2]]
A = matrix(GF(7), ENTRIES)


def spaces():
    for ring in (GF(7), Zmod(7), GF(2), Zmod(2), GF(1009), Zmod(2**61 - 1), Zmod(2**127 - 1)):
        yield MatrixSpace(ring, 3)
        yield MatrixSpace(ring, 3, sparse=True)
        yield MatrixSpace(ring, 3, implementation="generic")
    for p, implementation in ((7, "givaro"), (2, "givaro"), (2, "ntl")):
        yield MatrixSpace(GF(p, impl=implementation), 3)


@pytest.mark.parametrize("space", list(spaces()), ids=str)
def test_every_spelling_of_a_matrix(space):
    M = space(ENTRIES) + 1
    M.subdivide(1, 2)
    M.set_immutable()
    before = copy(M)
    F, P = M.frobenius_form(transformation=True)
    assert F.base_ring() is P.base_ring() is space.base_ring() and F.subdivisions() == ([1], [1])
    assert (space(M.list()) * space(P.list())).list() == (P * F).list() and P.rank() == 3
    power = M.fast_power(3**40)
    assert power.parent() is space and power.is_mutable() and power == space(M.list()) ** (3**40)
    assert M.maximal_krylov_indices([0, 1, 0]) == (2,)
    assert M.similarity_invariants()[0].base_ring() is space.base_ring()
    assert M == before and M.subdivisions() == ([1], [2])


@pytest.mark.parametrize(
    "make",
    [
        lambda: matrix(ZZ, [[7, 8], [-6, 0], [0, 10**30 * 7]]),
        lambda: matrix(Zmod(7), [[0, 1], [1, 0], [0, 0]], sparse=True),
        lambda: matrix(ZZ, [[0, -6], [1, 0], [0, 0]], sparse=True),
        lambda: ((0, 1, 0), (1, 0, 0)),
        lambda: [[0, -6, 7 * 2**70], [ZZ(1 - 7 * 2**70), 0, 0]],
        lambda: [[0, QQ((1, 8)), 0], [Fraction(3, 10), QQ((7, 2)), 0]],
        lambda: [vector(QQ, [0, QQ((1, 8)), 0]), vector(Zmod(7), [1, 0, 0])],
        lambda: matrix(QQ, [[0, QQ((1, 8))], [QQ((-1, 6)), 0], [0, 0]]),
        lambda: matrix(QQ, [[0, QQ((1, 8))], [QQ((-1, 6)), 0], [0, 0]], sparse=True),
        lambda: (GF(7) ** 3).subspace_with_basis([[0, 1, 0], [1, 0, 0]]),
        lambda: (GF(7) ** 3).subspace_with_basis([[0, 1, 0], [1, 0, 0]]).basis(),
        lambda: (ZZ**3).span_of_basis([[0, 8, 0], [1, 0, 0]]),
        lambda: [vector(ZZ, [0, 8, 0]), vector(GF(7), [1, 0, 0], sparse=True)],
        lambda: ((int(i == j) for i in range(3)) for j in (1, 0)),
        lambda: numpy.array([[0, 1], [-6, 0], [0, 0]], dtype=numpy.int8),
        lambda: [numpy.array([0, 1, 0], dtype=numpy.uint64), [GF(7)(1), numpy.int32(0), False]],
    ],
)
def test_every_spelling_of_vectors(make):
    assert A.krylov_iterates(make(), (numpy.int64(2), QQ(1))) == matrix(GF(7), [[0, 0, 1], [1, 2, 0], [0, 1, 0]])


def test_every_spelling_of_one_vector():
    for v in ([0, 1, 0], (0, 1, 0), iter([0, 1, 0]), numpy.array([0, 1, 0]), vector([0, 1, 0]), [[0, 1, 0]]):
        assert A.vector_minpoly(v, GF(7)["t"].gen()) == GF(7)["t"]([4, 3, 1])


def test_every_spelling_of_exponents_and_polynomials():
    for k in (9, ZZ(9), QQ(9), Fraction(9), numpy.uint8(9), Mod(57, 48), GF(11)(-2)):
        assert A.fast_power(k) == A.frobenius_decomposition().power(k) == A**9
    for ring in (GF(7)["x"], ZZ["t"], Zmod(7)["z"]):
        assert A.evaluate_polynomial(ring([-1, 0, 10])) == 3 * A**2 - 1
    assert A.evaluate_polynomial(-1) == A.evaluate_polynomial(GF(7)(6)) == -1
    assert A.evaluate_polynomial(ZZ["t"](0)) == 0


def test_a_subspace_means_its_basis_everywhere():
    K = GF(2**61 - 1)
    M, W = random_matrix(K, 3), (K**3).subspace([[1, 0, 0], [0, 0, 1]])
    for call in (
        lambda U: M.maximal_krylov_basis(U, side="left"),
        M.maximal_krylov_indices,
        M.krylov_fraction,
        lambda U: M.krylov_iterates(U, 2),
        lambda U: M.kalman_decomposition(U, U),
        lambda U: M.frobenius_decomposition().apply_power(5, U),
    ):
        assert all(call(space) == call(list(space.basis())) for space in (W, K**3, W.zero_subspace()))
    assert M.vector_minpoly((K**3).subspace([[1, 2, 3]])) == M.vector_minpoly([1, 2, 3])


@pytest.mark.parametrize("p", PRIMES)
@pytest.mark.parametrize("n", [1, 64, 131])
def test_lists_of_vectors_equal_their_matrix(p, n):
    U, one = random_matrix(GF(p), 5, n), matrix(GF(p), n, n, 1)
    shifted = [[int(entry) - p * (j - 2) ** 3 for j, entry in enumerate(row)] for row in U]
    for vectors in (U.rows(), U.sparse_matrix().rows(), [row.list() for row in U], shifted):
        assert one.krylov_iterates(vectors, 1, side="left") == U
    if storage.item_of(type(U[0]), GF(p)) is not None:
        assert layouts.buffers_of(type(U[0]), GF(p)) is not None


@pytest.mark.parametrize("p", [2, 97, 2**127 - 1])
def test_powers_apply_on_the_left(p):
    M, V = structured(p, 9), random_matrix(GF(p), 2, 9)
    D = M.frobenius_decomposition()
    assert D.apply_power(77, V, side="left") == D.apply_power(77, V.rows(), side="left") == V * M**77
    assert D.apply_power(77, V[0], side="left") == D.apply_power(77, iter(V[0]), side="left") == V[0] * M**77


def test_words_for_false_are_false():
    assert A.frobenius_form(transformation="no") == A.frobenius_form()
    assert A.maximal_krylov_basis(A, indices="off") == A.maximal_krylov_basis(A)


def over_quotient():
    R = GF(7)["x"]
    return matrix(R.quotient(R.gen() - 1), 2)


@pytest.mark.parametrize(
    ("error", "message", "call"),
    [
        (TypeError, "Real Field", lambda: matrix(RR, 2).frobenius_form()),
        (TypeError, "6 is not prime", lambda: matrix(Zmod(6), 2).frobenius_form()),
        (TypeError, "not prime", lambda: matrix(Zmod((2**61 - 1) ** 2, is_field=True), 2).frobenius_form()),
        (TypeError, "4 is not prime", lambda: matrix(Zmod(4), 2).similarity_invariants()),
        (TypeError, "Algebraic closure", lambda: matrix(GF(3).algebraic_closure(), 2).similarity_invariants()),
        (TypeError, "A must be a matrix, not an object of type list", lambda: sage_krylov.frobenius_form(ENTRIES)),
        (TypeError, "size 5", lambda: A.maximal_krylov_basis(matrix(GF(5), 3, 1))),
        (TypeError, "size 5", lambda: A.maximal_krylov_basis([GF(5)(1), 0, 0])),
        (TypeError, "size 5", lambda: A.evaluate_polynomial(GF(5)["x"].gen())),
        (TypeError, "size 5", lambda: A.similarity_transformation(matrix(GF(5), 3))),
        (TypeError, "Real Field", lambda: A.vector_minpoly(vector(RR, [1, 2, 3]))),
        (
            TypeError,
            "given as GF.q. or Zmod.p., or QQ or ZZ, not Univariate Quotient",
            lambda: over_quotient().frobenius_form(),
        ),
        (TypeError, "but it holds an object of type int$", lambda: A.maximal_krylov_basis([[1, 0, 0], 1])),
        (TypeError, "size 5", lambda: A.maximal_krylov_basis(GF(5) ** 3)),
        (TypeError, "size 5", lambda: A.maximal_krylov_basis([A.row(0), vector(GF(5), 3)])),
        (TypeError, "size 5", lambda: A.maximal_krylov_basis([[GF(7)(1), GF(5)(1), GF(7)(1)]])),
        (TypeError, "holds an element of Full MatrixSpace", lambda: A.maximal_krylov_basis([A])),
        (TypeError, "a subspace, not", lambda: A.maximal_krylov_basis(A.parent())),
        (ZeroDivisionError, "v holds 1/14, which has no value modulo 7", lambda: A.vector_minpoly([QQ((1, 14)), 0, 0])),
        (ZeroDivisionError, "B holds 1/7", lambda: A.similarity_transformation(matrix(QQ, 3, 3, QQ((1, 7))))),
        (TypeError, "float", lambda: A.vector_minpoly([1.0, 0, 0])),
        (TypeError, "float", lambda: A.maximal_krylov_basis(numpy.eye(3))),
        (TypeError, "float", lambda: A.fast_power(2.0)),
        (TypeError, "Real Field", lambda: A.fast_power(RR(2))),
        (TypeError, "1/2", lambda: A.fast_power(QQ((1, 2)))),
        (TypeError, "Finite Field", lambda: A.fast_power(GF(4).gen())),
        (TypeError, "not an object of type str", lambda: A.maximal_krylov_basis("abc")),
        (TypeError, "not None", lambda: A.maximal_krylov_basis(None)),
        (TypeError, "univariate", lambda: A.evaluate_polynomial(GF(7)["x,y"].gen())),
        (TypeError, "univariate", lambda: A.evaluate_polynomial([1, 2])),
        (TypeError, "var must be", lambda: A.similarity_invariants(3)),
        (TypeError, "frobenius_decomposition", sage_krylov.FrobeniusDecomposition),
        (ValueError, "square, not 2 x 3", lambda: matrix(GF(7), 2, 3).frobenius_form()),
        (ValueError, "side='left'", lambda: A.maximal_krylov_basis(matrix(GF(7), 2, 3))),
        (ValueError, "length 3, not 2", lambda: A.maximal_krylov_basis([1, 2])),
        (ValueError, "length 3, not more", lambda: A.maximal_krylov_basis([iter(int, 1)])),
        (ValueError, "length 3, not more", lambda: A.maximal_krylov_basis(iter(int, 1))),
        (ValueError, "one vector, not 3", lambda: A.vector_minpoly(A)),
        (ValueError, "it holds -1", lambda: A.krylov_iterates([1, 2, 3], -1)),
        (ValueError, "1 entry, not 2", lambda: A.krylov_iterates([1, 2, 3], [1, 2])),
        (ValueError, "1 entry, not more", lambda: A.krylov_iterates([1, 2, 3], itertools.count())),
        (ValueError, "1 entry, not more", lambda: A.krylov_iterates([1, 2, 3], ZZ)),
        (ValueError, "length 3, not more", lambda: A.maximal_krylov_basis(range(10**30))),
        (ValueError, "length 3, not more", lambda: A.maximal_krylov_basis([GF(2**61 - 1)])),
        (ValueError, "may be endless", lambda: A.maximal_krylov_basis(itertools.repeat([1, 0, 0]))),
        (ValueError, "may be endless", lambda: A.frobenius_decomposition().apply_power(2, itertools.repeat(A.row(0)))),
        (ValueError, "each item of U is one vector", lambda: A.maximal_krylov_basis([[1, 0], [0, 1], [0, 0]])),
        (ValueError, "space U must have length 3, not 2", lambda: A.maximal_krylov_basis(GF(7) ** 2)),
        (ValueError, "must have 1 row, but", lambda: A[:1, :1].maximal_krylov_basis(A)),
        (ValueError, "map a space to itself", lambda: sage_krylov.fast_power(linear_transformation(A[:2]), 2)),
        (ValueError, "B must be square, not 2 x 3", lambda: A.intertwiner_basis(A[:2])),
        (TypeError, "size 5", lambda: A.intertwiner_basis(matrix(GF(5), 2))),
        (ValueError, "indices must be True or False", lambda: A.maximal_krylov_basis(A, indices="left")),
        (ValueError, "'quick'", lambda: A.frobenius_form(algorithm="quick")),
        (ValueError, "'up'", lambda: A.krylov_iterates([1, 2, 3], 1, side="up")),
        (ValueError, "no transformation", lambda: A.frobenius_form(format="invariants", transformation=True)),
        (ValueError, "C must have 3 columns", lambda: A.kalman_decomposition(A, matrix(GF(7), 3, 1))),
        (ValueError, "3 x 3 like A", lambda: A.similarity_transformation(matrix(GF(7), 2))),
        (ValueError, "not 0", lambda: sage_krylov.set_num_threads(0)),
        (ValueError, f"between 1 and 1024, not {2**64 + 1}", lambda: sage_krylov.set_num_threads(2**64 + 1)),
    ],
)
def test_errors_name_the_cause(error, message, call):
    with pytest.raises(error, match=message):
        call()


HUGE = 10**3000


@pytest.mark.parametrize(
    "call",
    [
        lambda: matrix(GF(7), [[0, 1], [0, 0]]).nth_root(HUGE),
        lambda: A.krylov_iterates([1, 0, 0], -HUGE),
        lambda: A.fast_power(QQ((1, HUGE))),
        lambda: A.fast_power(Fraction(HUGE**2, 3)),
        lambda: A.vector_minpoly([QQ((HUGE, 7)), 0, 0]),
        lambda: A.frobenius_form(algorithm=HUGE**2),
        lambda: A.frobenius_form(format="a" * 5000),
        lambda: A.frobenius_form(subdivide=HUGE**2),
        lambda: A.frobenius_decomposition().multiplicative_order(multiple=HUGE),
        lambda: A.centralizer_basis()[HUGE**2],
        lambda: matrix(Zmod(HUGE), 2).frobenius_form(),
        lambda: A.vector_minpoly([Zmod(HUGE)(1), 0, 0]),
        lambda: A.similarity_transformation(matrix(Zmod(HUGE), 3)),
        lambda: sage_krylov.polymat.hermite_diagonal(matrix(Zmod(HUGE), 3)),
        lambda: sage_krylov.set_num_threads(HUGE**2),
    ],
)
def test_messages_shorten_huge_values(call):
    error, message = outcome(call)
    assert error in (ValueError, TypeError, ZeroDivisionError, IndexError) and len(message) < 400
    assert "<an integer of " in message or "a ... a" in message


def test_the_booleans_of_numpy_are_numbers():
    true, bits = numpy.bool_(True), numpy.array([[False, True, False], [True, True, False]])
    for vectors in (bits.T, list(bits), [list(row) for row in bits]):
        assert A.krylov_iterates(vectors, [2, true]) == A.krylov_iterates([[0, 1, 0], [1, 1, 0]], [2, 1])
    assert A.vector_minpoly(bits[0]) == A.vector_minpoly([0, 1, 0])
    assert A.fast_power(true) == A and A.evaluate_polynomial(true) == 1
    assert A.frobenius_form(transformation=true, subdivide=~true) == A.frobenius_form(transformation=True)


def test_import_adds_methods_and_replaces_none():
    script = """
        from prompt import GF, ZZ, matrix
        classes = {cls for ring in (ZZ, GF(2), GF(7)) for cls in type(matrix(ring, 1)).__mro__}
        before = {cls: dict(vars(cls)) for cls in classes}
        import sage_krylov
        # The one method that shares its name with one of Sage's passes Sage's calls on.
        now = lambda cls, name: vars(cls)[name].__wrapped__ if name == "frobenius_form" else vars(cls)[name]
        assert all(now(cls, name) is value for cls in classes for name, value in before[cls].items())
        print(*sorted(name for cls in classes for name in vars(cls) if name not in before[cls]))
    """
    names = [method.__name__ for method in sage_krylov.METHODS]
    assert run_script(script).split() == sorted(names) and set(names) <= set(dir(A))


def test_help_works_as_for_sage_methods():
    from sage.misc.sageinspect import sage_getargspec, sage_getdoc_original, sage_getsource

    assert "rational canonical form" in sage_getdoc_original(A.frobenius_form)
    assert "def fast_power" in sage_getsource(A.fast_power) and "k" in sage_getargspec(A.fast_power).args
    assert "jump polynomial" in sage_getdoc_original(A.frobenius_decomposition().power_polynomial)


def test_help_pairs_each_default_with_its_argument():
    from sage.misc.sageinspect import sage_getdef

    D = A.frobenius_decomposition()
    assert sage_getdef(A.vector_minpoly) == "(v, var='x', *, side='right')"
    assert sage_getdef(D.power_polynomial) == "(k, var='x')"
    assert sage_getdef(D.apply_power) == "(k, v, *, side='right')"
    for owner in (sage_krylov, sage_krylov.polymat, D):
        for name in getattr(owner, "__all__", dir(owner)):
            if name[0] != "_" and inspect.isroutine(function := getattr(owner, name)):
                shown = sage_getdef(function)
                for parameter in inspect.signature(function).parameters.values():
                    default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
                    assert any(f"{parameter.name}{default}{end}" in shown for end in ",)"), shown
