"""The parts of the benchmark that look for cases in which a default is needlessly slow."""

from copy import copy
from functools import partial

from measure import NAMES, N, best, best_in_turns, random_block, random_square

import sage_krylov

KRYLOV = ["naive", "keller_gehrig", "polynomial", "hybrid", "compressed"]
FROBENIUS = ["las_vegas", "deterministic"]
# The sizes for each prime. They end where a call takes about a second.
SIZES = {
    2: (20, 100, 400, 1000, 2000),
    3: (20, 100, 400, 1000, 2000),
    97: (20, 100, 400, 1000, 2000),
    65521: (20, 100, 400, 1000, 2000),
    2**31 - 1: (20, 100, 400, 1000),
    2**61 - 1: (20, 100, 400),
    2**127 - 1: (20, 100, 400),
}
# An algorithm that is this many times slower than the best one is not tried at the larger sizes.
HOPELESS = 4


def forms(matrices, algorithm):
    return [A.frobenius_form(transformation=True, algorithm=algorithm) for A in matrices]


def calls(A):
    """Yields each job with the number of its vectors, its algorithms, and a function that runs it."""
    p, n = A.base_ring().order(), A.nrows()
    # Over a tiny field the number of rounds is a matter of luck, so several matrices are timed together.
    matrices = [A, *(random_square(p, n) for _ in range(15 if p <= 3 and n < N else 0))]
    yield "frobenius_form", "", FROBENIUS, partial(forms, matrices)
    for name, m in {"1": 1, "16": 16, "n": n}.items():
        U = random_block(p, n, m)
        yield "maximal_krylov_basis", name, KRYLOV, partial(A.maximal_krylov_basis, U)
        yield "maximal_krylov_indices", name, KRYLOV, partial(A.maximal_krylov_indices, U)
        yield "krylov_iterates, n in all", name, KRYLOV, partial(A.krylov_iterates, U, [n // m] * m)
        yield "krylov_iterates, 4n in all", name, KRYLOV, partial(A.krylov_iterates, U, [4 * n // m] * m)


def seconds(call, algorithm):
    return best(lambda: call(algorithm=algorithm), runs=20, patience=0.05)[0]


def compared(call, algorithms):
    """The time of the default and of each algorithm. If the default seems to lose, it takes turns with the winner."""
    times = {algorithm: seconds(call, algorithm) for algorithm in (None, *algorithms)}
    winner = min(algorithms, key=times.get)
    if times[None] > 1.15 * times[winner]:
        times |= best_in_turns({name: partial(seconds, call, name) for name in (None, winner)}, 5)
    return times.pop(None), times


def sweep():
    for p, sizes in SIZES.items():
        hopeless = set()
        for n in sizes:
            for job, m, algorithms, call in calls(random_square(p, n)):
                default, times = compared(call, [name for name in algorithms if (job, m, name) not in hopeless])
                winner = min(times, key=times.get)
                # Compression has fixed costs, so it is slow only for small matrices.
                hopeless |= {(job, m, name) for name in times if times[name] > HOPELESS * times[winner]}
                hopeless.discard((job, m, "compressed"))
                vectors = f", m = {m}" if m else ""
                yield (
                    job,
                    default / times[winner],
                    f"p = {NAMES.get(p, p) if p < 2**64 else '2^127 - 1'}, n = {n}{vectors}, {winner}",
                )


def defaults():
    yield "Method", "Cases", "Worst ratio", "Worst case and its fastest algorithm"
    results = {}
    for job, ratio, case in sweep():
        results.setdefault(job, []).append((ratio, case))
    for job, cases in results.items():
        ratio, case = max(cases)
        yield job, len(cases), f"{ratio:.2f}", case


def other_jobs():
    primes = 2, 3, 97, 65521, 8388593
    columns = []
    for p in primes:
        A, v, V = random_square(p, N), random_block(p, N, 1), random_block(p, N, 64)
        D, k = copy(A).frobenius_decomposition(), 2**256 - 189
        jobs = {
            "frobenius_form": partial(A.frobenius_form, transformation=True),
            "similarity_invariants": A.similarity_invariants,
            "vector_minpoly": partial(A.vector_minpoly, v.column(0)),
            "krylov_fraction, one vector": partial(A.krylov_fraction, v),
            "krylov_fraction, 64 vectors": partial(A.krylov_fraction, V),
            "kalman_decomposition, one input": partial(sage_krylov.kalman_decomposition, A, v),
            "fast_power": partial(A.fast_power, k),
            "apply_power, one vector": partial(D.apply_power, k, v.column(0)),
            "apply_power, 64 vectors": partial(D.apply_power, k, V),
        }
        times = best_in_turns({job: lambda call=call: best(call, patience=0.3)[0] for job, call in jobs.items()}, 3)
        unit = times.pop("frobenius_form")
        columns.append([time / unit for time in times.values()])
    yield "Job", *(f"p = {p}" for p in primes)
    yield from zip(times, *columns, strict=True)
