"""The jobs whose checkpoints are stored in the folders checkpoints-FORMAT. Running this file writes such a folder."""

from pathlib import Path

from prompt import GF, ZZ, matrix

import sage_krylov
from sage_krylov._long_runs import files
from sage_krylov._long_runs.folder import Folder


def number(i, j):
    return pow(7, 1000 * i + j * j, 10007) - 5000


def sparse(p, n, weight, row=lambda i: i):
    entries = {(i, number(row(i), j) % n): number(j, row(i)) for i in range(n) for j in range(weight)}
    return sage_krylov.SparseMatrix(entries, GF(p), shape=(n, n), algorithm="wiedemann")


def solution():
    return sparse(2**255 - 19, 330, 250).solve_right(matrix(GF(2**255 - 19), 330, 2, number))


def integer_polynomial():
    return matrix(ZZ, 150, 150, number).similarity_invariants()


def rank_without_proof():
    return sparse(2**255 - 19, 120, 60, lambda i: i % 40).rank(proof=False)


def minimal_polynomial():
    entries = {(i, i ^ 1 << j): 1 for i in range(2048) for j in range(11)}
    return sage_krylov.SparseMatrix(entries, GF(65521), shape=(2048, 2048), algorithm="wiedemann").minpoly()


JOBS = [solution, integer_polynomial, rank_without_proof, minimal_polynomial]

if __name__ == "__main__":
    target = Path(__file__).with_name(f"checkpoints-{files.FORMAT}")
    target.mkdir()

    def keep_all(folder):
        """A result would otherwise replace the states that have led to it."""
        while folder.updates:
            name, head, _, log, _ = folder.updates.pop()
            files.write(folder.path, name, head, files.LogEnd(), [log], False)

    Folder._take_updates = keep_all
    Folder.close = lambda folder, is_interrupted: keep_all(folder)
    for job in JOBS:
        with sage_krylov.long_run(checkpoint=target / job.__name__, every=float("inf")):
            job()
