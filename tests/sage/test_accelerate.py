from copy import copy
from functools import partial
from operator import methodcaller

import pytest
from prompt import (
    GF,
    QQ,
    ZZ,
    MatrixSpace,
    Mod,
    Zmod,
    identity_matrix,
    linear_transformation,
    matrix,
    randint,
    random_matrix,
    random_vector,
    vector,
)
from support import described, monic, outcome, structured, uses_plugin, with_invariants

import sage_krylov
from sage_krylov._conversion.layouts import shape_slot
from sage_krylov._takeover import patching


def calls_on(A):
    K, n = A.base_ring(), A.ncols()
    v, f = random_vector(K, n), monic(K["y"], 9)
    yield from (lambda M, k=k: M**k for k in (0, 1, 2, -3, 3**50, ZZ(77), Mod(5, 48), Mod(1, 3), 0.5))
    yield from (lambda M: pow(M, 5, 3), lambda M: 2**M, lambda M: M**M)
    yield from (lambda M, form=form: M.rational_form(form) for form in ("right", "top", "invariants", "sideways"))
    yield from (lambda M: f(M), lambda M: ZZ["t"]([1, 2, 3])(M), lambda M: QQ["t"]([1, 2, 3])(M))
    yield from (lambda M: M.charpoly("t"), lambda M: M.minpoly(), lambda M: M.minimal_polynomial("z"))
    yield from (lambda M: M.is_similar(M.T), lambda M: M.is_similar(M + 1, True), lambda M: M.is_similar(1))
    if 0 < n < 4 and K.order() < 100:
        # Any valid transformation will do, so only its kind is compared.
        yield lambda M: 0 * M.is_similar(M.T, True)[1]
        yield lambda M: 0 * M.is_similar(M.T.dense_matrix(), True)[1]
    # Sage's own cyclic_subspace can crash on a zero vector.
    if v:
        yield from (lambda M: M.cyclic_subspace(v), lambda M: M.cyclic_subspace(v, "t", "iterates"))
        yield from (lambda M: M.cyclic_subspace(v, f.parent().gen()), lambda M: M.cyclic_subspace(v[1:]))
    yield from (lambda M: M.maxspin(copy(v)), lambda M: M.maxspin(0 * v), lambda M: M.maxspin([1]))
    if K.characteristic() < 100:
        yield lambda M: M.multiplicative_order()
    B, w = random_matrix(K, n, 2), random_vector(K, A.nrows())
    yield from (lambda M: M * M, lambda M: M * B, lambda M: B * M, lambda M: M * v, lambda M: w * M, lambda M: 2 * M)
    yield from (lambda M: M * v[1:], lambda M: M * v.sparse_vector(), lambda M: M * vector(ZZ, n), lambda M: M * "a")
    yield from (lambda M: ~M, lambda M: M.det(), lambda M: M.rank(), lambda M: M.pivots(), lambda M: M.echelon_form())
    yield from (lambda M: (M.echelonize(), M, M.pivots()), lambda M: M.echelon_form().echelonize())
    yield from (lambda M: M.solve_right(w), lambda M: M.solve_left(v), lambda M: M.solve_right(M * B))
    yield from (lambda M: M.jordan_form(), lambda M: M.jordan_form(subdivide=False), lambda M: M.is_diagonalizable())
    yield lambda M: M.jordan_decomposition()
    # Over GF(2), Sage itself can abort when it compares two kernels that are zero.
    if K.is_field() and K.order() > 2:
        yield from (lambda M: M.right_kernel(), lambda M: M.left_kernel())
        yield from (lambda M: M.right_kernel_matrix(basis="pivot"), lambda M: 0 * M.jordan_form(transformation=True)[1])


def matrices():
    for p in (2, 97, 65521, 2**61 - 1, 4, 9, 2**20):
        yield from (structured(p, 7), structured(p, 7) + 3, structured(p, 5).sparse_matrix())
        subdivided = structured(p, 4) + 2
        subdivided.subdivide(1, [1, 3])
        yield from (subdivided, subdivided.sparse_matrix(), structured(p, 3), structured(p, 3).sparse_matrix())
    yield MatrixSpace(GF(7), 3, implementation="generic")(structured(7, 3).list())
    yield from (random_matrix(GF(7), 2, 3), matrix(GF(7), 0), random_matrix(GF(7), 1), random_matrix(Zmod(7), 4))
    # Sage treats Zmod(p) differently once it has been asked whether that is a field.
    assert Zmod(11).is_field()
    yield from (matrix(Zmod(11), entries) for entries in ([[0, 1], [2, 0]], [[0, 1], [3, 0]], [[1, 1], [0, 1]]))
    yield from (random_matrix(Zmod(6), 3), random_matrix(GF(9), 3))
    yield from (random_matrix(GF(9), 3, 5), random_matrix(GF(2**61 - 1), 5, 3), matrix(GF(9), 4), matrix(GF(9), 0, 2))


def test_results_parents_and_errors_stay_those_of_sage():
    for A in matrices():
        for number, call in enumerate(calls_on(A)):
            expected = outcome(lambda: call(copy(A)))  # noqa: B023
            with sage_krylov.accelerate(force=True):
                assert outcome(lambda: call(copy(A))) == expected, (A.parent(), number)  # noqa: B023


def test_it_is_opt_in_and_reversible():
    A = random_matrix(GF(3), 40)
    while A.rank() < 40:
        A = random_matrix(GF(3), 40)
    v = A.row(0)
    calls = [lambda: A**1000, lambda: GF(3)["x"]([1] * 9)(A), lambda: copy(A).charpoly(), lambda: copy(A).minpoly()]
    calls += [lambda: A.rational_form(), lambda: A.is_similar(A), lambda: A.cyclic_subspace(v), lambda: A.maxspin(v)]
    calls += [lambda: A.multiplicative_order()]
    if hasattr(A, "krylov_basis"):
        calls += [lambda: A[:2].krylov_matrix(A), lambda: A[:2].krylov_basis(A), lambda: A[:2].krylov_kernel_basis(A)]
    assert not any(map(uses_plugin, calls))
    with sage_krylov.accelerate(force=True):
        with sage_krylov.accelerate(False):
            assert not uses_plugin(calls[0])
        assert all(map(uses_plugin, calls))
        assert not uses_plugin(lambda: copy(A).charpoly(algorithm="linbox"))
    assert not any(map(uses_plugin, calls)) and not hasattr(A, "_evaluate_polynomial")


def test_the_arithmetic_of_generic_matrices_is_covered():
    A = random_matrix(GF(2**61 - 1), 6)
    v = A.row(0)
    calls = [lambda M: M * M, lambda M: M * v, lambda M: ~M, lambda M: M.solve_right(v), lambda M: M.solve_left(v)]
    names = "det rank echelon_form right_kernel left_kernel jordan_decomposition is_diagonalizable"
    calls += [methodcaller(name) for name in names.split() if hasattr(A, name)] + [lambda M: (M**0).jordan_form()]
    for force in (False, True):
        with sage_krylov.accelerate(force, force=force):
            assert [uses_plugin(partial(call, copy(A))) for call in calls] == [force] * len(calls)


@pytest.mark.parametrize("q", [2, 7, 65521, 2**61 - 1, 2**127 - 1, 8, 25, 2**20, 3**20])
def test_jordan_forms_are_those_of_sage(q):
    x = GF(q)["x"].gen()
    roots = [x - GF(q).random_element() for _ in range(4)]
    A = with_invariants([roots[0], roots[0] ** 2 * roots[1], roots[0] ** 2 * roots[1] * roots[2] * roots[3]])
    expected = described(copy(A).jordan_form())
    with sage_krylov.accelerate(force=True):
        J, P = A.jordan_form(transformation=True)
    assert described(J) == expected == described(A.generalized_jordan_form()) and ~P * A * P == J


def test_generic_matrices_over_other_rings_are_left_alone():
    A = matrix(ZZ["t"], 20, lambda i, j: i * j + (i == j) * ZZ["t"].gen())
    calls = (lambda M: M * M, lambda M: M * M.row(0), lambda M: M[:8, :8].det(), lambda M: M[:1].echelon_form())
    expected = [call(copy(A)) for call in calls]
    for force in (False, True):
        with sage_krylov.accelerate(force=force):
            assert [call(copy(A)) for call in calls] == expected


@pytest.mark.skipif(not hasattr(matrix(GF(2), 1), "jordan_decomposition"), reason="this Sage has no such method")
def test_a_semisimple_matrix_is_not_frozen():
    A = matrix(GF(7), [[1, 2], [3, 4]])
    with sage_krylov.accelerate():
        assert A.jordan_decomposition() == (A, 0) and A.is_mutable()


def test_words_switch_as_they_say():
    for word, expected in (("off", "off"), ("on", "on"), ("False", "off"), ("no", "off"), (0, "off"), (1, "on")):
        assert repr(sage_krylov.accelerate(word)).endswith(f"is {expected}")
    with pytest.raises(ValueError, match="on must be True or False, not 'fast'"):
        sage_krylov.accelerate("fast")
    A = random_matrix(GF(2), 3)
    with sage_krylov.accelerate(force="off"):
        assert not uses_plugin(lambda: A**2)


@pytest.mark.parametrize("slot", [0, shape_slot()])
def test_tiny_matrices_reach_no_python_code(monkeypatch, slot):
    K, asked = GF(2**61 - 1), []
    monkeypatch.setattr("sage_krylov._takeover.gains.power_gains", lambda A, k: asked.append((A.nrows(), k)))
    with sage_krylov.accelerate():
        patching.read_shapes_at(slot)
        wide, tall, tiny = (matrix(K, *shape).echelonize for shape in ((2, 18), (18, 2), (17, 17)))
        for n, k in ((3, 2), (3, 3), (4, 2)):
            assert (2 * identity_matrix(K, n)) ** k == 2**k
    patching.read_shapes_at(shape_slot())
    assert [hasattr(method, "__wrapped__") for method in (wide, tall, tiny)] == [True, True, False]
    assert asked == [(3, 3), (4, 2)]


def test_classes_are_changed_only_once(monkeypatch):
    """Python stops caching the methods of a class that has been changed a thousand times."""
    sage_krylov.accelerate()
    changes = []
    for name in ("set_attribute", "intercept_method", "intercept_power", "intercept_product"):
        monkeypatch.setattr(patching, name, lambda *args: changes.append(args))
    for _ in range(2000):
        with sage_krylov.accelerate(False), sage_krylov.accelerate():
            pass
    assert changes == []


def cycle(K, n):
    return matrix(K, n, n, {(i, (i + 1) % n): 1 for i in range(n)}, sparse=True)


def band(K, n):
    return 1 + cycle(K, n) + cycle(K, n).T


@pytest.mark.parametrize(
    ("make", "job", "gains"),
    [
        (lambda: band(GF(65521), 300), lambda A: A ** (2**64), True),
        (lambda: band(GF(7), 1000), lambda A: A**256, True),
        (lambda: band(GF(2**61 - 1), 400), lambda A: A**128, True),
        (lambda: band(GF(65521), 300), lambda A: monic(GF(65521)["x"], 60)(A), True),
        (lambda: band(GF(2**61 - 1), 400), lambda A: A**2, False),
        (lambda: cycle(GF(2**61 - 1), 600), lambda A: A**128, False),
        (lambda: matrix(GF(2**61 - 1), 600, {(0, j): 1 for j in range(600)}), lambda A: A ** (2**64), False),
        (lambda: matrix(GF(65521), 2000, {(0, 1): 1}), lambda A: A ** (2**200), False),
        (lambda: random_matrix(GF(2**31 - 1), 3), lambda A: A ** (3**3000), True),
        (lambda: random_matrix(GF(2**31 - 1), 2), lambda A: A**2, False),
        (lambda: cycle(GF(2), 300).dense_matrix(), lambda A: A**-1, False),
        (lambda: cycle(GF(2**127 - 1), 100).dense_matrix(), lambda A: A**-1, False),
        (lambda: random_matrix(GF(2**127 - 1), 100), lambda A: A**-1, True),
        (lambda: random_matrix(GF(2**61 - 1), 30), lambda A: A * A, True),
        (lambda: random_matrix(GF(2**61 - 1), 30), lambda A: A.rank(), True),
        (lambda: random_matrix(GF(9), 90), lambda A: A * A.row(0), True),
        (lambda: random_matrix(GF(9), 3), lambda A: A * A, False),
        (lambda: random_matrix(GF(2**61 - 1), 90, 1), lambda A: A * A.T[:, :1], False),
        (lambda: cycle(GF(2**61 - 1), 100).dense_matrix(), lambda A: A.rank(), False),
        (lambda: random_matrix(GF(2), 300), lambda A: A**2, False),
        (lambda: random_matrix(GF(2), 300), lambda A: A ** (3**160), True),
        (lambda: random_matrix(GF(7), 3), lambda A: (GF(7)["x"].gen() ** 10000 + 1)(A), False),
        (lambda: random_matrix(GF(7), 3), lambda A: (GF(7)["x"].gen() ** 100000 + 1)(A), True),
    ],
)
def test_the_plugin_takes_the_calls_that_it_gains_on(make, job, gains):
    A = make()
    with sage_krylov.accelerate():
        assert uses_plugin(lambda: job(A)) == gains


def test_sparse_results_are_right():
    for p in (2, 7, 65521, 2**127 - 1):
        A, f = band(GF(p), 20), monic(GF(p)["x"], 30)
        expected = A**1000, f(A)
        with sage_krylov.accelerate(force=True):
            results = A**1000, f(A)
        assert results == expected and [B.dict() for B in results] == [B.dict() for B in expected]


@pytest.mark.parametrize("modulus", [10007, ZZ(2**1023).next_probable_prime()], ids=["small", "large"])
def test_zmod_is_not_declared_a_field(modulus):
    ring = Zmod(modulus)
    A, category = matrix(ring, [[1, 2], [3, 4]]), ring.category()
    expected = A ** (3**500)
    for force in (False, True):
        with sage_krylov.accelerate(force=force):
            assert A ** (3**500) == expected and uses_plugin(lambda: A ** (3**500)) == (modulus < 2**64)
    assert ring.category() is category


def test_maxspin_does_not_freeze_its_argument():
    A, v = random_matrix(GF(97), 5), random_vector(GF(97), 5)
    with sage_krylov.accelerate():
        assert A.maxspin(v)[0] == v and v.is_mutable()


def test_help_shows_sages_own_signature():
    from sage.misc.sageinspect import sage_getdef, sage_getdoc_original

    A = random_matrix(GF(97), 5)
    expected = sage_getdef(A.rational_form), sage_getdoc_original(A.rational_form)
    with sage_krylov.accelerate():
        assert (sage_getdef(A.rational_form), sage_getdoc_original(A.rational_form)) == expected


@pytest.mark.parametrize("p", [2, 97, 2**61 - 1, 4, 9])
def test_caching_stays_that_of_sage(p):
    A = structured(p, 6)
    plain = copy(A)
    plain.charpoly(), plain.minpoly()
    with sage_krylov.accelerate(force=True):
        A.charpoly(), A.minpoly()
    assert A._cache and all(plain._cache[key] == value for key, value in A._cache.items())


@pytest.mark.parametrize("p", [2, 97, 2**61 - 1])
def test_cyclic_subspace_of_zero(p):
    with sage_krylov.accelerate(force=True):
        f, space = random_matrix(GF(p), 5).cyclic_subspace(0 * random_vector(GF(p), 5), "x")
    assert f == 1 and space == (GF(p) ** 5).zero_subspace()


def test_similarity_transformation_is_valid():
    A = matrix(GF(7), [[1, 2, 0], [0, 1, 0], [3, 0, 5]])
    with sage_krylov.accelerate():
        similar, T = A.is_similar(A.T, transformation=True)
    assert similar and A == ~T * A.T * T and T.parent() is A.is_similar(A.T, transformation=True)[1].parent()


@pytest.mark.skipif(not hasattr(matrix(GF(2), 1), "krylov_basis"), reason="this Sage has no Krylov methods")
@pytest.mark.parametrize("p", [2, 97, 2**61 - 1, 4, 9])
def test_krylov_methods_with_any_shifts(p):
    for _ in range(25):
        n, m = randint(1, 7), (1, 2, 3, 4, 5, 12, 13)[randint(0, 6)]
        M, E = structured(p, n), random_matrix(GF(p), m, n)
        E[randint(0, m - 1)] *= randint(0, 1)
        if randint(0, 4) == 0:
            E.subdivide(None, [n // 2])
        shifts = [None, [randint(-3, 3) for _ in range(m)], [10**20 * i for i in range(m)]][randint(0, 2)]
        degrees = [None, n + 2, [randint(0, n) for _ in range(m)]][randint(0, 2)]
        for call in (
            lambda: E.krylov_matrix(M, shifts, degrees),  # noqa: B023
            lambda: E.krylov_basis(M, shifts, degrees),  # noqa: B023
            lambda: E.krylov_kernel_basis(M, shifts, degrees),  # noqa: B023
            lambda: E.krylov_kernel_basis(M, shifts, degrees, False, "z"),  # noqa: B023
            lambda: E.krylov_basis(M[1:]),  # noqa: B023
            lambda: E.krylov_basis(linear_transformation(M)),  # noqa: B023
        ):
            expected = outcome(call)
            with sage_krylov.accelerate(force=True):
                assert outcome(call) == expected
