"""The replacements of accelerate() against Sage's own methods. test_decision.py tests which calls they take."""

import inspect
import itertools
from copy import copy
from operator import methodcaller

import pytest
from prompt import (
    GF,
    QQ,
    ZZ,
    MatrixSpace,
    Mod,
    Zmod,
    block_matrix,
    linear_transformation,
    matrix,
    randint,
    random_matrix,
    random_vector,
    vector,
)
from support import answered, described, monic, outcome, structured, with_invariants

import sage_krylov
from sage_krylov._bindings import core
from sage_krylov._takeover import patching, switch

ORDERS = [2, 3, 97, 65521, 2**31 - 1, 2**61 - 1, 4, 2**12, 9, 17**2, 2**20, 3**20]


def same_as_sage(call, A, replacement=None):
    """The forced call has Sage's outcome, and the named replacement is the one that gives it."""
    expected = outcome(lambda: call(copy(A)))
    with sage_krylov.accelerate(force=True), answered() as names:
        assert outcome(lambda: call(copy(A))) == expected, (A.parent(), inspect.getsourcelines(call)[0])
    assert replacement is None or replacement in names, (A.parent(), replacement)


def split(q):
    """A matrix with repeated eigenvalues, all of which lie in the field."""
    x = GF(q)["x"].gen()
    roots = [x - GF(q).random_element() for _ in range(4)]
    return with_invariants([roots[0], roots[0] ** 2 * roots[1], roots[0] ** 2 * roots[1] * roots[2] * roots[3]])


def invertible(q, n):
    while copy(A := random_matrix(GF(q), n)).rank() < n:
        pass
    return A


def of_rank(K, m, n, rank):
    return random_matrix(K, m, rank) * random_matrix(K, rank, n)


def served_calls(A):
    """For each replacement, calls that it must answer on an invertible dense matrix."""
    K, n = A.base_ring(), A.nrows()
    v, B, f = vector(K, [1, *random_vector(K, n - 1)]), random_matrix(K, n, 3), monic(K["y"], 9)
    calls = {
        "power": [lambda M, k=k: M**k for k in (2, -3, 3**50, ZZ(77), Mod(5, 48))],
        "_evaluate_polynomial": [lambda M: f(M), lambda M: ZZ["t"]([1, 2, 3])(M)],
        "product": [lambda M: M * M, lambda M: M * B, lambda M: B.T * M, lambda M: B * B.T],
        "inverse": [lambda M: ~M, lambda M: M.inverse(), lambda M: M**-1],
        "determinant": [lambda M: M.det()],
        "pivots": [lambda M: M[1:].pivots()],
        "pivot_rows": [lambda M: M[:, 1:].pivot_rows()],
        "rank": [lambda M: M.rank()],
        "echelonize": [lambda M: M.echelon_form(), lambda M: (M.echelonize(), M, M.pivots())],
        "LU": [lambda M: M.LU(), lambda M: M.LU("nonzero", "compact")],
        "solve_right": [lambda M: M.solve_right(v), lambda M: M.solve_right(B), lambda M: M.solve_left(v)],
        "right_kernel_matrix": [lambda M: M[2:].right_kernel(), lambda M: M[:, 2:].left_kernel()],
        "charpoly": [lambda M: M.charpoly("t")],
        "minpoly": [lambda M: M.minpoly(), lambda M: M.minimal_polynomial("z")],
        "rational_form": [lambda M, form=form: M.rational_form(form) for form in ("right", "top", "invariants")],
        "is_similar": [lambda M: M.is_similar(M.T), lambda M: M.is_similar(0 * M, True)],
        "cyclic_subspace": [
            lambda M: M.cyclic_subspace(v),
            lambda M: M.cyclic_subspace(v, f.parent().gen(), "iterates"),
        ],
        "maxspin": [lambda M: M.maxspin(copy(v))],
        "multiplicative_order": [lambda M: (-(M**0)).multiplicative_order()],
        "is_diagonalizable": [lambda M: M.is_diagonalizable()],
        "jordan_form": [lambda M: (M**0).jordan_form()],
        "jordan_decomposition": [lambda M: (M**0).jordan_decomposition()],
        "eigenspaces_left": [lambda M: (M**0).left_eigenspaces(), lambda M: (M**0).eigenmatrix_right()],
        "eigenvectors_left": [lambda M: M.eigenvectors_right(extend=False)],
        "decomposition": [lambda M: M.decomposition(), lambda M: M.decomposition(dual=True)],
        **{name: [lambda M, name=name: getattr(B.T, name)(M)] for name in KRYLOV_METHODS},
    }
    calls["product"] += [lambda M: M * v, lambda M: v * M, lambda M: M[1:] * v, lambda M: v * M[:, 1:]]
    return {name: value for name, value in calls.items() if hasattr(A, name) or name in OPERATORS}


KRYLOV_METHODS = ("krylov_matrix", "krylov_basis", "krylov_kernel_basis")
OPERATORS = ("power", "product", "_evaluate_polynomial")


@pytest.mark.parametrize("q", ORDERS)
def test_each_replacement_gives_sages_answer(q):
    A = invertible(q, 6)
    served = served_calls(A)
    assert {method.__name__ for method in switch.FOR_ALL + switch.FOR_DENSE if hasattr(A, method.__name__)} < set(
        served
    )
    for name, calls in served.items():
        for call in calls:
            same_as_sage(call, A, name)


@pytest.mark.parametrize("q", [2, 7, 65521, 2**127 - 1, 9])
def test_each_replacement_for_sparse_matrices(q):
    A = invertible(q, 5).sparse_matrix()
    names = ["power", "_evaluate_polynomial", *(method.__name__ for method in switch.FOR_ALL)]
    for name, calls in served_calls(A).items():
        for call in calls * (name in names):
            same_as_sage(call, A, name)
    with sage_krylov.accelerate(force=True):
        B = A**1000
    assert B.dict() == (A**1000).dict()


def test_a_factor_that_sage_converts_first_still_reaches_the_plugin():
    same_as_sage(lambda M: M * matrix(ZZ, 4, 4, range(16)), random_matrix(GF(2**61 - 1), 4), "product")


def other_calls(A):
    """Calls that may end in an error, or have arguments that the plugin leaves to Sage."""
    K, n = A.base_ring(), A.ncols()
    v, w = random_vector(K, n), random_vector(K, A.nrows())
    yield from (lambda M, k=k: M**k for k in (0, 1, -1, Mod(1, 3), 0.5))
    yield from (lambda M: pow(M, 5, 3), lambda M: 2**M, lambda M: M**M, lambda M: QQ["t"]([1, 2, 3])(M))
    yield from (lambda M: Zmod(2 * K.characteristic())["t"]([1, 2, 3])(M), lambda M: K["t"]([1, 0, 0, 0, 0, 1])(M))
    yield from (lambda M: M.rational_form("sideways"), lambda M: M.rational_form(subdivide=3))
    yield lambda M: M.LU(None, "plu", 3)
    yield from (lambda M: M.charpoly("1"), lambda M: M.charpoly(vra="x"), lambda M: M.charpoly("x", var="x"))
    yield from (lambda M: M.is_similar(1), lambda M: M.is_similar(), lambda M: M.is_similar(M + 1, True))
    if 0 < n < 4 and K.order() < 100:
        # Any valid transformation will do, so only its kind is compared.
        yield lambda M: 0 * M.is_similar(M.T, True)[1]
        yield lambda M: 0 * M.is_similar(M.T.dense_matrix(), True)[1]
    # Sage's own cyclic_subspace can crash on a zero vector.
    if v:
        yield from (lambda M: M.cyclic_subspace(v, "t", "iterates"), lambda M: M.cyclic_subspace(v[1:]))
    yield from (lambda M: M.maxspin(0 * v), lambda M: M.maxspin([1]))
    if K.order() < 100:
        yield from (lambda M: M.multiplicative_order(), lambda M: M.eigenspaces_left(), lambda M: M.eigenmatrix_left())
        yield from (lambda M: M.eigenspaces_right("galois", "b", True), lambda M: M.eigenspaces_left("none"))
    yield from (lambda M: random_matrix(K, 9, 8) * M, lambda M: w * M, lambda M: 2 * M, lambda M: M * "a")
    yield from (lambda M: M * v[1:], lambda M: M * v.sparse_vector(), lambda M: M * vector(ZZ, n), lambda M: v * v)
    yield from (lambda M: M * (K**n).span([v]).zero(), lambda M: M * M.T, lambda M: M.T * M)
    yield from (lambda M: M.echelon_form().echelonize(), lambda M: M.echelonize("none"), lambda M: M.LU("partial"))
    yield from (lambda M: M.solve_right([1]), lambda M: M.solve_right(vector(K, 11)), lambda M: M.solve_right(M[:, :0]))
    yield from (lambda M: M.jordan_form(), lambda M: M.jordan_form(subdivide=False), lambda M: M.jordan_decomposition())
    yield from (lambda M: M.right_kernel_matrix(basis="pivot"), lambda M: M.right_kernel_matrix(basis="none"))
    yield lambda M: M.decomposition(is_diagonalizable=True)
    if K.is_field() and K.order() > 2:
        yield lambda M: 0 * M.jordan_form(transformation=True)[1]


def matrices(q):
    subdivided = structured(q, 4) + 2
    subdivided.subdivide(1, [1, 3])
    yield from (
        structured(q, 7),
        structured(q, 3) + 1,
        structured(q, 5).sparse_matrix(),
        structured(q, 3).sparse_matrix(),
    )
    yield from (subdivided, subdivided.sparse_matrix(), random_matrix(GF(q), 1))


def unusual_matrices():
    yield MatrixSpace(GF(7), 3, implementation="generic")(structured(7, 3).list())
    yield from (matrix(GF(7), 0), random_matrix(Zmod(7), 4), random_matrix(Zmod(6), 3), random_matrix(Zmod(2), 3))
    # Sage treats Zmod(p) differently once it has been asked whether that is a field.
    assert Zmod(11).is_field()
    yield from (matrix(Zmod(11), entries) for entries in ([[0, 1], [2, 0]], [[0, 1], [3, 0]], [[1, 1], [0, 1]]))
    yield from (random_matrix(GF(7), 2, 3), random_matrix(GF(9), 3, 5), random_matrix(GF(2**61 - 1), 5, 3))
    yield from (
        matrix(GF(9), 4),
        matrix(GF(9), 0, 2),
        random_matrix(Zmod(2**61 - 1), 3),
        random_matrix(Zmod(10**30), 3),
    )


@pytest.mark.parametrize("q", [2, 97, 65521, 2**61 - 1, 4, 9, 2**20, None])
def test_results_parents_and_errors_stay_those_of_sage(q):
    for A in matrices(q) if q else unusual_matrices():
        served = served_calls(A) if A.is_square() and A.nrows() > 2 else {}
        # A singular system has many solutions, and Sage cannot compare two kernels modulo a composite number.
        served.pop("solve_right", None)
        if not A.base_ring().characteristic().is_prime():
            served.pop("right_kernel_matrix", None)
        if A.base_ring() is Zmod(2):
            served.pop("maxspin", None)  # Sage 9.5 makes its vectors immutable over every field but this one
        for call in itertools.chain(*served.values(), other_calls(A)):
            same_as_sage(call, A)


@pytest.mark.parametrize("q", ORDERS)
def test_elimination_at_any_shape_and_rank(q):
    K = GF(q)
    for m, n, rank in ((1, 5, 1), (5, 1, 1), (4, 9, 3), (9, 4, 2), (7, 7, 5), (40, 37, 20), (3, 3, 0)):
        A, x = of_rank(K, m, n, rank), random_matrix(K, n, 2)
        A[:, 0], A[m // 2] = 0, 0
        same_as_sage(lambda M: M.LU(), A, "LU")
        same_as_sage(lambda M: (M.echelonize(), M, M.pivots(), M.rank(), M.echelon_form()), A, "echelonize")
        for name in ("rank", "pivots", "pivot_rows"):
            same_as_sage(lambda M: getattr(M, name)(), A, name)  # noqa: B023
        for basis in ("echelon", "pivot"):
            same_as_sage(lambda M: M.right_kernel_matrix(basis=basis), A, "right_kernel_matrix")  # noqa: B023
        same_as_sage(lambda M: M.solve_right(vector(K, [1] * M.nrows())), A)
        same_as_sage(lambda M: ~M, A)
        B = A * x
        expected = A.solve_right(B).parent()
        with sage_krylov.accelerate(force=True), answered() as names:
            X = copy(A).solve_right(B)
        assert A * X == B and X.parent() is expected and names == {"solve_right"}


@pytest.mark.parametrize("q", ORDERS)
def test_eigenspaces_and_decompositions(q):
    A = split(q)
    for name in ("eigenspaces_left", "eigenspaces_right", "eigenvectors_left", "eigenmatrix_left", "eigenmatrix_right"):
        same_as_sage(lambda M: getattr(M, name)(), A, "eigenspaces_left")  # noqa: B023
    x = GF(q)["x"].gen()
    f = GF(q)["x"].irreducible_element(2)
    B = with_invariants([f, f**2 * (x + 1)])
    same_as_sage(lambda M: M.eigenspaces_left("galois", algebraic_multiplicity=True), B, "eigenspaces_left")
    same_as_sage(lambda M: M.eigenspaces_left(), B)
    for M in (A, B):
        same_as_sage(lambda M: M.eigenvectors_left(extend=False), M, "eigenvectors_left")
        same_as_sage(lambda M: M.decomposition(dual=True), M, "decomposition")


@pytest.mark.parametrize("q", [2, 97, 2**61 - 1, 9])
def test_block_matrices_keep_the_lines_that_sage_keeps(q):
    X, U = random_matrix(GF(q), 3), random_matrix(GF(q), 2, 6)
    A = block_matrix([[X, ZZ(1)], [ZZ(0), X.T]])
    for call in (lambda M: M * M, lambda M: M * M[:, 1:], lambda M: M * M.augment(U.T, subdivide=True)):
        same_as_sage(call, A, "product")
    same_as_sage(lambda M: M * block_matrix([[X], [X]]), A, "product")
    for name in KRYLOV_METHODS * hasattr(A, "krylov_basis"):
        same_as_sage(lambda M: getattr(U, name)(M), A, name)  # noqa: B023


def test_an_error_inside_the_plugin_is_not_hidden(monkeypatch):
    def fail(*_):
        raise ValueError("a fault of the plugin")

    A = invertible(97, 5)
    for name in ("product", "power", "inverse", "row_rank_profile", "characteristic_polynomial"):
        monkeypatch.setattr(core, name, fail)
    for call in (lambda M: M * M, lambda M: M**5, lambda M: ~M, methodcaller("rank"), methodcaller("charpoly")):
        with sage_krylov.accelerate(force=True), pytest.raises(ValueError, match="a fault of the plugin"):
            call(copy(A))


def test_it_is_opt_in_and_reversible():
    A = invertible(3, 6)
    calls = [call for calls in served_calls(A).values() for call in calls]

    def answers():
        with answered() as names:
            for call in calls:
                call(copy(A))
        return names

    assert not answers()
    with sage_krylov.accelerate(force=True):
        with sage_krylov.accelerate(False):
            assert not answers()
        assert answers()
        with answered() as names:
            copy(A).charpoly(algorithm="linbox"), copy(A).echelonize("gauss"), copy(A).right_kernel_matrix("linbox")
        assert not names
    assert not answers() and not hasattr(A, "_evaluate_polynomial")


@pytest.mark.parametrize("q", [2, 7, 65521, 2**61 - 1, 2**127 - 1, 8, 25, 2**20, 3**20])
def test_jordan_forms_are_those_of_sage(q):
    A = split(q)
    expected = described(copy(A).jordan_form())
    with sage_krylov.accelerate(force=True), answered() as names:
        J, P = A.jordan_form(transformation=True)
    assert names == {"jordan_form"}
    assert described(J) == expected == described(A.generalized_jordan_form()) and ~P * A * P == J


def test_generic_matrices_over_other_rings_are_left_alone():
    A = matrix(ZZ["t"], 20, lambda i, j: i * j + (i == j) * ZZ["t"].gen())
    calls = (lambda M: M * M, lambda M: M * M.row(0), lambda M: M[:8, :8].det(), lambda M: M[:1].echelon_form())
    expected = [call(copy(A)) for call in calls]
    for force in (False, True):
        with sage_krylov.accelerate(force=force), answered() as names:
            assert [call(copy(A)) for call in calls] == expected
        assert not names


@pytest.mark.skipif(not hasattr(matrix(GF(2), 1), "jordan_decomposition"), reason="this Sage has no such method")
def test_a_semisimple_matrix_is_not_frozen():
    A = matrix(GF(7), [[1, 2], [3, 4]])
    with sage_krylov.accelerate(force=True):
        assert A.jordan_decomposition() == (A, 0) and A.is_mutable()


def test_words_switch_as_they_say():
    for word, expected in (("off", "off"), ("on", "on"), ("False", "off"), ("no", "off"), (0, "off"), (1, "on")):
        assert repr(sage_krylov.accelerate(word)).endswith(f"is {expected}")
    with pytest.raises(ValueError, match="on must be True or False, not 'fast'"):
        sage_krylov.accelerate("fast")
    A = random_matrix(GF(2), 3)
    with sage_krylov.accelerate(force="off"), answered() as names:
        A**2
    assert not names


def test_classes_are_changed_only_once(monkeypatch):
    """Python stops caching the methods of a class that has been changed a thousand times."""
    sage_krylov.accelerate()
    changes = []
    for name in ("set_attribute", "intercept_method", "intercept_power", "intercept_product", "intercept_inverse"):
        monkeypatch.setattr(patching, name, lambda *args: changes.append(args))
    for _ in range(2000):
        with sage_krylov.accelerate(False), sage_krylov.accelerate():
            pass
    assert changes == []


def test_maxspin_does_not_freeze_its_argument():
    A, v = random_matrix(GF(97), 5), random_vector(GF(97), 5)
    with sage_krylov.accelerate(force=True):
        assert A.maxspin(v)[0] == v and v.is_mutable()


def test_help_shows_sages_own_signature():
    from sage.misc.sageinspect import sage_getdef, sage_getdoc_original

    A = random_matrix(GF(97), 5)
    expected = sage_getdef(A.rational_form), sage_getdoc_original(A.rational_form)
    with sage_krylov.accelerate(force=True):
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
    with sage_krylov.accelerate(force=True), answered() as names:
        f, space = random_matrix(GF(p), 5).cyclic_subspace(0 * random_vector(GF(p), 5), "x")
    assert "cyclic_subspace" in names and f == 1 and space == (GF(p) ** 5).zero_subspace()


def test_similarity_transformation_is_valid():
    A = matrix(GF(7), [[1, 2, 0], [0, 1, 0], [3, 0, 5]])
    with sage_krylov.accelerate(force=True), answered() as names:
        similar, T = A.is_similar(A.T, transformation=True)
    assert names == {"is_similar"}
    assert similar and A == ~T * A.T * T and T.parent() is A.is_similar(A.T, transformation=True)[1].parent()


def test_is_similar_computes_one_form_for_each_matrix(capsys):
    from sage.misc.verbose import set_verbose

    A = matrix(GF(7), [[1, 2, 0], [0, 1, 0], [3, 0, 5]])
    set_verbose(1)
    try:
        with sage_krylov.accelerate(force=True):
            assert A.is_similar(A.T, transformation=True)[0]
    finally:
        set_verbose(0)
    assert capsys.readouterr().out.count("Frobenius form:") == 2


@pytest.mark.skipif(not hasattr(matrix(GF(2), 1), "krylov_basis"), reason="this Sage has no Krylov methods")
@pytest.mark.parametrize("p", [2, 97, 2**61 - 1, 4, 9])
def test_krylov_methods_with_any_shifts(p):
    before = switch.answers.copy()
    for _ in range(25):
        n, m = randint(1, 7), (1, 2, 3, 4, 5, 12, 13)[randint(0, 6)]
        M, E = structured(p, n), random_matrix(GF(p), m, n)
        E[randint(0, m - 1)] *= randint(0, 1)
        if randint(0, 4) == 0:
            E.subdivide(None, [n // 2])
        if randint(0, 3) == 0:
            M.subdivide([[], [1]][randint(0, 1)], [n // 2])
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
    assert all(switch.answers[name] > before[name] + 8 for name in KRYLOV_METHODS)
