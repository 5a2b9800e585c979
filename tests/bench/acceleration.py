"""Checks the two promises of accelerate() on many classes, fields, shapes and kinds of matrices.

A call takes at most 1.5 times as long as Sage's, plus 50 microseconds. Where forcing is 3 times as fast as Sage, it
takes at most twice as long as forcing. The fields and the sizes differ from those that the thresholds were measured on.
Run by itself, this file prints each case that breaks a promise. Words on the command line keep only the cases whose
description contains them all.
"""

import sys

import jobs  # isort: skip (it configures BLAS)
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from prompt import GF, ZZ, MatrixSpace, set_random_seed

SIZES = (2, 5, 10, 25, 60, 150, 400, 1000)
FIELDS = {"2": 2, "7": 7, "97": 97, "10007": 10007, "8388593": 8388593, "2^31 - 1": 2**31 - 1, "2^127 - 1": 2**127 - 1}
FIELDS |= {"2^4": 16, "2^8": 2**8, "2^13": 2**13, "5^2": 25, "17^3": 17**3, "2^32": 2**32, "3^20": 3**20}
SPARSE_FIELDS = ("2", "97", "2^31 - 1", "5^2")
LONGEST = 0.02  # a job is not tried at larger sizes once Sage has taken this many seconds
LIMIT = 2


class Permutations(jobs.Samples):
    """Here each square matrix is a permutation with short cycles, on which much of Sage's work ends early."""

    def _invertible(self, n):
        return self.with_entries(n, {(i, min(i ^ 1, n - 1)): 1 for i in range(n)})

    def _split(self, n):
        return self.with_entries(n, {(i, i): 1 for i in range(n)})


def seconds(call, A, setting):
    """Some of Sage's own methods practically never end over some fields. They count as taking the whole limit."""
    try:
        alarm(LIMIT)
        return jobs.seconds(call, A, **setting)
    except AlarmInterrupt:
        return LIMIT
    finally:
        cancel_alarm()


def excesses(call, A):
    """The two ratios that the promises bound by 1.5 and by 2, and Sage's time. The second is 0 if it has no bound."""
    times = [float("inf")] * 3
    for _ in range(3):
        turn = (seconds(call, A, setting) for setting in ({"force": True}, {"on": True}, {"on": False}))
        forced, ours, sages = times = [*map(min, times, turn)]
        ratios = (ours - 50e-6) / sages, ours / forced if 3 * forced < sages else 0
        if ratios[0] < 1.4 and ratios[1] < 1.9:
            break
    return *ratios, sages


def samples():
    for field, q in FIELDS.items():
        K = GF(q) if ZZ(q).is_prime() else GF(q, "a")
        for sparse in (False, True)[: 1 + (field in SPARSE_FIELDS)]:
            cls, name = MatrixSpace(K, 9, sparse=sparse).Element, "sparse" if sparse else "dense"
            yield f"{name} {'band' if sparse else 'random'}; q = {field}", jobs.Samples(cls, q)
            yield f"{name} permutation; q = {field}", Permutations(cls, q)


def sweep(words=()):
    """Yield the job, the description of the case and its two ratios."""
    for kind, S in samples():
        set_random_seed(0)
        for name, (levels, job) in jobs.jobs_of(S).items():
            is_dimension = name not in jobs.BY_PRODUCTS
            for level in (1,) if levels == 1 else (2, 6) if levels == 3 else (3, 20, None if is_dimension else 200):
                for n in SIZES:
                    case = f"{name}; {kind}; n = {n}; level {level or n};"
                    if is_dimension and level not in (1, None) and (n < level or isinstance(S, Permutations)):
                        continue
                    if all(word in case for word in words):
                        slowdown, shortfall, sages = excesses(*job(S, n, level or n))
                        yield name, case, slowdown, shortfall
                        if sages > LONGEST:
                            break


def accelerated():
    yield "Job", "Cases", "Promises broken", "Worst ratio to Sage", "Worst ratio to forcing"
    results = {}
    for name, _, *ratios in sweep():
        results.setdefault(name, []).append(ratios)
    for name, cases in results.items():
        yield name, len(cases), sum(a > 1.5 or b > 2 for a, b in cases), *map(float, map(max, zip(*cases, strict=True)))


if __name__ == "__main__":
    broken = total = 0
    for _, case, slowdown, shortfall in sweep(sys.argv[1:]):
        total += 1
        if slowdown > 1.5 or shortfall > 2:
            broken += 1
            print(f"{case:90} to Sage {slowdown:6.2f}   to forcing {shortfall:6.2f}", flush=True)
    print(f"{broken} of {total} cases break a promise")
