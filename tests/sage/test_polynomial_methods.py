"""Sage's methods for matrices of polynomials under accelerate(), against the same methods without it."""

import runpy
from copy import copy
from pathlib import Path

import pytest
from prompt import GF, QQ, PolynomialRing, Zmod, identity_matrix, matrix, prod, randint, random_matrix, vector
from support import answered, monic, outcome, random_poly_matrix, run_script

import sage_krylov
from sage_krylov import minimal_recurrence

# Before version 10, Sage's own methods fail for zero matrices, the order 0 and generic polynomials.
IS_RECENT = int(sage_krylov.info()["sage"].split(".")[0]) >= 10
RINGS = {
    "2": lambda: GF(2)["x"],
    "3": lambda: Zmod(3)["y"],
    "65521": lambda: GF(65521)["x"],
    "2^127 - 1": lambda: GF(2**127 - 1)["x"],
    "9": lambda: GF(9, "a")["x"],
    "generic": lambda: PolynomialRing(GF(7), "x", implementation="generic"),
}


@pytest.fixture(params=[name for name in RINGS if IS_RECENT or name != "generic"])
def R(request):
    return RINGS[request.param]()


def shapes(R):
    """Tall, wide, of low rank, with a common factor and unbalanced degrees, and zero."""
    x = R.gen()
    yield random_poly_matrix(R, 4, 2, 4)
    yield random_poly_matrix(R, 2, 3, 2)
    yield random_poly_matrix(R, 3, 2, 1) * random_poly_matrix(R, 2, 3, 2)
    yield (x**2 - x) * random_poly_matrix(R, 3, 3, 1) * matrix(R, [[1, x**5, 0], [0, x, x**3], [0, 0, x**2]])
    if IS_RECENT:
        yield matrix(R, 2, 2)


def shifts_for(count):
    return [None, [randint(-4, 9) for _ in range(count)], [70 * j for j in range(count)]]


def ours(name, F, *args, by=None, **options):
    """The result of a method, for which the replacement ``by`` must have answered without changing the matrix."""
    if not hasattr(F, name):
        pytest.skip(f"this Sage has no {name}")
    given = copy(F)
    with sage_krylov.accelerate(force=True), answered() as names:
        result = getattr(given, name)(*args, **options)
    assert (by or name) in names and given == F and given.is_mutable()
    return result


def same(name, F, *args, by=None, **options):
    result = ours(name, F, *args, by=by, **options)
    assert outcome(lambda: result) == outcome(lambda: getattr(copy(F), name)(*args, **options))


@pytest.mark.parametrize("row_wise", [True, False])
def test_approximant_and_kernel_bases(R, row_wise):
    for F in shapes(R):
        size, count = F.dimensions() if row_wise else F.dimensions()[::-1]
        for shifts in shifts_for(size):
            options, orders = (
                {"shifts": shifts, "row_wise": row_wise},
                [randint(0 if IS_RECENT else 1, 9) for _ in range(count)],
            )
            same("minimal_approximant_basis", F, orders, normal_form=True, **options)
            assert ours("minimal_approximant_basis", F, 7, **options).is_minimal_approximant_basis(F, 7, **options)
            N = ours("minimal_kernel_basis", F, **options)
            N, rows = (N, F) if row_wise else (N.T, F.T)
            assert 0 in N.dimensions() or N.is_minimal_kernel_basis(rows, shifts)
            if shifts is None or max(shifts) < 70:
                same("minimal_kernel_basis", F, normal_form=True, **options)


def test_relation_and_interpolant_bases(R):
    x, M = R.gen(), random_poly_matrix(R, 2, 2, 2) * matrix(R, [[1, R.gen() ** 2], [0, 1]]) + R.gen() ** 5
    points = [[R.base_ring()(value) for value in values] for values in ([0, 1, 1, 5, 0], [1])]
    diagonal = matrix.diagonal([prod(x - point for point in values) for values in points]).dense_matrix()
    for F in (random_poly_matrix(R, 3, 2, 9), x * random_poly_matrix(R, 1, 2, 3)):
        for shifts in shifts_for(F.nrows()):
            same("minimal_relation_basis", F, M, shifts, normal_form=True)
            same("minimal_relation_basis", F.T, M.T, shifts, False, True, False)
            expected = F.minimal_relation_basis(diagonal, shifts, normal_form=True)
            assert ours("minimal_interpolant_basis", F, points, shifts, normal_form=True) == expected
            weak = ours("minimal_interpolant_basis", F.T, points, shifts, False).T
            assert weak.is_weak_popov(shifts, ordered=True) and weak.popov_form(shifts=shifts) == expected
    same("minimal_interpolant_basis", F, [0, 1], normal_form=True)


def test_a_repeated_point_counts_even_if_the_column_vanishes_there():
    """Sage 10.9 returns [1], which its own definition rules out."""
    x = GF(7)["x"].gen()
    assert ours("minimal_interpolant_basis", matrix([[x]]), [0, 0]) == matrix([[x]])


@pytest.mark.parametrize("row_wise", [True, False])
def test_popov_forms(R, row_wise):
    for F in shapes(R):
        for shifts in shifts_for(F.ncols() if row_wise else F.nrows()):
            options = {"shifts": shifts, "row_wise": row_wise}
            same("popov_form", F, include_zero_vectors=shifts is None, **options)
            assert ours("weak_popov_form", F, ordered=True, **options).is_weak_popov(ordered=True, **options)
            for name, by in (("popov_form", None), ("reduced_form", "weak_popov_form")):
                W, U = ours(name, F, transformation=True, by=by, **options)
                assert W == (U * F if row_wise else F * U) and U.det().is_unit()
                assert W.is_weak_popov(**options)
                assert [M.is_mutable() for M in (W, U)] == [M.is_mutable() for M in getattr(F, name)(True, **options)]


def test_hermite_forms_determinants_ranks_and_invariant_factors(R):
    for F in (*shapes(R), random_poly_matrix(R, 6, 6, 1)):
        same("hermite_form", F)
        same("rank", F, by="polynomial_rank")
        H, U = ours("hermite_form", F, False, True)
        assert U * F == H == F.hermite_form(False) and not U.is_mutable()
        assert ours("elementary_divisors", F) == [f and f.monic() for f in F.elementary_divisors()]
        if F.is_square():
            same("det", F, by="polynomial_determinant")


def test_products(R):
    A, B = random_poly_matrix(R, 3, 4, 70), random_poly_matrix(R, 4, 2, 5)
    A.subdivide(1, None)
    long_column = B * matrix.diagonal([R.gen() ** 900, 1]).dense_matrix()
    for left, right in (
        (A, B),
        (B.T, long_column),
        (A, B.column(0)),
        (A.row(0), B),
        (A, random_matrix(R.base_ring(), 4)),
    ):
        with sage_krylov.accelerate(force=True), answered() as names:
            result = outcome(lambda left=left, right=right: left * right)
        assert result == outcome(lambda left=left, right=right: left * right) and names == {"polynomial_product"}


def test_series(R):
    x, B = R.gen(), random_poly_matrix(R, 2, 3, 9)
    T = 1 + x * random_poly_matrix(R, 3, 3, 2)
    same("inverse_series_trunc", T, 30)
    same("solve_left_series_trunc", T, B[0], 30)
    same("solve_right_series_trunc", T, B.T, 4, by="solve_left_series_trunc")
    for A in shapes(R):
        C = random_poly_matrix(R, 2, A.nrows(), 3) * A
        assert (ours("solve_left_series_trunc", A, C, 8) * A - C).truncate(8) == 0


def test_division(R):
    A, reduced = random_poly_matrix(R, 2, 3, 9), R.gen() ** 3 + random_poly_matrix(R, 3, 3, 2)
    mixed = reduced * matrix(R, [[1, R.gen(), 0], [0, 1, R.gen()], [0, 0, 1]])
    same("right_quo_rem", A, reduced, by="quotient_and_remainder")
    for B in (mixed, mixed[:1].stack(mixed)):
        Q, rest = ours("right_quo_rem", A, B, by="quotient_and_remainder")
        assert Q * B + rest == A and all(f.degree() < mixed.det().degree() for f in (rest * mixed.adjugate()).list())
        # Sage's own method needs a class of fractions that only small odd primes have.
        assert R.characteristic() != 3 or R.base_ring().degree() > 1 or (Q, rest) == A.right_quo_rem(B)
    same("left_quo_rem", A.T, reduced.T, by="quotient_and_remainder")
    for B in (mixed, mixed[:2]):
        same("reduce", A, B, [0, 4, 1], by="quotient_and_remainder")


def test_errors_and_other_rings_stay_with_sage():
    x = GF(7)["x"].gen()
    F, S = matrix([[x, 1], [x**2, x], [1, 1]]), matrix([[x, 1], [x**2, x]])
    calls = [
        lambda: F.minimal_approximant_basis([1]),
        lambda: F.minimal_approximant_basis(3, [1]),
        lambda: F.minimal_approximant_basis("3"),
        lambda: F.minimal_kernel_basis([1, None, 2]),
        lambda: F.minimal_interpolant_basis([[1]]),
        lambda: F.minimal_interpolant_basis([QQ(1) / 7]),
        lambda: F.minimal_relation_basis(S),
        lambda: F.minimal_relation_basis(F),
        lambda: F.popov_form(shifts=[1]),
        lambda: F.det(),
        lambda: F * F,
        lambda: F.inverse_series_trunc(3),
        lambda: S.inverse_series_trunc(3),
        lambda: (S + 1).inverse_series_trunc(0),
        lambda: (S + 1).inverse_series_trunc(1),
        lambda: S.solve_left_series_trunc(vector([x**0, 0]), 3),
        lambda: S[:1, :1].solve_left_series_trunc(vector([x**0]), 1),
        lambda: F.right_quo_rem(S),
        lambda: F[:0].popov_form(),
        lambda: F[:, :0].minimal_kernel_basis(),
        lambda: matrix(Zmod(6)["x"], [[1, 2], [3, 4]]).det(),
        lambda: matrix(QQ["x"], [[1, 2], [3, 4]]).hermite_form(),
    ]
    expected = [outcome(call) for call in calls]
    with sage_krylov.accelerate(force=True):
        assert [outcome(call) for call in calls] == expected


def test_shifts_of_any_size_are_served():
    F = random_poly_matrix(GF(97)["x"], 4, 3, 3)
    huge, small = [10**40, 0, -(10**40), 2], [200, 0, -200, 2]
    assert ours("minimal_kernel_basis", F, huge, normal_form=True) == F.minimal_kernel_basis(small, normal_form=True)
    assert ours("popov_form", F.T, shifts=huge) == F.T.popov_form(shifts=small)


def test_orders_that_cannot_fit_are_refused():
    x = GF(7)["x"].gen()
    T, U = matrix([[1 + x, x], [x, 1]]), matrix([[1, x], [0, 1]])
    with sage_krylov.accelerate():
        for call in (T.minimal_approximant_basis, T.inverse_series_trunc, lambda d: T.solve_left_series_trunc(U, d)):
            for order in (10**12, 10**100):
                with pytest.raises(MemoryError, match=r"needs [\d.e+]+ GB"):
                    call(order)
        assert U.inverse_series_trunc(10**100) * U == 1 == matrix(U.base_ring(), 2).minimal_approximant_basis(10**100)


def test_the_plugin_takes_the_products_that_it_gains_on():
    R = GF(65521)["x"]
    lone = identity_matrix(R, 20) + matrix(R, 20, {(0, 0): monic(R, 1) << 10**5})
    for A, is_taken in (
        (random_poly_matrix(R, 20, 20, 20), True),
        (random_poly_matrix(R, 1, 1, 3), False),
        (lone.dense_matrix(), False),
    ):
        with sage_krylov.accelerate(), answered() as names:
            A * A
        assert bool(names) == is_taken


def test_long_calls_stop_for_an_alarm_and_for_a_lack_of_memory():
    script = """
        import os, resource
        from prompt import *
        from cysignals.alarm import AlarmInterrupt, alarm
        from support import random_poly_matrix
        import sage_krylov

        sage_krylov.accelerate()
        for q in (2, 2**61 - 1, 9):
            A = random_poly_matrix(GF(q, "a")["x"], 16, 16, 300)
            for call in (A.hermite_form, lambda: A[:, :8].minimal_approximant_basis(10**4)):
                try:
                    alarm(0.05)
                    while True:
                        call()
                except AlarmInterrupt:
                    print("stopped")
        if os.path.exists("/proc/self/statm"):
            used = int(open("/proc/self/statm").read().split()[0]) * os.sysconf("SC_PAGESIZE")
            resource.setrlimit(resource.RLIMIT_AS, (used + (100 << 20), -1))
            try:
                (1 + A.shift(1)).inverse_series_trunc(10**4)  # the library has room for this, but NTL does not
                print("no error")
            except MemoryError:
                pass
    """
    assert run_script(script).split() == ["stopped"] * 6


def test_the_example_of_list_decoding(capsys):
    if not hasattr(matrix(GF(2)["x"], 1), "minimal_interpolant_basis"):
        pytest.skip("this Sage has no interpolant bases")
    with answered() as names:
        runpy.run_path(str(Path(__file__).parents[2] / "doc" / "examples" / "list_decoding.py"), run_name="__main__")
    assert capsys.readouterr().out.endswith("found: True\n") and "minimal_interpolant_basis" in names


@pytest.mark.parametrize("q", [2, 3, 2**64 - 59, 2**127 - 1, 9])
def test_minimal_recurrence(q):
    K = GF(q, "a")
    x = K["x"].gen()
    for f in (x**0, x**3, x**2 * (x - 1) ** 4, monic(K["x"], 70)):
        # These first terms satisfy no divisor of f.
        terms = [K(i == f.degree() - 1) for i in range(f.degree())]
        while len(terms) < 2 * f.degree() + 1:
            terms.append(
                -sum(c * t for c, t in zip(f.list()[:-1], terms[len(terms) - f.degree() :], strict=True)) + K(0)
            )
        assert minimal_recurrence(terms) == minimal_recurrence(vector(terms)) == minimal_recurrence(iter(terms), K) == f
    assert minimal_recurrence([0, 0, 0, 1], K).degree() == 4 and minimal_recurrence([], K, "t") == K["t"](1)


def test_minimal_recurrence_reads_its_terms_like_a_vector():
    K = GF(9, "a")
    assert minimal_recurrence([1, QQ(1) / 2, QQ(1) / 4], GF(7)) == GF(7)["x"]([3, 1])
    assert minimal_recurrence([GF(3)(1), K.gen(), K.gen() ** 2]) == K["x"]([-K.gen(), 1])
    for error, message, call in [
        (TypeError, "must be given as ring", lambda: minimal_recurrence([1, 2])),
        (TypeError, "finite field", lambda: minimal_recurrence([Zmod(4)(1)])),
        (TypeError, "ring must be a finite field", lambda: minimal_recurrence([1], 7)),
        (TypeError, "terms must be a list", lambda: minimal_recurrence(5, K)),
        (TypeError, "terms must hold elements", lambda: minimal_recurrence([K(1), GF(5)(1)])),
        (ZeroDivisionError, "1/3", lambda: minimal_recurrence([QQ(1) / 3], K)),
        (ValueError, "endless", lambda: minimal_recurrence(iter(int, 1), K)),
    ]:
        with pytest.raises(error, match=message):
            call()
