"""Measures everything that the manual quotes. ``run.py [PART ..]`` runs only some parts, or the longer sweeps.

The manual's tables go to the folder of doc/figures that is named after the kernel in use, and the sweeps to
build/figures.
"""

import csv
import math
import os
import platform
import runpy
import subprocess
import sys
import time
from copy import copy
from functools import partial
from pathlib import Path

import measure  # isort: skip (it configures BLAS)
import acceleration
import defaults
import extensions
import flint
import jobs
import long_runs
import numpy
import polynomials
import products
import rings
from cysignals.alarm import AlarmInterrupt, alarm
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator
from measure import (
    NAMES,
    N,
    P,
    best,
    frobenius_time,
    krylov_time,
    number,
    peak_memory,
    peer,
    power_time,
    product_time,
)
from prompt import GF, identity_matrix, matrix, random_matrix, set_random_seed
from structures import dense_with, structures
from support import monic

import canonical
import sage_krylov
import sparse
from sage_krylov import polymat

FIGURES = measure.ROOT / "doc" / "figures" / sage_krylov.info()["kernel"]
SWEEP_FIGURES = measure.ROOT / "build" / "figures"
EXPONENT = 2**256 - 189
# Sage's own methods get this many seconds in the table of the main jobs, and measure.LIMIT elsewhere.
LONG_LIMIT = 60


def machine():
    about = sage_krylov.info()
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    fields = {key.strip(): value.strip() for key, _, value in (line.partition(":") for line in lines)}
    fflas = subprocess.check_output(["pkg-config", "--modversion", "fflas-ffpack"], text=True).strip()
    yield "Processor", "Kernel", "Sage", "FLINT, NTL under the plugin", "Peers"
    yield (
        f"{fields.get('model name', platform.machine())}, model {fields.get('model')}, {os.cpu_count()} cores",
        about["kernel"],
        about["sage"],
        f"{about['flint']}, {about['ntl']}",
        f"FFLAS-FFPACK {fflas}, FLINT {flint.__FLINT_VERSION__}",
    )


# For each main job: a function that times the plugin on a matrix, and Sage's nearest method with its description.
JOBS = {
    "Frobenius form with its transformation": (
        frobenius_time,
        "rational_form (no transformation)",
        lambda A: A.rational_form(),
    ),
    "Invariant factors": (
        lambda A: best(A.similarity_invariants)[0],
        "charpoly (only their product)",
        lambda A: A.charpoly(),
    ),
    "Maximal Krylov basis of one vector": (
        lambda A: krylov_time(A, A[:, :1]),
        "krylov_basis",
        lambda A: A[:1].krylov_basis(A),
    ),
    "A^k for a k of 256 bits": (lambda A: power_time(A, EXPONENT), "A^k", lambda A: A**EXPONENT),
}


def sages_time(A, name, method, limit=measure.LIMIT):
    """An older Sage has no krylov_basis."""
    return peer(method, A, limit) if name != "krylov_basis" or hasattr(A, name) else None


def with_unit(seconds):
    return "n/a" if seconds is None else f"more than {LONG_LIMIT} s" if math.isinf(seconds) else f"{number(seconds)} s"


def headline():
    yield "Job", "sage_krylov", "Sage's method", "Sage"
    A = random_matrix(GF(P), N)
    seconds = measure.best_in_turns({job: partial(ours, A) for job, (ours, _, _) in JOBS.items()}, 4)
    for job, (_, name, method) in JOBS.items():
        yield job, with_unit(seconds[job]), name, with_unit(sages_time(A, name, method, LONG_LIMIT))


def other_fields():
    yield "q", "n", *JOBS
    for q, n in {2: N, 97: N, 2**31 - 1: N, 2**61 - 1: 1000, 2**8: N, 9: N, 3**20: 300}.items():
        A = measure.random_square(q, n)
        cells = (f"{number(ours(A))} / {number(sages_time(A, *sages))}" for ours, *sages in JOBS.values())
        yield NAMES[q], n, *cells


def arithmetic():
    """Each cell has the milliseconds with acceleration, and how many times as long Sage takes."""
    columns, n = {}, 150
    for q in (P, 2**31 - 1, 2**61 - 1, 2**16, 3**20):
        A, W = measure.random_square(q, n), measure.random_block(q, n // 2, 2 * n)
        v, b, T = A.row(0), W.column(0), W.T
        calls = {
            "A*B, 150 x 150": (A, lambda M, A=A: M * A),
            "A*B, 300 x 75 by 75 x 300": (T, lambda M, W=W: M * W),
            "v*A": (A, lambda M, v=v: v * M),
            "~A": (A, lambda M: ~M),
            "det": (A, lambda M: M.det()),
            "LU": (A, lambda M: M.LU()),
            "rank, 300 x 75": (T, lambda M: M.rank()),
            "solve_right, 75 x 300": (W, lambda M, b=b: M.solve_right(b)),
            "right_kernel_matrix, 75 x 300": (W, lambda M: M.right_kernel_matrix()),
        }
        columns[q] = []
        for M, call in calls.values():
            ours = min(jobs.seconds(call, M, on=True) for _ in range(3))
            columns[q].append(f"{number(1e3 * ours)} ({jobs.seconds(call, M, on=False) / ours:.0f})")
    yield "Job", *(f"q = {NAMES[q]}" for q in columns)
    yield from zip(calls, *columns.values(), strict=True)


def paper():
    algorithms = ["naive", "keller_gehrig", "polynomial", "hybrid", "compressed"]
    sizes = [250, 500, 1000, 2000, 4000]
    widths = {"1": lambda n: 1, "16": lambda n: 16, "n/8": lambda n: n // 8, "n": lambda n: n}
    ratios = {}
    for n in sizes:
        A, one, times = random_matrix(GF(P), n), math.inf, {}
        for name, width in widths.items():
            U = random_matrix(GF(P), n, width(n))
            # The product is timed again for each width, since one busy spell would spoil a whole column.
            expected, one = A.maximal_krylov_basis(U), min(one, product_time(A))
            # The plain loop follows the first vector alone, whatever m is.
            for algorithm in algorithms[name != "1" :]:
                times[name, algorithm, n] = krylov_time(A, U, expected, 2, algorithm=algorithm)
        ratios |= {case: seconds / one for case, seconds in times.items()}
    figure = Figure(figsize=(10, 3.2), layout="constrained")
    for axes, name in zip(figure.subplots(1, len(widths), sharey=True), widths, strict=True):
        for algorithm in algorithms:
            line = [ratios.get((name, algorithm, n), math.nan) for n in sizes]
            axes.loglog(sizes, line, "o-", label=algorithm, ms=4)
        axes.set(title=f"m = {name}", xlabel="n")
        axes.set_xticks(sizes, map(str, sizes))
        axes.set_xticks([], minor=True)
        axes.yaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), major_formatter="{x:g}", minor_formatter="")
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("time, in products")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside right center")
    figure.savefig(SWEEP_FIGURES / "paper.png", dpi=100)
    yield "m", "Algorithm", *(f"n = {n}" for n in sizes)
    for name, algorithm in dict.fromkeys(case[:2] for case in ratios):
        yield name, algorithm, *(ratios[name, algorithm, n] for n in sizes)


def null_spaces():
    yield "Matrix", "Degree", "sage_krylov", "Sage", "FLINT (not minimal)"
    R = GF(P)["x"]
    for rows, degree in ((1, 8), (4, 256), (16, 32), (64, 8)):
        F = matrix(R, rows, 2 * rows, lambda i, j, degree=degree: monic(R, degree))
        seconds, kernel = best(lambda F=F: polymat.minimal_kernel_basis(F))
        assert F * kernel[:, 0] == 0 and kernel.ncols() == rows
        in_sage = peer(lambda M: M.minimal_kernel_basis(row_wise=False), F)
        yield f"{rows} x {2 * rows}", degree, seconds, in_sage, measure.program("nullspace", P, rows, 2 * rows, degree)


def structure():
    yield "Matrix", "Frobenius form", "The same, deterministic", "Generalised Jordan form", "Krylov basis"
    identity = identity_matrix(GF(P), N)
    for name, A, chain in [("random", random_matrix(GF(P), N), None), *structures(P, N)]:
        jordan = best(lambda A=A: copy(A).generalized_jordan_form(transformation=True), runs=2)[0]
        forms = frobenius_time(A, chain), frobenius_time(A, algorithm="deterministic")
        yield name, *forms, jordan, krylov_time(A, identity, runs=3)


def scale():
    yield "n", "Seconds on one thread", "Speed-up with two threads", "Bytes for each entry"
    for n in (1000, 4000, 10000):
        A = random_matrix(GF(P), n)
        seconds = frobenius_time(A)
        threaded = measure.with_threads(2, lambda A=A: frobenius_time(A))
        peak = peak_memory(lambda A=A: copy_free_decomposition(A))[1]
        yield n, seconds, seconds / threaded, peak / n**2


def copy_free_decomposition(A):
    """Runs the whole computation, but leaves its result in the library."""
    measure.core.Decomposition.of(measure.native(A), 0).basis(0)


def small():
    yield "n", "p", "A^2", "A^1000", "A^k, 256 bits", "Frobenius form"
    for p in (2, P, 2**61 - 1):
        for n in (2, 5, 20):
            A = random_matrix(GF(p), n)
            pairs = [(lambda M, k=k: M.fast_power(k), lambda M, k=k: M**k) for k in (2, 1000, EXPONENT)]
            pairs.append((lambda M: M.frobenius_form(), lambda M: copy(M).rational_form()))
            cells = []
            for ours, theirs in pairs:
                times = [best(lambda call=call, A=A: call(A), 200, 0.2)[0] for call in (ours, theirs)]
                cells.append(" / ".join(number(1e6 * seconds) for seconds in times))
            yield n, NAMES[p], *cells


def interrupt_delay(call):
    """The longest wait for an alarm to stop ``call``, among alarms spread over its first two seconds."""
    delays = []
    for wait in (0.03, 0.1, 0.3, 0.7, 1.2, 2):
        start = time.perf_counter()
        try:
            alarm(wait)
            while True:
                call()
        except AlarmInterrupt:
            delays.append(time.perf_counter() - start - wait)
    return max(delays)


def details():
    yield "Measurement", "Result"
    A = random_matrix(GF(P), N)
    D, v = copy(A).frobenius_decomposition(), A.column(0)
    for name, call in {
        "D.power(k) for a known decomposition D and a k of 256 bits": lambda: D.power(EXPONENT),
        "D.apply_power(k, v) for one vector": lambda: D.apply_power(EXPONENT, v),
        "D.power_polynomial(k), which is part of both": lambda: D.power_polynomial(EXPONENT),
    }.items():
        yield name, with_unit(best(call)[0])
    B = dense_with([monic(GF(P)["x"], 10)] * (N // 10))
    yield "Maximal Krylov basis of a vector whose orbit has dimension 10", with_unit(krylov_time(B, A[:, :1]))

    W = measure.random_square(2**255 - 19, 500)
    seconds = best(lambda: copy(W).frobenius_decomposition())[0]
    yield "Frobenius decomposition for p = 2^255 - 19 and n = 500", with_unit(seconds)

    twister = runpy.run_path(str(measure.ROOT / "doc" / "examples" / "twister.py"))
    T = twister["MT19937"].matrix()

    def decompose():
        seconds, decomposition = best(T.frobenius_decomposition, runs=1)
        twister["check_against_python"](decomposition)
        return seconds

    seconds, peak = peak_memory(decompose)
    M = random_matrix(GF(2), T.nrows())
    yield "Frobenius decomposition of the matrix of the Mersenne Twister", with_unit(seconds)
    yield "The memory that this takes", f"{number(peak / 1e9)} GB"
    yield "Sage's product of two random matrices of that size", with_unit(best(lambda: M * M)[0])

    X, Y = random_matrix(GF(P), 6000), random_matrix(GF(2), 12000)
    calls = [lambda: A.fast_power(1 << 10**6), X.frobenius_form, Y.frobenius_form, W.frobenius_form]
    calls.append(lambda: X.maximal_krylov_basis(X[:, :16], algorithm="polynomial"))
    yield "Longest wait for an interrupt, in five kinds of long calls", with_unit(max(map(interrupt_delay, calls)))


def each_kernel():
    yield "Kernel", "Product", "Frobenius form"
    code = f"from measure import *; A = random_matrix(GF({P}), {N}); print(product_time(A), frobenius_time(A))"
    kernels = sage_krylov.info()["available_kernels"]
    turns = [[measure.in_new_python(code, SAGE_KRYLOV_KERNEL=kernel) for kernel in kernels] for _ in range(3)]
    times = numpy.min(turns, axis=0)
    for kernel, ratios in zip(kernels, (times / times[0]).tolist(), strict=True):
        yield kernel, *ratios


MANUAL = [machine, headline, arithmetic, other_fields, products.libraries, structure, scale, small, details]
MANUAL += [extensions.in_products, polynomials.polynomials, sparse.sparse, rings.rings]
MANUAL += [long_runs.workers, long_runs.cluster_estimate]
SWEEPS = [
    acceleration.accelerated,
    defaults.defaults,
    defaults.other_jobs,
    paper,
    null_spaces,
    products.shapes,
    products.threads,
    products.wide,
    products.portable,
    each_kernel,
    extensions.extensions,
    canonical.forms,
    canonical.factoring,
]

if __name__ == "__main__":
    by_name = {part.__name__: part for part in MANUAL + SWEEPS}
    if unknown := set(sys.argv[1:]) - set(by_name):
        sys.exit(f"There is no part {', '.join(unknown)}, only {', '.join(by_name)}.")
    for part in [by_name[name] for name in sys.argv[1:]] or MANUAL:
        folder = FIGURES if part in MANUAL else SWEEP_FIGURES
        folder.mkdir(exist_ok=True)
        set_random_seed(0)
        print(f"\n{part.__name__}")
        rows = []
        for row in part():
            rows.append([number(cell) for cell in row])
            print(*rows[-1], sep=" | ", flush=True)
        with (folder / f"{part.__name__}.csv").open("w", newline="") as table:
            csv.writer(table, lineterminator="\n").writerows(rows)
