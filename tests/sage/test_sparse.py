"""Sparse matrices against Sage's own methods, and by substitution where they are too large for those."""

import re
from copy import copy
from operator import methodcaller
from pathlib import Path

import numpy
import pytest
import scipy.sparse
from prompt import GF, QQ, ZZ, Zmod, block_diagonal_matrix, dumps, loads, matrix, randint, random_vector, vector
from sage.structure.proof.proof import WithProof
from support import answered, described, outcome, run_script

import sage_krylov
from sage_krylov import SparseMatrix
from sage_krylov._bindings import core, progress

ORDERS = [2, 3, 65521, 2**61 - 1, 2**127 - 1, 9, 2**8]


def scattered(K, rows, cols, weight):
    entries = {(i, randint(0, cols - 1)): K.random_element() for i in range(rows) for _ in range(weight)}
    return matrix(K, rows, cols, entries, sparse=True)


def cycle(K, n):
    return matrix(K, n, n, {(i, (i + 1) % n): 1 for i in range(n)}, sparse=True)


def cube(K, d):
    """The graph of a cube has only d + 1 eigenvalues."""
    return matrix(K, 2**d, 2**d, {(i, i ^ 1 << t): 1 for i in range(2**d) for t in range(d)}, sparse=True)


def awkward(K, n):
    yield scattered(K, n, n, 3) + cycle(K, n)
    yield matrix(K, n, n, {(i, i + 1): 1 for i in range(n - 1) if i % 3}, sparse=True)
    yield block_diagonal_matrix([scattered(K, 2, 2, 2)] * (n // 2), subdivide=False, sparse=True)
    yield 2 - cycle(K, n) - cycle(K, n).T
    yield matrix(K, n, n, {(i, j): 1 for i in range(n) for j in range(n) if 0 in (i, j)}, sparse=True)
    yield scattered(K, n, n // 2, 2) * scattered(K, n // 2, n, 2)
    yield scattered(K, n + 5, n, 3)
    yield scattered(K, n, n + 5, 3)


@pytest.fixture
def phases(monkeypatch):
    """The names of the phases that the library has finished."""
    names = []
    monkeypatch.setattr(progress, "get_verbose", lambda: 1)
    monkeypatch.setattr(progress, "_report_phase", lambda name, *_: names.append(name))
    return names


@pytest.mark.parametrize("q", ORDERS)
def test_each_method_agrees_with_sage(q):
    K = GF(q, "a")
    for A in awkward(K, 12):
        D, v, w = A.dense_matrix(), random_vector(K, A.ncols()), random_vector(K, A.nrows())
        rank, V = D.rank(), matrix([v, v + v, 0 * v]).T
        for algorithm in (None, "wiedemann", "dense"):
            S = SparseMatrix(A, algorithm=algorithm)
            assert (S.matrix(), S.T.matrix(), S * v, w * S, S * V) == (A, A.T, D * v, w * D, D * V)
            assert S.rank() == S.rank(proof=False) == rank
            assert D * S.solve_right(D * V) == D * V and S.solve_left(w * D) * D == w * D
            if D.augment(w).rank() > rank:
                pytest.raises(ValueError, S.solve_right, w).match("no solutions")
            N, M = S.right_kernel_matrix(), S.left_kernel_matrix(count=2)
            assert N.nrows() == N.rank() == A.ncols() - rank and D * N.T == 0
            assert M.nrows() == M.rank() == min(2, A.nrows() - rank) and M * D == 0
            if A.is_square():
                assert (S.det(), S.charpoly("t"), S.minpoly()) == (
                    D.det(),
                    D.charpoly("t"),
                    D.similarity_invariants()[-1],
                )
                assert S.vector_minpoly(v, side="left") == D.vector_minpoly(v, side="left")
                assert S.krylov_iterates(V, [2, 0, 3]) == D.krylov_iterates(V, [2, 0, 3])
                assert S.apply_power(10**20, V) == D.fast_power(10**20) * V


@pytest.mark.parametrize(("q", "d"), [(2, 10), (3, 9), (65521, 9)])
@pytest.mark.parametrize("proof", [True, False])
def test_eigenvalues_that_repeat_hundreds_of_times(q, d, proof, phases):
    K = GF(q)
    S, x = SparseMatrix(cube(K, d), algorithm="wiedemann"), K["x"].gen()
    expected = K["x"].prod((x - d + 2 * j) ** ZZ(d).binomial(j) for j in range(d + 1))
    assert S.charpoly(proof=proof) == expected and "block Wiedemann" in phases
    D = S.matrix().dense_matrix()
    invariants = D.similarity_invariants()
    assert S.minpoly(proof=proof) == invariants[-1] and sage_krylov.similarity_invariants(S, proof=proof) == invariants
    assert SparseMatrix(S.matrix() - (d - 2 * (d // 2)), algorithm="wiedemann").rank(proof=proof) == (D - d % 2).rank()


def test_the_algorithm_is_the_one_that_is_named(phases):
    K = GF(65521)
    small, large = (scattered(K, n, n, 12) + cycle(K, n) for n in (20, 3000))
    for A, algorithm, runs in (
        (small, None, False),
        (small, "wiedemann", True),
        (large, None, True),
        (large, "dense", False),
    ):
        for name in ("det", "rank", "charpoly", "right_kernel_matrix"):
            phases.clear()
            getattr(SparseMatrix(A, algorithm=algorithm), name)()
            assert ("block Wiedemann" in phases) == runs, (algorithm, name)


def test_the_older_methods_need_no_dense_copy(monkeypatch, phases):
    K, n = GF(65521), 1200
    A = block_diagonal_matrix([scattered(K, 3, 3, 2) + cycle(K, 3)] * (n // 3), subdivide=False, sparse=True)
    D, U = A.dense_matrix(), scattered(K, n, 2, 1)
    calls = [methodcaller(name) for name in ("similarity_invariants", "primary_invariants", "eventual_period")]
    calls += [methodcaller("frobenius_form", format="invariants"), methodcaller("krylov_iterates", U, [4, 1])]
    calls += [methodcaller(name, U) for name in ("maximal_krylov_basis", "maximal_krylov_indices", "krylov_fraction")]
    calls += [methodcaller("vector_minpoly", U.column(0)), methodcaller("apply_power", -(10**30), U.T, side="left")]
    calls += [methodcaller("projective_order")]
    expected = [outcome(lambda call=call: call(D)) for call in calls]
    monkeypatch.setattr(core, "Decomposition", None)
    monkeypatch.setattr("sage_krylov._conversion.arguments.square_matrix", None)
    assert [described(call(A)) for call in calls] == expected and "block Wiedemann" in phases


def test_a_matrix_whose_dense_copy_would_not_fit():
    K, n = GF(2**61 - 1), 2 * 10**5
    A, v = matrix(K, n, n, {(i, (i + 1) % n): 2 for i in range(n)}, sparse=True), random_vector(K, n)
    assert A.apply_power(3, v) == A.krylov_iterates(v, 4).column(3) == 8 * vector(K, v.list()[3:] + v.list()[:3])
    with sage_krylov.accelerate():
        assert (A.rank(), A.det(), A.right_kernel_matrix().nrows()) == (n, -(K(2) ** n), 0)
        assert A.solve_right(v)[1] == v[0] / 2


@pytest.mark.parametrize("q", [2, 65521, 2**127 - 1, 9])
def test_apply_power_of_a_dense_matrix(q):
    K = GF(q, "a")
    for n in (1, 5, 40):
        A, V = (scattered(K, n, n, 4) + cycle(K, n)).dense_matrix(), scattered(K, n, 3, 2).dense_matrix()
        for k in (0, 1, 7, 1000, 3**50, -1, -(3**50)):
            expected = outcome(lambda A=A, k=k, V=V: A.fast_power(k) * V)
            assert outcome(lambda A=A, k=k, V=V: A.apply_power(k, V))[0] == expected[0]
        assert A.apply_power(1000, V.column(0), side="left") == V.column(0) * A**1000
        A.frobenius_decomposition()
        assert A.apply_power(3**50, V) == A ** (3**50) * V


@pytest.mark.parametrize("q", [2, 7, 65521, 9])
def test_sages_own_methods(q):
    K = GF(q, "a")
    for A in (*awkward(K, 8), scattered(K, 3, 9, 2)):
        b, w = A * random_vector(K, A.ncols()), random_vector(K, A.nrows())
        calls = [("rank", methodcaller("rank")), ("right_kernel_matrix", methodcaller("left_kernel"))]
        calls += [
            ("right_kernel_matrix", methodcaller("right_kernel_matrix", basis=basis)) for basis in ("echelon", "pivot")
        ]
        calls += [("solve_right", lambda M, B=B: (M * (X := M.solve_right(B)), X.parent())) for B in (b, b.column())]
        if A.is_square():
            calls += [(name, methodcaller(name)) for name in ("determinant", "charpoly", "minpoly")]
        for name, call in calls:
            expected = outcome(lambda A=A, call=call: call(copy(A)))
            with sage_krylov.accelerate(force=True), answered() as names:
                assert outcome(lambda A=A, call=call: call(copy(A))) == expected
            assert f"sparse_{name}" in names
        expected = outcome(lambda A=A, w=w: A * copy(A).solve_right(w))
        with sage_krylov.accelerate(force=True):
            assert outcome(lambda A=A, w=w: A * copy(A).solve_right(w)) == expected


@pytest.mark.parametrize("q", [2, 7, 2**64 - 59, 2**127 - 1, 9])
def test_every_spelling_of_the_entries(q):
    K = GF(q, "a")
    values = numpy.array([[0, 8, 0, -(2**63)], [-1, 0, 0, 0], [0, 0, 7, 2**63 - 1], [0, 0, 0, 0]])
    expected = matrix(K, values.tolist())
    coo = scipy.sparse.coo_matrix(values)
    sources = [coo.asformat(name) for name in ("coo", "csr", "csc", "lil", "dok", "dia")] + [coo.tobsr((2, 2))]
    sources += [matrix(ring, values.tolist(), sparse=sparse) for ring in (ZZ, QQ, K) for sparse in (True, False)]
    for source in (*sources, SparseMatrix(expected)):
        assert SparseMatrix(source, K).matrix() == expected
    assert SparseMatrix(dict(numpy.ndenumerate(values)), K, shape=[4, 4]) == SparseMatrix(expected)
    for value, dtype in ((True, bool), (2**64 - 1, "uint64"), (-128, "int8"), (2.0**100, float), (-3.0, "float32")):
        twice = scipy.sparse.coo_matrix((numpy.array([value] * 2, dtype), ([0, 0], [0, 0])), shape=(1, 1))
        assert SparseMatrix(twice, K).matrix()[0, 0] == 2 * int(value)


@pytest.mark.parametrize("algorithm", [None, "wiedemann", "dense"])
def test_empty_shapes(algorithm):
    K = GF(7)
    for rows, cols in ((0, 0), (0, 3), (3, 0), (40, 50)):
        S = SparseMatrix({}, K, shape=(rows, cols), algorithm=algorithm)
        assert (S.rank(), S.right_kernel_matrix().rank(), S.left_kernel_matrix(count=0).dimensions()) == (
            0,
            cols,
            (0, rows),
        )
        assert S.solve_right(vector(K, rows)) == vector(K, cols) and S * vector(K, cols) == vector(K, rows)
    S = SparseMatrix({}, K, shape=(0, 0), algorithm=algorithm)
    assert S.det() == S.charpoly() == S.minpoly() == S.vector_minpoly(vector(K, 0)) == 1
    assert S.apply_power(-5, vector(K, 0)) == vector(K, 0)


def damaged(name, **changes):
    M = scipy.sparse.coo_matrix(numpy.array([[1, 0], [2, 3]])).asformat(name)
    for attribute, value in changes.items():
        setattr(M, attribute, numpy.array(value))
    return M


K7 = GF(7)
S23 = SparseMatrix({(0, 1): 1}, K7, shape=(2, 3))
BAD_INPUT = [
    (TypeError, "must be a matrix, a sparse array", lambda: SparseMatrix([[1]], K7)),
    (TypeError, "the ring must be given", lambda: SparseMatrix(damaged("csr"))),
    (TypeError, "needs the keyword shape", lambda: SparseMatrix({}, K7)),
    (TypeError, "must be a finite field", lambda: SparseMatrix({}, Zmod(6), shape=(1, 1))),
    (TypeError, "must be over", lambda: SparseMatrix(matrix(GF(5), 1), K7)),
    (TypeError, r"pair of integers \(i, j\), not 0", lambda: SparseMatrix({0: 1}, K7, shape=(1, 1))),
    (TypeError, r"pair of integers \(i, j\), not \(0.5", lambda: SparseMatrix({(0.5, 0): 1}, K7, shape=(1, 1))),
    (TypeError, "must hold elements", lambda: SparseMatrix({(0, 0): 0.5}, K7, shape=(1, 1))),
    (TypeError, "complex", lambda: SparseMatrix(damaged("csr") * 1j, K7)),
    (ZeroDivisionError, "1/7", lambda: SparseMatrix({(0, 0): QQ((1, 7))}, K7, shape=(1, 1))),
    (ValueError, "holds 0.5", lambda: SparseMatrix(damaged("csr") / 2, K7)),
    (ValueError, "holds inf", lambda: SparseMatrix(damaged("csr") * numpy.inf, K7)),
    (ValueError, r"\(-1, 0\) lies outside", lambda: SparseMatrix({(-1, 0): 1}, K7, shape=(1, 1))),
    (ValueError, "lies outside", lambda: SparseMatrix({(0, 2**70): 1}, K7, shape=(1, 1))),
    (ValueError, "between 0 and 2", lambda: SparseMatrix({}, K7, shape=(1, 2**70))),
    (ValueError, r"has the shape \(2, 2\), not \(2, 3\)", lambda: SparseMatrix(damaged("csr"), K7, shape=(2, 3))),
    (ValueError, "algorithm must be", lambda: SparseMatrix(S23, algorithm="lanczos")),
    (ValueError, "indptr has 2 entries", lambda: SparseMatrix(damaged("csr", indptr=[0, 1]), K7)),
    (ValueError, "indptr does not rise", lambda: SparseMatrix(damaged("csc", indptr=[0, 3, 1]), K7)),
    (ValueError, "do not fit together", lambda: SparseMatrix(damaged("csr", indptr=[0, 1, 10**9]), K7)),
    (ValueError, "do not fit together", lambda: SparseMatrix(damaged("csr", data=[1]), K7)),
    (ValueError, "out of range", lambda: SparseMatrix(damaged("csr", indices=[0, -1, 1]), K7)),
    (ValueError, "lies outside", lambda: SparseMatrix(damaged("csr", indices=[0, 9, 1]), K7)),
    (ValueError, "different lengths", lambda: SparseMatrix(damaged("coo", data=[1]), K7)),
    (ValueError, "for each offset", lambda: SparseMatrix(damaged("dia", offsets=[0]), K7)),
    (ValueError, "must have length 2, not 3", lambda: S23.solve_right([1, 2, 3])),
    (ValueError, "must have length 2, not 3", lambda: vector(K7, 3) * S23),
    (ValueError, "must not be negative", lambda: S23.left_kernel_matrix(-1)),
    (ValueError, "proof must be", lambda: S23.rank(proof="perhaps")),
    (ValueError, "must be square, not 2 x 3", S23.det),
    (ValueError, "must be square, not 2 x 3", S23.minpoly),
    (ValueError, "must be square, not 2 x 3", lambda: S23.apply_power(2, [1, 2, 3])),
    (TypeError, "unsupported operand", lambda: S23 * None),
    (TypeError, r"pass A\.matrix\(\)", lambda: sage_krylov.fast_power(S23, 2)),
    (ZeroDivisionError, "singular", lambda: matrix(K7, 9999, sparse=True).apply_power(-1, vector(K7, 9999))),
]


@pytest.mark.parametrize(("error", "message", "call"), BAD_INPUT, ids=[row[1] for row in BAD_INPUT])
def test_bad_input(error, message, call):
    pytest.raises(error, call).match(message)


def test_pickles():
    for K in (GF(2), GF(65521), GF(2**127 - 1), GF(9, "a"), GF(2**20, "b")):
        S = SparseMatrix(scattered(K, 30, 70, 3), algorithm="wiedemann")
        T = loads(dumps(S))
        assert T == S and T.base_ring() is K and T.matrix() == S.matrix() and T.__reduce__() == S.__reduce__()
    # Format 1, which every later version must read.
    stored = (GF(65521), 2, 3, None, bytes.fromhex("01000000 01000000 02000000 00000000 0500 f0ff"))
    assert sage_krylov.sparse.unpickle(1, *stored).matrix() == matrix(GF(65521), [[0, 0, 5], [-1, 0, 0]])
    pytest.raises(ValueError, sage_krylov.sparse.unpickle, 1, *stored[:-1], stored[-1][1:]).match("damaged")
    pytest.raises(ValueError, sage_krylov.sparse.unpickle, 2).match("newer")


def test_threads_do_not_change_the_result():
    K = GF(65521)
    S = SparseMatrix(scattered(K, 3000, 3020, 15))
    kernels = []
    for threads in (1, 3):
        sage_krylov.set_num_threads(threads)
        kernels.append(S.right_kernel_matrix())
    assert kernels[0] == kernels[1] and S * kernels[0].T == 0


def test_sages_setting_decides_on_the_proof(monkeypatch):
    asked = []
    S = SparseMatrix(cube(GF(3), 2))
    monkeypatch.setattr(S, "_native", type("Spy", (), {"rank": lambda _, route, proof: asked.append(proof) or 0})())
    with WithProof("linear_algebra", False):
        S.rank(), S.rank(proof=True)
    S.rank()
    assert asked == [False, True, True]


@pytest.mark.skipif(not Path("/proc/self/statm").exists(), reason="reads /proc")
def test_a_proof_that_does_not_fit_and_a_long_call_with_its_progress_line():
    script = """
        import os, resource, numpy, scipy.sparse
        from prompt import GF
        from cysignals.alarm import AlarmInterrupt, alarm
        import sage_krylov
        from sage_krylov._bindings import progress

        def scattered(rows, cols, weight):
            places = numpy.random.default_rng(0).integers(0, cols, weight * rows)
            return scipy.sparse.csr_matrix((1.0 + places % 9, places, weight * numpy.arange(rows + 1)), (rows, cols))

        sage_krylov.set_num_threads(1)
        K, n = GF(65521), 40000
        progress._is_watched = lambda: True
        try:
            S = sage_krylov.SparseMatrix(scattered(10 * n, 10 * n, 10), K)
            alarm(5)
            S.charpoly()
        except AlarmInterrupt:
            print("stopped")
        # The first three rows and columns hold all the entries.
        columns = numpy.random.default_rng(0).integers(1, 99, (n, 3))
        border = scipy.sparse.hstack([columns, scipy.sparse.csr_matrix((n, n - 3))])
        S = sage_krylov.SparseMatrix(border + border.T, K, algorithm="wiedemann")
        used = int(open("/proc/self/statm").read().split()[0]) * os.sysconf("SC_PAGESIZE")
        resource.setrlimit(resource.RLIMIT_AS, (used + 10**9, resource.RLIM_INFINITY))
        try:
            S.rank()
        except MemoryError as error:
            print(error, "The rank is", S.rank(proof=False))
    """
    output = run_script(script)
    assert "stopped" in output and re.search(r"block Wiedemann, \d+%, about \d+ (s|min|hours) left", output)
    assert re.search("cannot be proved in the memory at hand.*proof=False.*The rank is 6", output)
