"""Multiplicative orders. Several of these would never end if all of p^d - 1 were factored."""

import sys
from types import SimpleNamespace

import pytest
from prompt import GF, ZZ, Factorization, block_diagonal_matrix, companion_matrix, matrix, polygen
from support import monic, structured

from sage_krylov._algebra import integers, known_primes


def order(A):
    return A.frobenius_decomposition().multiplicative_order()


def assert_is_order(A, k):
    assert A.fast_power(k) == 1 and all(A.fast_power(k // q) != 1 for q in k.prime_divisors())


def with_order(p, degree, k):
    """A matrix of that size and order, as a power of the companion matrix of an irreducible polynomial."""
    while True:
        if (f := monic(GF(p)["x"], degree)).is_irreducible():
            A = companion_matrix(f).fast_power((ZZ(p) ** degree - 1) // k)
            if all(A.fast_power(k // q) != 1 for q in ZZ(k).prime_divisors()):
                return A


@pytest.mark.parametrize(("p", "n"), [(2, 12), (3, 10), (7, 8), (65521, 5), (2**61 - 1, 3), (4, 6), (27, 4)])
@pytest.mark.parametrize("every_splitting", [False, True])
def test_orders_are_least(p, n, every_splitting, monkeypatch):
    if every_splitting:
        monkeypatch.setattr(integers, "_SMALL_PRIMES", 2)
        monkeypatch.setattr(integers, "_TRIAL_BOUND", 50)
        monkeypatch.setattr(integers, "SPLITTINGS", [way._replace(least_bits=0) for way in integers.SPLITTINGS])
    for shift in range(25):
        A = (structured(p, n) + shift) ** (1 + shift % 6)
        if A.rank() == n:
            assert_is_order(A, order(A))


@pytest.mark.parametrize(("p", "n"), [(65521, 47), (2**62 - 57, 23), (2**255 - 19, 11), (3, 509)])
def test_a_cycle(p, n):
    assert order(matrix(GF(p), n, n, {(i, (i + 1) % n): 1 for i in range(n)})) == n


def test_parts_that_the_order_does_not_involve_are_skipped():
    """The order has a large prime from p + 1, and 23 to force the degree 22, whose own parts cannot be factored."""
    p = next(
        p for p in range(2**100, 2**101) if ZZ(p).is_prime() and GF(23)(p) and GF(23)(p).multiplicative_order() == 22
    )
    k = 23 * ZZ(p + 1).prime_divisors()[-1]
    assert k > 2**30 and order(with_order(p, 22, k)) == k


def test_a_part_is_factored_only_until_its_rest_is_not_involved():
    degree = 17
    q = next(q for q in range(10**9, 10**10) if q % degree == 1 and ZZ(q).is_prime())
    root = int(GF(q).multiplicative_generator() ** ((q - 1) // degree))
    p = next(p for p in range(root + q * 2**4, q * 2**20, q) if ZZ(p).is_prime())
    assert order(with_order(p, degree, q)) == q


def test_repeated_factors():
    x = polygen(GF(3))
    A = block_diagonal_matrix([companion_matrix((x - 1) ** 10), companion_matrix((x**2 + 1) ** 2)])
    assert order(A) == 27 * 4 and order(matrix(GF(3), 0)) == 1


def test_the_settings_of_pari_are_left_alone():
    before = integers.pari.default("factor_proven")
    assert sorted(integers._by_pari(integers._SLOW_METHODS, ZZ(2) ** 67 - 1)) == [193707721, 761838257287]
    assert integers.pari.default("factor_proven") == before == 1


def test_a_known_multiple_needs_no_factoring():
    """The two primes are far too large for their product to be factored, and the order involves one of them."""
    first, second = ZZ(2**250).next_prime(), ZZ(3**160).next_prime()
    p = next(p for p in range(2 * first * second + 1, 2**600, 2 * first * second) if ZZ(p).is_pseudoprime())
    D = matrix(GF(p, proof=False), [[pow(3, (p - 1) // first, p)]]).frobenius_decomposition()
    assert (
        D.multiplicative_order(multiple=Factorization([(first, 1), (second, 1), ((p - 1) // first // second, 1)]))
        == first
    )
    assert D.multiplicative_order(multiple=-12 * first**2) == first


def test_a_multiple_is_checked():
    D = matrix(GF(97), [[0, 1], [1, 1]]).frobenius_decomposition()
    assert (
        D.multiplicative_order(multiple=Factorization([(14, 2), (6, 1)])) == D.multiplicative_order(multiple=196) == 196
    )
    for error, message, multiple in [
        (ValueError, "98 is not a multiple", 98),
        (ValueError, "not be 0", 0),
        (TypeError, "multiple must be an integer", 1.5),
        (TypeError, "each factor of multiple", polygen(ZZ).factor()),
    ]:
        with pytest.raises(error, match=message):
            D.multiplicative_order(multiple=multiple)


def test_mersenne_numbers_are_decided():
    exponents = [e for e in range(65, 1300) if ZZ(e).is_prime() and integers.is_prime(ZZ(2) ** e - 1)]
    assert exponents == [89, 107, 127, 521, 607, 1279]


@pytest.mark.parametrize(("q", "n"), [(2, 9), (3, 6), (4, 5), (7, 3)])
def test_eventual_periods(q, n):
    for shift in range(40):
        A = structured(q, n) + shift % 2
        seen, power = {}, A**0
        while (key := tuple(power.list())) not in seen:
            seen[key], power = len(seen), power * A
        assert A.eventual_period() == (seen[key], len(seen) - seen[key])
    assert matrix(GF(q), 0).eventual_period() == (0, 1) and matrix(GF(q), n).eventual_period() == (1, 1)


def test_the_factors_of_the_fermat_numbers_are_prime():
    primes = known_primes.of_fermat_numbers()
    assert ZZ.prod(primes) * (2**32 - 1) == 2**4096 - 1 and all(q.is_prime() for q in primes)


def forbid_factoring(monkeypatch, ways):
    def stall(piece):
        pytest.fail(f"an integer of {piece.nbits()} bits is being factored")

    monkeypatch.setattr(integers, "SPLITTINGS", [*ways, integers.Splitting(128, stall, float), integers.SPLITTINGS[-1]])


def test_the_period_of_1024_bits_of_state_needs_only_the_fermat_numbers(monkeypatch):
    forbid_factoring(monkeypatch, integers.SPLITTINGS[:1])
    x = polygen(GF(2))
    D = companion_matrix(x**1024 + x**19 + x**6 + x + 1).frobenius_decomposition()
    k = D.multiplicative_order()
    assert k == D.multiplicative_order(multiple=2**1024 - 1) and D.power_polynomial(k) == 1
    primes = [q for q in (3, 5, 17, 257, 65537, *known_primes.of_fermat_numbers()) if k % q == 0]
    assert ZZ.prod(primes) == k and all(D.power_polynomial(k // q) != 1 for q in primes)


@pytest.mark.parametrize("table", ["installed", "stand-in"])
def test_the_cunningham_tables_are_used(table, monkeypatch):
    """2^257 - 1 is the product of three primes."""
    primes = [ZZ(535006138814359), ZZ(1155685395246619182673033)]
    if table == "stand-in":
        module = SimpleNamespace(cunningham_prime_factors=SimpleNamespace(f=lambda: primes))
        monkeypatch.setitem(sys.modules, "sage.databases.cunningham_tables", module)
    known_primes.of_cunningham_tables.cache_clear()
    try:
        if not known_primes.of_cunningham_tables():
            pytest.skip("this Sage does not have the tables")
        forbid_factoring(monkeypatch, integers.SPLITTINGS[:2])
        x = polygen(GF(2))
        assert order(companion_matrix(x**257 + x**12 + 1) ** primes[0]) == (2**257 - 1) // primes[0]
    finally:
        known_primes.of_cunningham_tables.cache_clear()
