"""Matrices over Zmod(n), against Sage's own arithmetic."""

from copy import copy

import pytest
from prompt import (
    QQ,
    ZZ,
    MatrixSpace,
    PolynomialRing,
    Zmod,
    identity_matrix,
    matrix,
    polygen,
    randint,
    random_matrix,
    random_vector,
)
from support import answered, monic, outcome

import sage_krylov
from sage_krylov._conversion import fields

P, Q = 2**89 - 1, 2**107 - 1
# Each modulus has a divisor beside it.
MODULI = {
    4: 2,
    26: 13,
    256: 2,
    3**5: 3,
    65534: 7,
    20092010: 859,
    10**9: 5,
    2**32: 2,
    2**32 - 2: 2,
    1009**2 * 1013: 1009,
}
MODULI |= {10**19: 10, 2**64: 2, 3**50: 3, 6**40: 2, P * Q: P, P**2 * Q: P, 2**200: 4}


def samples(modulus, n):
    """A random matrix, a unit, and some that are scalar or nilpotent modulo a divisor."""
    R, divisor = Zmod(modulus), MODULI[modulus]
    X = random_matrix(R, n)
    lower = matrix(R, n, n, lambda i, j: 1 if i == j else X[i, j] * (j < i))
    shift = matrix(R, n, n, lambda i, j: j == i + 1 and i != n // 2)
    return X, lower * lower.T, 1 + divisor * X, shift + divisor * X


@pytest.mark.parametrize("modulus", MODULI)
@pytest.mark.parametrize("n", [1, 6, 33])
def test_against_sage(modulus, n):
    R = Zmod(modulus)
    for A in samples(modulus, n):
        k, v, f = randint(2**69, 2**70), random_vector(R, n), monic(R["x"], 3 * n + 70)
        charpoly = A.lift().charpoly(algorithm="flint").change_ring(R)
        with sage_krylov.accelerate(force=True), answered() as names:
            assert copy(A).charpoly() == charpoly and copy(A).det() == (-1) ** n * charpoly[0]
            # The product is checked here, and then serves the other oracles.
            assert A * A.T == (A.lift() * A.lift().T).change_ring(R)
            power, value = A.parent().one(), A.parent().zero()
            for bit in ZZ(k).bits()[::-1]:
                power = power * power * A if bit else power * power
            for c in f.list()[::-1]:
                value = value * A + c
        assert names >= {"charpoly", "determinant", "product"}
        assert A.fast_power(k) == power and A.fast_power(k).parent() is A.parent() and A.evaluate_polynomial(f) == value
        assert A.apply_power(k, v) == power * v and A.apply_power(3, v, side="left") == v * A * A * A
        for algorithm in (None, "naive", "keller_gehrig"):
            assert A.krylov_iterates(v, 40, algorithm=algorithm).column(39) == A.fast_power(39) * v
        if (common := charpoly[0].lift().gcd(modulus)) == 1:
            assert A.apply_power(-k, power * v) == A.fast_power(-1) * (A * v) == A.apply_power(-2, A * (A * v)) == v
        else:
            with pytest.raises(ZeroDivisionError, match=f"common factor {common}$"):
                A.fast_power(-k)


def test_other_kinds_of_polynomials():
    for modulus in (26, 2**64, P * Q):
        A, t, y = samples(modulus, 5)[1], polygen(ZZ), PolynomialRing(ZZ, "y", sparse=True).gen()
        assert A.evaluate_polynomial(y ** (10**30) + 5 * y) == A ** (10**30) + 5 * A
        assert A.evaluate_polynomial(t**20000 + 1) == A**20000 + 1
        assert A.evaluate_polynomial((t + 3) / t**2) * A**2 == A + 3 == 3 * A.evaluate_polynomial(t / QQ(3) + 1)
        with pytest.raises(ZeroDivisionError, match="singular matrix at A"):
            (0 * A).evaluate_polynomial(1 / t)
    with pytest.raises(ZeroDivisionError, match="no value modulo 26"):
        identity_matrix(Zmod(26), 2).apply_power(2, [QQ(1) / 2, 0])


@pytest.mark.parametrize("modulus", [4, 12, 16, 27, 50])
def test_periods_by_counting(modulus):
    for n in (0, 1, 2, 2, 2, 2, 2, 2, 3, 3):
        A = random_matrix(Zmod(modulus), n) * (randint(1, 2) if n < 3 else 10)
        seen, X = {}, A**0
        while (key := tuple(X.list())) not in seen:
            seen[key], X = len(seen), X * A
        assert A.eventual_period() == (seen[key], len(seen) - seen[key])


def test_known_periods():
    fibonacci = [[0, 1], [1, 1]]
    assert matrix(Zmod(10**9), fibonacci).eventual_period() == (0, 15 * 10**8)
    assert matrix(Zmod(2**64), fibonacci, sparse=True).eventual_period() == (0, 3 * 2**63)
    assert matrix(Zmod(2**100 * 9), [[6, 0], [0, -1]]).eventual_period() == (100, 2)


def test_a_large_prime_modulus_is_not_proved(monkeypatch):
    monkeypatch.setattr(fields, "_is_prime", None)
    for p in (2**607 - 1, 2**2203 - 1):
        A = matrix(Zmod(p), [[1, 2], [3, 4]])
        assert A.fast_power(-(3**40)) * A.fast_power(3**40) == 1 and A.krylov_iterates([1, 0], 3)[0, 2] == 7
        assert A.evaluate_polynomial(1 / polygen(ZZ)) * A == 1


def test_methods_that_need_a_field_say_so():
    A = matrix(Zmod(26), [[1, 2], [3, 4]])
    for call in (A.frobenius_form, A.jordan_chevalley, lambda: A.maximal_krylov_basis([1, 0]), A.centralizer_basis):
        with pytest.raises(TypeError, match="26 is not prime. This method needs a field"):
            call()
    with pytest.raises(TypeError, match="26 is not prime"):
        A.projective_order()
    with pytest.raises(ValueError, match="needs a field"):
        A.krylov_iterates([1, 0], 3, algorithm="polynomial")
    with pytest.raises(TypeError, match="not over Ring of integers modulo 52"):
        A.apply_power(3, random_vector(Zmod(52), 2))
    with pytest.raises(TypeError, match="base ring"):
        matrix(Zmod(1), 2).fast_power(3)


@pytest.mark.parametrize("modulus", [26, 20092010, 10**9, 2**64])
@pytest.mark.parametrize("sparse", [False, True])
def test_acceleration_keeps_sages_results(modulus, sparse):
    R = Zmod(modulus)
    f, v = monic(R["x"], 9), random_vector(R, 5)
    jobs = [lambda A: A * A, lambda A: A * v, lambda A: v * A, lambda A: A**77, lambda A: A**-3, f, lambda A: ~A]
    jobs += [lambda A: A.det(), lambda A: A.charpoly("t"), lambda A: A.rank(), lambda A: A.minpoly()]
    with answered() as names:
        for A in map(MatrixSpace(R, 5, sparse=sparse), samples(modulus, 5)):
            for job in jobs:
                expected = outcome(lambda: job(copy(A)))  # noqa: B023
                with sage_krylov.accelerate(force=True):
                    assert outcome(lambda: job(copy(A))) == expected  # noqa: B023
    prefix, more = ("sparse_", set()) if sparse else ("", {"product", "inverse", "determinant"})
    assert names - {"sparse_determinant"} == {"power", "_evaluate_polynomial", prefix + "charpoly"} | more
    assert ("sparse_determinant" in names) == (sparse and modulus > 26)


def test_acceleration_takes_large_matrices_by_itself():
    A = samples(2**64, 60)[1]
    with sage_krylov.accelerate(), answered() as names:
        assert A**5 * ~A == A**4 and A.det() == 1 == copy(A).charpoly()[0]
    assert names == {"power", "product", "inverse", "determinant", "charpoly"}
