"""Matrices that are far from generic."""

from measure import is_invertible, multiply
from prompt import GF, matrix, prod, randint, random_matrix
from support import monic

from sage_krylov._conversion import companion_blocks, fields, matrices


def padded(chain, n):
    return [*chain[:-1], chain[-1] * monic(chain[-1].parent(), n - sum(f.degree() for f in chain))]


def rising(factors, n):
    chain = [factors[0]]
    for factor in factors[1:]:
        if sum(f.degree() for f in chain) + chain[-1].degree() + factor.degree() > n:
            break
        chain.append(chain[-1] * factor)
    return padded(chain, n)


def dense_with(chain):
    field = fields.finite_field(chain[0].base_ring())
    rows = [matrices.read_rows(field, f.list(), 1, f.degree() + 1) for f in chain]
    F = companion_blocks.companion_blocks(field, rows, "right", False)
    while not is_invertible(P := random_matrix(field.ring, F.nrows())):
        pass
    return multiply(P, F, P.fast_power(-1))


def structures(p, n):
    """Yields a name, a matrix, and its invariant factors if they are known."""
    K = GF(p)
    R = K["x"]
    x = R.gen()
    roots = [x - K.random_element() for _ in range(n)]
    chains = {
        "scalar": [x - 2] * n,
        "involution": [x**2 - 1] * (n // 2),
        "two equal blocks": [monic(R, n // 2)] * 2,
        "equal cubic blocks": padded([monic(R, 3)] * (n // 3), n),
        "nilpotent, all block sizes": rising([x] * n, n),
        "split, all block sizes": rising(roots, n),
        "doubling block sizes": rising([prod(roots[: 2**i]) for i in range(n.bit_length())], n),
        "one long, many short": padded([x - 1] * (n // 2), n),
    }
    for name, chain in chains.items():
        yield name, dense_with(chain), chain
    patterns = {
        "a map of the basis": {(randint(0, n - 1), j): 1 for j in range(n)},
        "diagonal": {(i, i): i for i in range(n)},
        "Jordan blocks": {(i, j): 1 for i in range(n) for j in (i, i + 1) if j == i or j % 23 and j < n},
    }
    for name, entries in patterns.items():
        yield name, matrix(K, n, n, entries).dense_matrix(), None
