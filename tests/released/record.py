"""Writes down the Python interface of the installed plugin, and pickles of its objects.

``record.py COMMIT`` is run once for each release, with that commit installed.
It needs the oldest supported Sage, whose pickles all others read.
"""

import inspect
import json
import sys
from pathlib import Path

import sage_krylov  # isort: skip (it starts Sage)
from sage.all import GF, Zmod, block_diagonal_matrix, dumps, matrix


def signatures():
    """The parameters of each public function, under the module or class in which it is defined."""
    owners = [value for value in vars(sage_krylov).values() if inspect.ismodule(value)]
    owners = [owner for owner in owners if owner.__name__.startswith("sage_krylov.") and "._" not in owner.__name__]
    functions = {}
    for owner in (*owners, sage_krylov.FrobeniusDecomposition):
        prefix = owner.__name__.removeprefix("sage_krylov.")
        for name, value in vars(owner).items():
            if name in sage_krylov.__all__ + sage_krylov.polymat.__all__ and inspect.isfunction(value):
                if value.__module__ == owner.__name__:
                    functions[f"{prefix}.{name}"] = value
            elif inspect.isclass(owner) and not name.startswith("_"):
                functions[f"{prefix}.{name}"] = value
    return {
        name: [[p.name, p.kind.name, repr(p.default)] for p in inspect.signature(function).parameters.values()]
        for name, function in functions.items()
    }


def entries(M):
    """Plain data, which does not rest on Sage's own pickles of matrices."""
    return [list(map(int, c.polynomial().list())) if M.base_ring().degree() > 1 else int(c) for c in M.list()]


def stored_objects():
    """For each ring and size: the ring, the entries of a matrix, its decomposition, and the entries of P.

    They are followed by a slice of the basis of the centraliser, and the entries of its matrices.
    """
    primes = (GF(2), Zmod(2), Zmod(7), GF(65521), GF(2**61 - 1), GF(2**127 - 1))
    for ring in (*primes, GF(9, "a"), GF(2**20, "b")):
        block = matrix(ring, [[1, 2, 3], [4, 5, 6], [7, 8, 10]]) + (0 if ring in primes else ring.gen())
        for A in (matrix(ring, 0), block_diagonal_matrix(block, block, block[:1, :1], subdivide=False)):
            D, part = A.frobenius_decomposition(), A.centralizer_basis()[1::2]
            yield ring, entries(A), D, entries(D.transformation()), part, list(map(entries, part))


if __name__ == "__main__":
    stem = str(Path(__file__).with_name(sys.argv[1]))
    interface = {"names": sage_krylov.__all__, "methods": [method.__name__ for method in sage_krylov.METHODS]}
    interface |= {"info": sorted(sage_krylov.info())} | signatures()
    lines = ",\n".join(f" {json.dumps(name)}: {json.dumps(value)}" for name, value in interface.items())
    Path(f"{stem}.json").write_text(f"{{\n{lines}\n}}\n")
    Path(f"{stem}.sobj").write_bytes(dumps(list(stored_objects())))
