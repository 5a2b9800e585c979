from copy import copy

import pytest
from prompt import (
    GF,
    ZZ,
    PolynomialRing,
    Zmod,
    dumps,
    identity_matrix,
    latex,
    loads,
    matrix,
    prod,
    randint,
    random_matrix,
    random_vector,
    set_random_seed,
)
from support import PRIMES, monic, random_invariants, run_script, structured, with_invariants

import sage_krylov


@pytest.mark.parametrize("algorithm", [None, "las_vegas", "deterministic"])
@pytest.mark.parametrize("p", PRIMES)
def test_known_invariants(p, algorithm):
    chain = random_invariants(GF(p), 20)
    A = with_invariants(chain)
    F, P = A.frobenius_form(transformation=True, algorithm=algorithm)
    assert A * P == P * F and P.rank() == 20 and A.similarity_invariants() == chain
    assert A.frobenius_form(format="invariants", algorithm=algorithm) == [f.list() for f in chain]


@pytest.mark.parametrize("algorithm", ["las_vegas", "deterministic"])
@pytest.mark.parametrize("p", [2, 3, 65521])
def test_large_known_invariants(p, algorithm):
    chain = random_invariants(GF(p), 1100)
    A = with_invariants(chain)
    D = A.frobenius_decomposition(algorithm=algorithm)
    assert D.invariants() == chain and D.transformation() * D.form() * D.inverse_transformation() == A


@pytest.mark.parametrize("subdivide", [True, False])
@pytest.mark.parametrize("layout", ["right", "bottom", "left", "top"])
@pytest.mark.parametrize("p", [2, 97, 2**61 - 1])
def test_formats_are_those_of_sage(p, layout, subdivide):
    A = structured(p, 11)
    F, P = A.frobenius_form(transformation=True, format=layout, subdivide=subdivide)
    expected = A.rational_form(layout, subdivide)
    assert (F, F.subdivisions(), F.parent()) == (expected, expected.subdivisions(), expected.parent())
    assert ~P * A * P == F


def test_empty_matrix():
    A = matrix(GF(7), 0)
    D = loads(dumps(A.frobenius_decomposition()))
    assert A.frobenius_form(transformation=True) == (A, A) and A.similarity_transformation(A) == A
    assert (D.invariants(), D.minpoly(), D.charpoly(), D.multiplicative_order()) == ([], 1, 1, 1)
    assert A.fast_power(-5) == D.power(-5) == D.evaluate(D.minpoly()) == A.evaluate_polynomial(3) == A


@pytest.mark.parametrize("p", PRIMES)
def test_decomposition(p):
    chain = random_invariants(GF(p), 12)
    A = with_invariants(chain)
    D = A.frobenius_decomposition()
    k, f, v, V = 3**70, monic(chain[0].parent(), 150), random_vector(GF(p), 12), random_matrix(GF(p), 12, 2)
    power = A**k
    assert (D.minpoly(), D.charpoly()) == (chain[-1], prod(chain))
    assert D.power(k) == A.fast_power(k) == copy(A).fast_power(k) == power
    assert D.apply_power(k, v) == D.apply_power(k, iter(v)) == power * v
    assert D.apply_power(k, V) == D.apply_power(k, V.columns()) == power * V
    assert D.power_polynomial(k) == pow(f.parent().gen(), k, chain[-1])
    assert D.evaluate(f) == A.evaluate_polynomial(f) == copy(A).evaluate_polynomial(f) == f(A)
    B = with_invariants(chain)
    P = A.similarity_transformation(B)
    assert ~P * A * P == B


def test_negative_and_huge_exponents():
    A = random_matrix(GF(97), 12)
    order = A.multiplicative_order()
    k = ZZ(2) ** 1000000 + 7
    assert A.fast_power(k) == A ** (k % order) and A.fast_power(-k) == A ** (-k % order)
    for exponent in (-1, -k):
        with pytest.raises(ZeroDivisionError, match="singular"):
            (A * matrix(GF(97), 12, 12, {(0, 0): 1})).fast_power(exponent)


def test_degrees_far_above_the_size():
    A = random_matrix(GF(97), 6)
    x = GF(97)["x"].gen()
    assert A.evaluate_polynomial(x**300000 + 5 * x**1234 + 1) == A**300000 + 5 * A**1234 + 1
    y = PolynomialRing(ZZ, "y", sparse=True).gen()
    assert A.evaluate_polynomial(y ** (10**18) - 2 * y) == A ** (10**18) - 2 * A


@pytest.mark.parametrize("p", [2, 3, 97])
def test_multiplicative_order(p):
    x = GF(p)["x"].gen()
    for _ in range(10):
        f = (x + 1) ** randint(1, 6)
        A = with_invariants([f, f * (monic(x.parent(), 3) * x + 1)])
        order = A.frobenius_decomposition().multiplicative_order()
        assert A**order == 1 and all(A ** (order // q) != 1 for q in order.prime_divisors())


def test_cache_follows_the_matrix():
    A = identity_matrix(GF(7), 3) * 2
    D = A.frobenius_decomposition()
    assert A.frobenius_decomposition() is D and A.frobenius_decomposition(algorithm="deterministic") is not D
    assert b"sage_krylov." not in dumps(A, compress=False) and loads(dumps(A)).frobenius_decomposition() == D
    A.add_to_entry(0, 1, 1)  # Sage keeps its cache here
    assert A.fast_power(2**70) == A ** (2**70) and len(A.frobenius_decomposition().invariants()) == 2
    A[1, 2] = 1
    assert len(A.frobenius_decomposition().invariants()) == 1 and D.power(1) == 2


@pytest.mark.parametrize("n", [0, 4])
def test_pickles_keep_the_ring(n):
    for K in (ZZ.residue_field(ZZ(2)), ZZ.residue_field(ZZ(7)), GF(2, "a", impl="ntl"), GF(3, impl="givaro"), Zmod(2)):
        D = random_matrix(K, n).frobenius_decomposition()
        restored = loads(dumps(D))
        assert restored == D and restored.transformation().base_ring() is restored.minpoly().base_ring() is K


def test_damaged_pickles_are_refused():
    rebuild, (version, invariants, P) = structured(7, 6).frobenius_decomposition().__reduce__()
    with pytest.raises(ValueError, match="format 99"):
        rebuild(99, invariants, P)
    with pytest.raises(ValueError, match="total degree 6"):
        rebuild(version, invariants[1:], P)


def test_large_decompositions_typeset_briefly():
    D = identity_matrix(GF(7), 500).frobenius_decomposition()
    assert str(latex(D)) == r"P \left(C_{1}^{\oplus 500}\right) P^{-1}" and D._repr_latex_() == f"${latex(D)}$"


def test_transformation_is_the_same_on_every_kernel_and_thread_count():
    script = """
        from prompt import GF, matrix
        import hashlib, sage_krylov
        for p in (3, 65521):
            A = matrix(GF(p), 720, lambda i, j: (i * i + 7 * j + 1) ** 5 % 1009 * (i % 2 == j % 2))
            print(hashlib.sha256(str(A.frobenius_form(transformation=True)[1].list()).encode()).hexdigest())
        print(sage_krylov.info()["kernel"], sage_krylov.get_num_threads())
    """
    results = set()
    for threads, kernel in enumerate(sage_krylov.info()["available_kernels"], 1):
        *hashes, setting = run_script(script, SAGE_KRYLOV_KERNEL=kernel, OMP_NUM_THREADS=str(threads)).splitlines()
        assert setting == f"{kernel} {threads}"
        results.add(tuple(hashes))
    assert len(results) == 1


def test_random_state_is_left_alone():
    A = random_matrix(GF(1009), 250)
    set_random_seed(1)
    expected = ZZ.random_element(10**30)
    set_random_seed(1)
    A.frobenius_form(transformation=True)
    assert ZZ.random_element(10**30) == expected
