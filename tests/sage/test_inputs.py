"""Input as people give it has the result of the clean form, and anything else a clear error."""

from copy import copy
from fractions import Fraction

import numpy
import pytest
from prompt import GF, QQ, RR, ZZ, MatrixSpace, Zmod, matrix, random_matrix, vector
from support import PRIMES, run_script

import sage_krylov
from sage_krylov import _conversion, _fields, _layouts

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
    for k in (9, ZZ(9), QQ(9), Fraction(9), numpy.uint8(9)):
        assert A.fast_power(k) == A**9
    for ring in (GF(7)["x"], ZZ["t"], Zmod(7)["z"]):
        assert A.evaluate_polynomial(ring([-1, 0, 10])) == 3 * A**2 - 1
    assert A.evaluate_polynomial(-1) == A.evaluate_polynomial(GF(7)(6)) == -1
    assert A.evaluate_polynomial(ZZ["t"](0)) == 0


@pytest.mark.parametrize(
    ("error", "message", "call"),
    [
        (TypeError, "Rational Field", lambda: matrix(QQ, 2).frobenius_form()),
        (TypeError, "6 is not prime", lambda: matrix(Zmod(6), 2).fast_power(2)),
        (TypeError, "not prime", lambda: matrix(Zmod((2**61 - 1) ** 2, is_field=True), 2).fast_power(2)),
        (TypeError, "extension of degree 2", lambda: matrix(GF(4), 2).similarity_invariants()),
        (TypeError, "A must be a matrix, not a list", lambda: sage_krylov.frobenius_form(ENTRIES)),
        (TypeError, "size 5", lambda: A.maximal_krylov_basis(matrix(GF(5), 3, 1))),
        (TypeError, "size 5", lambda: A.maximal_krylov_basis([GF(5)(1), 0, 0])),
        (TypeError, "size 5", lambda: A.evaluate_polynomial(GF(5)["x"].gen())),
        (TypeError, "size 5", lambda: A.similarity_transformation(matrix(GF(5), 3))),
        (TypeError, "Rational Field", lambda: A.vector_minpoly(vector(QQ, [1, 2, 3]))),
        (TypeError, "float", lambda: A.vector_minpoly([1.0, 0, 0])),
        (TypeError, "float", lambda: A.maximal_krylov_basis(numpy.eye(3))),
        (TypeError, "float", lambda: A.fast_power(2.0)),
        (TypeError, "Real Field", lambda: A.fast_power(RR(2))),
        (TypeError, "1/2", lambda: A.fast_power(QQ((1, 2)))),
        (TypeError, "Finite Field", lambda: A.fast_power(GF(7)(2))),
        (TypeError, "not a str", lambda: A.maximal_krylov_basis("abc")),
        (TypeError, "NoneType", lambda: A.maximal_krylov_basis(None)),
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
        (ValueError, "-1 is given", lambda: A.krylov_iterates([1, 2, 3], -1)),
        (ValueError, "1 entries, not 2", lambda: A.krylov_iterates([1, 2, 3], [1, 2])),
        (ValueError, "'quick'", lambda: A.frobenius_form(algorithm="quick")),
        (ValueError, "'up'", lambda: A.krylov_iterates([1, 2, 3], 1, side="up")),
        (ValueError, "no transformation", lambda: A.frobenius_form(format="invariants", transformation=True)),
        (ValueError, "C must have 3 columns", lambda: A.kalman_decomposition(A, matrix(GF(7), 3, 1))),
        (ValueError, "3 x 3 like A", lambda: A.similarity_transformation(matrix(GF(7), 2))),
        (ValueError, "not 0", lambda: sage_krylov.set_num_threads(0)),
    ],
)
def test_errors_name_the_cause(error, message, call):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize("p", PRIMES)
def test_direct_conversion_agrees_with_the_public_methods(p):
    field = _fields.prime_field(GF(p))
    M = random_matrix(GF(p), 70, 131)
    M[0, 0], M[0, 1] = 0, -1
    native = _conversion.read_matrix(field, M, True)
    assert native.list() == [int(entry) for entry in M.T.list()]
    assert _conversion.write_matrix(field, native, True) == M and _conversion.write_matrix(field, native) == M.T
    if type(M).__name__ in _layouts.ITEM_BYTES:
        assert _layouts.buffers_of(type(M), GF(p)) is not None
    assert _layouts.generic_list_slot() is not None


def test_import_adds_methods_and_replaces_none():
    script = """
        from prompt import GF, ZZ, matrix
        classes = {cls for ring in (ZZ, GF(2), GF(7)) for cls in type(matrix(ring, 1)).__mro__}
        before = {cls: dict(vars(cls)) for cls in classes}
        import sage_krylov
        assert all(vars(cls)[name] is value for cls in classes for name, value in before[cls].items())
        print(*sorted(name for cls in classes for name in vars(cls) if name not in before[cls]))
    """
    names = [method.__name__ for method in sage_krylov.METHODS]
    assert run_script(script).split() == names and set(names) <= set(dir(A))


def test_help_works_as_for_sage_methods():
    from sage.misc.sageinspect import sage_getargspec, sage_getdoc_original, sage_getsource

    assert "rational canonical form" in sage_getdoc_original(A.frobenius_form)
    assert "def fast_power" in sage_getsource(A.fast_power) and "k" in sage_getargspec(A.fast_power).args
    assert "jump polynomial" in sage_getdoc_original(A.frobenius_decomposition().power_polynomial)
