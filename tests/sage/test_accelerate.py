from copy import copy

import pytest
from prompt import GF, QQ, ZZ, Zmod, matrix, randint, random_matrix, random_vector
from support import monic, structured

import sage_krylov
from sage_krylov import _progress


def outcome(call):
    """The result with its parents and mutability, or the error."""

    def described(value):
        if isinstance(value, (list, tuple)):
            return type(value), [described(item) for item in value]
        names = ("parent", "is_mutable", "subdivisions") if hasattr(value, "nrows") else ("parent",)
        return value, [
            getattr(value, name)() for name in names if hasattr(value, name) and not isinstance(value, type(ZZ(0)))
        ]

    try:
        return described(call())
    except Exception as error:
        return type(error), str(error)


def calls_on(A):
    K, n = A.base_ring(), A.ncols()
    v, f = random_vector(K, n), monic(K["y"], 9)
    yield from (lambda M, k=k: M**k for k in (0, 1, 2, -3, 3**50, ZZ(77), 0.5))
    yield from (lambda M, form=form: M.rational_form(form) for form in ("right", "top", "invariants", "sideways"))
    yield from (lambda M: f(M), lambda M: ZZ["t"]([1, 2, 3])(M), lambda M: QQ["t"]([1, 2, 3])(M))
    yield from (lambda M: M.charpoly("t"), lambda M: M.minpoly(), lambda M: M.minimal_polynomial("z"))
    yield from (lambda M: M.is_similar(M.T), lambda M: M.is_similar(M + 1, True), lambda M: M.is_similar(1))
    # Sage's own cyclic_subspace can crash on a zero vector.
    if v:
        yield from (lambda M: M.cyclic_subspace(v), lambda M: M.cyclic_subspace(v, "t", "iterates"))
        yield from (lambda M: M.cyclic_subspace(v, f.parent().gen()), lambda M: M.cyclic_subspace(v[1:]))
    yield from (lambda M: M.maxspin(v), lambda M: M.maxspin(0 * v), lambda M: M.maxspin([1]))
    if K.characteristic() < 100:
        yield lambda M: M.multiplicative_order()


def matrices():
    for p in (2, 97, 65521, 2**61 - 1):
        yield from (structured(p, 7), structured(p, 7) + 3, structured(p, 5).sparse_matrix())
    yield from (random_matrix(GF(7), 2, 3), matrix(GF(7), 0), random_matrix(GF(7), 1), random_matrix(Zmod(7), 4))
    yield from (random_matrix(Zmod(6), 3), random_matrix(GF(9), 3))


def test_results_parents_and_errors_stay_those_of_sage():
    for A in matrices():
        for number, call in enumerate(calls_on(A)):
            expected = outcome(lambda: call(copy(A)))  # noqa: B023
            with sage_krylov.accelerate(force=True):
                assert outcome(lambda: call(copy(A))) == expected, (A.parent(), number)  # noqa: B023


def uses_plugin(call, monkeypatch):
    phases = []
    with monkeypatch.context() as patch:
        patch.setattr(_progress, "get_verbose", lambda: 1)
        patch.setattr(_progress, "verbose", lambda text, **_: phases.append(text))
        call()
    return bool(phases)


def test_it_is_opt_in_and_reversible(monkeypatch):
    A = random_matrix(GF(3), 40)
    while A.rank() < 40:
        A = random_matrix(GF(3), 40)
    v = A.row(0)
    calls = [lambda: A**1000, lambda: GF(3)["x"]([1] * 9)(A), lambda: copy(A).charpoly(), lambda: copy(A).minpoly()]
    calls += [lambda: A.rational_form(), lambda: A.is_similar(A), lambda: A.cyclic_subspace(v), lambda: A.maxspin(v)]
    calls += [lambda: A.multiplicative_order()]
    if hasattr(A, "krylov_basis"):
        calls += [lambda: A[:2].krylov_matrix(A), lambda: A[:2].krylov_basis(A), lambda: A[:2].krylov_kernel_basis(A)]
    before = dict(vars(type(A)))
    assert not any(uses_plugin(call, monkeypatch) for call in calls)
    with sage_krylov.accelerate():
        with sage_krylov.accelerate(False):
            assert not uses_plugin(calls[0], monkeypatch)
        assert all(uses_plugin(call, monkeypatch) for call in calls)
        assert not uses_plugin(lambda: copy(A).charpoly(algorithm="linbox"), monkeypatch)
    assert not any(uses_plugin(call, monkeypatch) for call in calls) and dict(vars(type(A))) == before


@pytest.mark.parametrize("p", [2, 97, 2**61 - 1])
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
@pytest.mark.parametrize("p", [2, 97, 2**61 - 1])
def test_krylov_methods_with_any_shifts(p):
    for _ in range(25):
        n, m = randint(1, 7), randint(1, 4)
        M, E = structured(p, n), random_matrix(GF(p), m, n)
        E[randint(0, m - 1)] *= randint(0, 1)
        shifts = [None, [randint(-3, 3) for _ in range(m)], [10**20 * i for i in range(m)]][randint(0, 2)]
        degrees = [None, n + 2, [randint(0, n) for _ in range(m)]][randint(0, 2)]
        for call in (
            lambda: E.krylov_matrix(M, shifts, degrees),  # noqa: B023
            lambda: E.krylov_basis(M, shifts, degrees),  # noqa: B023
            lambda: E.krylov_kernel_basis(M, shifts, degrees),  # noqa: B023
            lambda: E.krylov_kernel_basis(M, shifts, degrees, False, "z"),  # noqa: B023
            lambda: E.krylov_basis(M[1:]),  # noqa: B023
        ):
            expected = outcome(call)
            with sage_krylov.accelerate(force=True):
                assert outcome(call) == expected
