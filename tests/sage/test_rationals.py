"""Matrices over QQ and ZZ, against Sage's own methods and against forms that are known by construction."""

from copy import copy
from fractions import Fraction

import pytest
from prompt import (
    GF,
    QQ,
    RR,
    ZZ,
    MatrixSpace,
    PolynomialRing,
    block_diagonal_matrix,
    companion_matrix,
    diagonal_matrix,
    dumps,
    identity_matrix,
    linear_transformation,
    loads,
    matrix,
    polygen,
    prime_range,
    prod,
    randint,
    random_matrix,
    vector,
)
from support import answered, outcome, random_invariants, run_script, slow_indices, slow_iterates, with_invariants

import sage_krylov

x = polygen(QQ)


def companions(chain, **options):
    return block_diagonal_matrix([companion_matrix(f, **options) for f in chain]).dense_matrix()


def samples():
    """Matrices with their invariant factors. The last two are large enough for the short primes."""
    for n in (1, 2, 3, 5, 8, 8, 11, 14):
        chain = random_invariants(QQ, n)
        yield with_invariants(chain), chain
    g, h = x**3 - 2, x**2 + x / 3 + 1
    for chain in (
        [x - 1] * 4,
        [g, g * h],
        [g * x, g**2 * h * x],
        [x, x**2, x**2],
        [h * (x - 5)] * 2 + [g * h * (x - 5)],
    ):
        yield with_invariants(chain), chain
    for chain in ([x**2 - 1] * 17, [x, x * g, x**3 * g**2 * (x**22 - x - 1)]):
        A = companions(chain)
        for _ in range(60):
            i, j = randint(0, 16), randint(17, 33)
            i, j = (i, j) if randint(0, 1) else (j, i)
            A.add_multiple_of_row(i, j, 1)
            A.add_multiple_of_column(j, i, -1)
        A.subdivide()
        yield A, chain


def conjugates(A, P, B):
    return A * P == P * B and P.rank() == A.nrows()


def test_frobenius_forms():
    for A, chain in samples():
        before = copy(A)
        assert A.similarity_invariants() == chain
        for layout, algorithm in (("right", None), ("bottom", "las_vegas"), ("left", "deterministic"), ("top", None)):
            F, P = A.frobenius_form(transformation=True, format=layout, algorithm=algorithm)
            assert F == companions(chain, format=layout) and conjugates(A, P, F)
        B = with_invariants(chain) if A.nrows() < 20 else A.T
        assert conjugates(A, A.similarity_transformation(B), B) and A == before
        with pytest.raises(ValueError, match="not similar"):
            A.similarity_transformation(B + 1)


def test_primary_forms_and_nilpotent_parts():
    for A, chain in samples():
        divisors = [(f, [e for g in chain[::-1] if (e := g.valuation(f))]) for f, _ in prod(chain).factor()]
        assert A.primary_invariants() == divisors
        J, P = A.primary_form(transformation=True)
        assert J == companions([f**e for f, exponents in divisors for e in exponents]) and conjugates(A, P, J)
        J, P = A.generalized_jordan_form(transformation=True)
        assert conjugates(A, P, J) and len(J.subdivisions()[0]) + 1 == sum(len(exponents) for _, exponents in divisors)
        S, N = A.jordan_chevalley()
        assert S + N == A and S * N == N * S and N ** A.nrows() == 0 and chain[-1].radical()(S) == 0


def test_intertwiners():
    small = [(A, chain) for A, chain in samples() if A.nrows() < 10]
    for (A, of_a), (B, of_b) in zip(small, small[3:] + small[:3], strict=True):
        for other, chain, basis in ((A, of_a, A.centralizer_basis()), (B, of_b, A.intertwiner_basis(B))):
            assert len(basis) == sum(f.gcd(g).degree() for f in of_a for g in chain)
            assert all(A * X == X * other for X in basis) and matrix([X.list() for X in basis]).rank() == len(basis)
            assert list(loads(dumps(basis[1::2]))) == list(basis)[1::2]


def awkward_vectors(A):
    n = A.nrows()
    v, w = random_matrix(QQ, n, 2).columns()
    short = A.minpoly().factor()[-1][0](A) * w
    return matrix([0 * v, short, A * short, v, v / 3, w, *identity_matrix(n)[:2]]).T


@pytest.mark.parametrize("algorithm", [None, "naive", "keller_gehrig", "polynomial", "hybrid", "compressed"])
def test_krylov_bases(algorithm):
    for A, _ in samples():
        U = awkward_vectors(A)
        K, d = A.maximal_krylov_basis(U, indices=True, algorithm=algorithm)
        assert K == slow_iterates(A, U, d) and K.rank() == sum(d)
        assert (
            d == slow_indices(A, U) if A.nrows() < 20 else d == A.change_ring(GF(2**61 - 1)).maximal_krylov_indices(U)
        )
        counts = [randint(0, 7) for _ in d]
        assert A.T.krylov_iterates(U.T, counts, side="left", algorithm=algorithm) == slow_iterates(A, U, counts).T


def test_minimal_polynomials_fractions_and_kalman():
    for A, _ in samples():
        n, U = A.nrows(), awkward_vectors(A)
        assert A.vector_minpoly(U.column(1)) == A.cyclic_subspace(U.column(1), var="x")[0]
        B, C = U[:, :3], A.minpoly().factor()[0][0](A)[:1]
        controllable = A.krylov_iterates(B, n).column_space()
        S, T = A.krylov_fraction(B)
        assert (x - A) * S == B * T and sum(T.column_degrees()) == T.det().degree() == controllable.dimension()
        unobservable = A.krylov_iterates(C, n, side="left").right_kernel()
        P, sizes = A.kalman_decomposition(B, C)
        columns, (a, b, c, _) = P.columns(), sizes
        span = (QQ**n).span
        assert P.rank() == sum(sizes) == n and span(columns[:a]) == controllable.intersection(unobservable)
        assert span(columns[: a + b]) == controllable and span(columns[:a] + columns[a + b : a + b + c]) == unobservable
        P, sizes = A.kalman_decomposition(B)
        assert P.rank() == n and span(P.columns()[: sizes[0]]) == controllable


def test_powers_and_polynomials():
    for A, chain in samples():
        n, D = A.nrows(), A.frobenius_decomposition()
        V = random_matrix(QQ, n, 2)
        for k in (0, 1, 2, 7, 4 * n + 3, -1, -4 * n - 1):
            if k < 0 and chain[-1][0] == 0:
                for call in (A.fast_power, D.power, lambda k, A=A, V=V: A.apply_power(k, V)):
                    with pytest.raises(ZeroDivisionError, match="singular"):
                        call(k)
                continue
            expected = A**k
            assert copy(A).fast_power(k) == D.power(k) == D.power_polynomial(k)(A) == expected
            assert A.apply_power(k, V) == expected * V and D.apply_power(k, V.T, side="left") == V.T * expected
        for degree in (0, 3, n, 3 * n):
            f = QQ["x"].random_element(degree)
            assert A.evaluate_polynomial(f) == D.evaluate(f) == f(A)
        assert A.evaluate_polynomial((x + 1) / (x**2 + 77)) == (A + 1) * ~(A**2 + 77)
        assert D.inverse_transformation() * D.transformation() == 1


def test_huge_exponents_are_computed_if_the_result_is_small():
    k, y = 10**50, PolynomialRing(ZZ, "y", sparse=True).gen()
    unipotent = with_invariants([x - 1, (x - 1) ** 3])
    N = unipotent - 1
    assert unipotent.fast_power(k) == unipotent.evaluate_polynomial(y**k) == 1 + k * N + k * (k - 1) / ZZ(2) * N**2
    periodic = with_invariants([x**2 + 1, x**2 * (x**2 + 1) * (x**6 + x**3 + 1)])
    assert periodic.fast_power(k) == periodic ** (k % 36 + 36)
    mixed = block_diagonal_matrix([matrix([[0, -1], [1, 0]]), matrix([[2]])])
    assert mixed.apply_power(k + 1, [1, 0, 0]) == vector([0, 1, 0])
    # Only the last coefficients show that the powers of the third matrix grow.
    for A in (matrix([[1, 1], [1, 0]]), matrix([[QQ(1) / 2]]), companion_matrix(x**40 - x - 1), mixed):
        ones = [1] * A.nrows()
        for call in (A.fast_power, lambda k, A=A, v=ones: A.apply_power(-k, v), A.frobenius_decomposition().power):
            with pytest.raises(MemoryError, match="needs"):
                call(k)
        with pytest.raises(MemoryError, match="needs"):
            A.evaluate_polynomial(y**k + 1)
    with pytest.raises(MemoryError, match="needs"):
        random_matrix(ZZ, 150, x=-(2**60), y=2**60).fast_power(-k)


@pytest.mark.parametrize("n", [2, 40])
def test_thousands_of_unlucky_primes(n):
    starts = (2**60, 2**31, 1871234567)
    bad = prod(prime_range(2**16)) * prod(prod(p for p in range(s - 3000, s) if ZZ(p).is_pseudoprime()) for s in starts)
    A = identity_matrix(ZZ, n)
    A[0, 1] = bad
    F, P = A.frobenius_form(transformation=True)
    assert F == companions([x - 1] * (n - 2) + [(x - 1) ** 2]) and conjugates(A, P, F)
    assert A.maximal_krylov_indices(identity_matrix(n)[:, 1]) == (2,) and A.jordan_chevalley() == (1, A - 1)
    assert A.vector_minpoly(identity_matrix(n)[1]) == (x - 1) ** 2
    D = diagonal_matrix([0, QQ(1) / bad, bad, 0])
    assert D.similarity_invariants() == [x, x * (x - bad) * (x - QQ(1) / bad)]
    J, P = D.generalized_jordan_form(transformation=True)
    assert conjugates(D, P, J) and D.kalman_decomposition([1, 1, 1, 1], [1, 0, bad, 0])[1] == (1, 2, 1, 0)
    with sage_krylov.accelerate(force=True):
        assert copy(A).minpoly() == (x - 1) ** 2 and copy(A).charpoly() == (x - 1) ** n


def test_long_entries_and_large_denominators():
    long = matrix(ZZ, 4, 4, lambda i, j: randint(-(2**100000), 2**100000))
    fractions = matrix(QQ, 9, 9, lambda i, j: QQ(randint(-(2**90), 2**90)) / randint(1, 2**90))
    by_columns = random_matrix(ZZ, 9) * diagonal_matrix([QQ(1) / randint(1, 2**90) for _ in range(9)])
    for A in (long, fractions, by_columns, by_columns.T, block_diagonal_matrix([fractions[:4, :4]] * 2)):
        F, P = A.frobenius_form(transformation=True)
        assert A * P == P * F and P.change_ring(GF(2**127 - 1)).is_invertible()
        assert prod(A.similarity_invariants()) == A.charpoly(algorithm="generic")


def test_a_graph_with_repeated_eigenvalues():
    cube = matrix(ZZ, 64, 64, lambda i, j: ZZ(i ^ j).popcount() == 1)
    assert cube.primary_invariants() == [(f, [1] * e) for f, e in cube.charpoly().factor()]
    for form in (cube.frobenius_form, cube.generalized_jordan_form):
        F, P = form(transformation=True)
        assert conjugates(cube, P, F) and P.denominator() == 1 and P.height() < 2**40


def test_transformations_of_integer_matrices_are_small():
    n = 40
    A = random_matrix(ZZ, n, x=-100, y=101)
    _, P = A.frobenius_form(transformation=True)
    assert P.base_ring() is QQ and P.denominator() == 1 and P.height() < (100 * n) ** n
    T = A.similarity_transformation(A.T)
    assert conjugates(A, T, A.T) and T.denominator() == 1 and T.height() < (100 * n) ** (2 * n)
    assert identity_matrix(QQ, 5).frobenius_form(transformation=True)[1] == 1


def test_rings_of_the_results():
    A, t = matrix(ZZ, [[2, 1], [1, 1]]), polygen(ZZ)
    D = A.frobenius_decomposition()
    integral = [A.fast_power(30), D.power(3), A.evaluate_polynomial(t + 1), A.krylov_iterates([1, 0], 3)]
    integral += [A.apply_power(9, [1, 2]), D.apply_power(9, [1, 2]), A.maximal_krylov_basis([1, 0])]
    rational = [A.fast_power(-2), A.evaluate_polynomial(x), A.apply_power(9, vector(QQ, [1, 2])), D.form()]
    rational += [A.krylov_iterates([Fraction(1, 2), 0], 3), A.vector_minpoly([1, 0]), A.jordan_chevalley()[0]]
    assert {M.base_ring() for M in integral} == {ZZ} and {M.base_ring() for M in rational} == {QQ}
    for space in (MatrixSpace(ZZ, 2, sparse=True), MatrixSpace(QQ, 2, implementation="generic")):
        assert space(A).fast_power(5).parent() is space and space(A).fast_power(-5) == A**-5
    large = identity_matrix(ZZ, 250, sparse=True)
    assert large.similarity_invariants() == [x - 1] * 250 and large.apply_power(9, [1] * 250) == vector([1] * 250)


def test_empty_matrices():
    A = matrix(QQ, 0)
    assert (
        A.frobenius_form(transformation=True) == A.primary_form(transformation=True) == A.jordan_chevalley() == (A, A)
    )
    assert A.fast_power(-5) == A.evaluate_polynomial(1 / x) == A.similarity_transformation(A) == A
    assert A.maximal_krylov_indices(matrix(QQ, 0, 2)) == (0, 0) and A.krylov_iterates(matrix(QQ, 0, 2), 3).ncols() == 6
    D = loads(dumps(A.frobenius_decomposition()))
    assert D.minpoly() == D.charpoly() == 1 and not D.centralizer_basis() and D.power(7) == A
    assert matrix(QQ, 2).krylov_fraction(matrix(QQ, 2, 0))[0].dimensions() == (2, 0)


def test_a_linear_map_on_a_subspace():
    V = (QQ**3).subspace_with_basis([[1, 2, 0], [0, 3, 1]])
    T = linear_transformation(V, V, matrix(QQ, [[1, 2], [3, 4]]))
    v, D = V.gen(0) + V.gen(1) / 2, loads(dumps(T.frobenius_decomposition()))
    assert T.apply_power(3, v) == D.apply_power(3, v) == T(T(T(v))) and T.krylov_iterates(v, 2).column(1) == T(v)
    with pytest.raises(ValueError, match="domain"):
        T.apply_power(3, [1, 0, 0])


def test_sages_own_frobenius_form_keeps_its_calls():
    A = matrix(ZZ, [[1, 2], [3, 4]])
    assert A.frobenius_form().base_ring() is ZZ and A.frobenius_form(flag=1, var="t") == [A.charpoly("t")]
    assert A.frobenius_form(subdivide=True).base_ring() is QQ and len(A.frobenius_form(2)) == 2


def test_errors_name_the_rings_that_work():
    A = matrix(QQ, [[1, 2], [3, 4]])
    for ring in (RR, QQ["y"], QQ.extension(x**2 + 1, "i")):
        with pytest.raises(TypeError, match="or QQ or ZZ, not"):
            sage_krylov.frobenius_form(A.change_ring(ring))
        with pytest.raises(TypeError, match=r"Zmod\(n\), QQ or ZZ, not"):
            A.change_ring(ring).fast_power(3)
    D = A.frobenius_decomposition()
    calls = [
        A.centralizer_order,
        A.eventual_period,
        A.projective_order,
        lambda: A.nth_root(3),
        lambda: A.discrete_log(A),
    ]
    calls += [D.centralizer_order, D.eventual_period, D.projective_order, D.multiplicative_order]
    for call in (*calls, lambda: D.nth_root(3), lambda: D.discrete_log(A), lambda: D.steps_between([1, 0], [0, 1])):
        with pytest.raises(TypeError, match="must be a finite field"):
            call()
    for v in ([1.5, 0], vector(GF(7), [1, 0]), [GF(7)(1), 0]):
        with pytest.raises(TypeError, match="integers or (the )?rationals"):
            A.krylov_iterates(v, 2)
    with pytest.raises(ZeroDivisionError, match="singular matrix at A"):
        A.evaluate_polynomial(1 / A.charpoly())
    with pytest.raises(MemoryError):
        A.krylov_iterates([1, 0], 10**15)


def test_pickles():
    from sage_krylov.decomposition import unpickle

    for A, _ in list(samples())[::3] + [(matrix(ZZ, [[2, 1], [0, 2]]), None)]:
        D = A.frobenius_decomposition()
        E = loads(dumps(D))
        assert E == D and hash(E) == hash(D) and E.power(3) == A**3 and E.power(3).parent() is A.parent()
        assert loads(dumps(A)) == A
    # This is format 3, which every later version must read.
    parts = [[x - 2, (x - 2) ** 2], matrix(ZZ, [[2, 0, 0], [0, 2, 0], [0, 1, 2]])]
    parts += [matrix(QQ, [[1, 0, 0], [0, 1, 0]]), matrix(QQ, [[1, 0, 0], [0, 0, 1]]), None, None]
    D = unpickle(3, *parts)
    assert D.transformation() == matrix([[1, 0, 0], [0, 1, 2], [0, 0, 1]]) and D.__reduce__()[1] == (3, *parts)
    assert D.centralizer_basis()[1] == matrix([[0, 1, 0], [0, 0, 0], [0, 0, 0]])
    for i, wrong in ((0, [x - 2, (x - 2) * x]), (2, parts[3]), (3, parts[3][:1])):
        with pytest.raises(ValueError, match="do not belong"):
            unpickle(3, *parts[:i], wrong, *parts[i + 1 :])


@pytest.mark.parametrize("ring", [ZZ, QQ])
@pytest.mark.parametrize("sparse", [False, True])
def test_acceleration_keeps_sages_results(ring, sparse):
    split = companions([x - 2, (x - 2) ** 2 * (x + 1), (x - 2) ** 2 * (x + 1) ** 3 * x * (x - 7)])
    split.subdivide()
    cases = [split, random_matrix(ring, 5), matrix(ring, 1, 1, 3), matrix(ring, 0), matrix(ring, 2, 3), matrix(ring, 3)]
    jobs = [lambda A: A.charpoly("x" if sparse else "t"), lambda A: A.minpoly(), lambda A: A.rational_form("top")]
    jobs += [lambda A: A.jordan_form(), lambda A: A.is_similar(A.T), lambda A: A.is_similar(2 * A)]
    if ring is ZZ and not sparse and "frobenius_form" in vars(type(matrix(ZZ, 1))):
        jobs += [lambda A: A.frobenius_form(), lambda A: A.frobenius_form(1, "t"), lambda A: A.frobenius_form(2)[0]]
    with answered() as names:
        for A in (MatrixSpace(ring, *M.dimensions(), sparse=sparse)(M) for M in cases):
            for job in jobs:
                expected = outcome(lambda: job(copy(A)))  # noqa: B023
                with sage_krylov.accelerate(force=True):
                    assert outcome(lambda: job(copy(A))) == expected  # noqa: B023
    assert len(names) == 4 + (ring is QQ) + (len(jobs) > 6)
    A = MatrixSpace(ring, split.nrows(), sparse=sparse)(split)
    parents = [M.parent() for M in (*A.jordan_form(transformation=True), A.is_similar(A.T, transformation=True)[1])]
    with sage_krylov.accelerate(force=True):
        (J, P), (_, T) = A.jordan_form(transformation=True), A.is_similar(A.T, transformation=True)
        assert conjugates(A, P, J) and conjugates(A.T, T, A) and [J.parent(), P.parent(), T.parent()] == parents
        if len(jobs) > 6:
            F, B = A.frobenius_form(2)
            assert conjugates(F, B, A)


def test_acceleration_takes_large_matrices_by_itself():
    A = random_matrix(ZZ, 60, x=-9, y=10)
    with sage_krylov.accelerate(), answered() as names:
        f, (similar, T) = A.charpoly(), A.is_similar(A.T, transformation=True)
    assert names == {"rational_charpoly", "rational_is_similar"}
    assert f == A.charpoly(algorithm="flint") and similar and T.base_ring() is QQ and conjugates(A.T, T, A)


def test_threads_change_nothing():
    A = block_diagonal_matrix([random_matrix(QQ, 25)] * 2 + [matrix(QQ, 9)])
    results = []
    for threads in (1, 3):
        sage_krylov.set_num_threads(threads)
        results.append((copy(A).generalized_jordan_form(transformation=True), A.fast_power(300)))
    assert results[0] == results[1] and results[0][1] == A**300


def test_long_work_can_be_stopped():
    run_script("""
        from cysignals.alarm import AlarmInterrupt, alarm
        from prompt import *
        import sage_krylov

        A, B = random_matrix(ZZ, 700, x=-2**200, y=2**200), random_matrix(Zmod(2**4000), 200)
        for job in (A.similarity_invariants, lambda: A.krylov_iterates([1] * 700, 700), lambda: B.fast_power(3**99999)):
            try:
                alarm(0.5)
                job()
                raise SystemExit("the work has ended by itself")
            except AlarmInterrupt:
                assert matrix(ZZ, 2, 2, 3).fast_power(20) == 3**20
    """)
