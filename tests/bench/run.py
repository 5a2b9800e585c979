"""Measures everything that the manual quotes, and writes it to doc/figures. ``run.py [PART ..]`` runs some parts."""

import csv
import math
import os
import platform
import resource
import runpy
import subprocess
import sys
import time
from copy import copy
from pathlib import Path

import measure  # isort: skip (it configures BLAS)
import acceleration
import flint
from cysignals.alarm import AlarmInterrupt, alarm
from matplotlib.figure import Figure
from measure import best, frobenius_time, in_child, krylov_time, peer, power_time, product_time, program, unit
from prompt import GF, identity_matrix, matrix, random_matrix, set_random_seed
from structures import dense_with, structures
from support import monic

import sage_krylov
from sage_krylov import polymat

FIGURES = measure.ROOT / "doc" / "figures"
N, P, EXPONENT = 2000, 65521, 2**256 - 189
NAMES = {2: "2", 97: "97", P: "65521", 2**31 - 1: "2^31 - 1", 2**61 - 1: "2^61 - 1"}


def number(value):
    if isinstance(value, float):
        return f"> {measure.LIMIT}" if math.isinf(value) else f"{value:.3g}" if value < 1000 else f"{value:.0f}"
    return "" if value is None else value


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
        f"FFLAS-FFPACK {fflas}, FLINT {flint.__FLINT_VERSION__}, NumPy {measure.numpy.__version__}",
    )


def headline():
    yield "Job", "p", "Seconds", "In G"
    for p, name in NAMES.items():
        seconds = frobenius_time(measure.random_square(p, N))
        yield "Frobenius form with transformation", name, seconds, seconds / unit(N)
    A = random_matrix(GF(P), N)
    jobs = {
        "Krylov basis, 1 vector": lambda: krylov_time(A, random_matrix(GF(P), N, 1)),
        "Krylov basis, 16 vectors": lambda: krylov_time(A, random_matrix(GF(P), N, 16)),
        "Krylov basis, n vectors": lambda: krylov_time(A, identity_matrix(GF(P), N)),
        "A^k, k of 256 bits": lambda: power_time(A, EXPONENT),
    }
    for job, run in jobs.items():
        seconds = run()
        yield job, P, seconds, seconds / unit(N)


def fflas(job, p):
    return min(program("peers", job, p, N, march=march) for march in {"native", "haswell"})


def peers():
    yield "Job, in seconds", "p = 2", "p = 97", "p = 65521"
    matrices = {p: random_matrix(GF(p), N) for p in (2, 97, P)}
    in_flint = {p: flint.nmod_mat(N, N, measure.native(A).list(), p) for p, A in matrices.items()}
    jobs = {
        "product: sage_krylov, from Sage and back": lambda p, A: best(lambda: A.fast_power(2))[0],
        "product: sage_krylov, inside": lambda p, A: product_time(A),
        "product: Sage": lambda p, A: peer(lambda M: M * M, A),
        "product: FFLAS-FFPACK": lambda p, A: fflas("fgemm", p) if p > 2 else None,
        "product: FLINT 3": lambda p, A: peer(lambda _: in_flint[p] * in_flint[p], A),
        "product: NTL": lambda p, A: program("peers", "ntl", p, N) if p > 2 else None,
        "invariant factors: sage_krylov": lambda p, A: best(A.similarity_invariants)[0],
        "charpoly: Sage": lambda p, A: peer(lambda M: M.charpoly(), A),
        "charpoly: FFLAS-FFPACK": lambda p, A: fflas("charpoly", p) if p > 2 else None,
        "charpoly: FLINT 3": lambda p, A: peer(lambda _: in_flint[p].charpoly(), A),
        "rational_form: Sage": lambda p, A: peer(lambda M: M.rational_form(), A),
        "A^k, k of 256 bits: sage_krylov": lambda p, A: power_time(A, EXPONENT),
        "A^k, k of 256 bits: Sage": lambda p, A: peer(lambda M: M**EXPONENT, A),
        "Krylov basis, 1 vector: sage_krylov": lambda p, A: krylov_time(A, A[:, :1]),
    }
    if hasattr(matrices[2], "krylov_basis"):
        jobs["Krylov basis, 1 vector: Sage"] = lambda p, A: peer(lambda M: M[:1].krylov_basis(M), A)
    for job, run in jobs.items():
        yield job, *(run(p, A) for p, A in matrices.items())


def paper():
    algorithms = ["naive", "keller_gehrig", "polynomial", "hybrid", "compressed"]
    sizes = [250, 500, 1000, 2000, 4000]
    widths = {"1": lambda n: 1, "16": lambda n: 16, "n/8": lambda n: n // 8, "n": lambda n: n}
    ratios = {}
    for n in sizes:
        A = random_matrix(GF(P), n)
        for name, width in widths.items():
            U = random_matrix(GF(P), n, width(n))
            expected, one = A.maximal_krylov_basis(U), product_time(A)
            for algorithm in algorithms:
                # The plain loop follows the first vector alone, whatever m is.
                if algorithm == "naive" and name != "1":
                    ratios[name, algorithm, n] = None
                    continue
                ratios[name, algorithm, n] = krylov_time(A, U, expected, 2, algorithm=algorithm) / one
    figure = Figure(figsize=(10, 3.2), layout="constrained")
    for axes, name in zip(figure.subplots(1, len(widths), sharey=True), widths, strict=True):
        for algorithm in algorithms:
            axes.loglog(sizes, [ratios[name, algorithm, n] or math.nan for n in sizes], "o-", label=algorithm, ms=4)
        axes.set(title=f"m = {name}", xlabel="n")
        axes.set_xticks(sizes, map(str, sizes))
        axes.set_xticks([], minor=True)
        axes.set_yticks([5, 10, 20, 50, 100, 200], ["5", "10", "20", "50", "100", "200"])
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("time over one product")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside right center")
    figure.savefig(FIGURES / "paper.png", dpi=100)
    yield "m", "Algorithm", *(f"n = {n}" for n in sizes)
    for name in widths:
        for algorithm in algorithms[name != "1" :]:
            yield name, algorithm, *(ratios[name, algorithm, n] for n in sizes)


def kernels():
    yield "Matrix", "Degree", "sage_krylov", "Sage", "FLINT's nullspace (not minimal)"
    R = GF(P)["x"]
    for rows, degree in ((1, 8), (4, 256), (16, 32), (64, 8)):
        F = matrix(R, rows, 2 * rows, lambda i, j, degree=degree: monic(R, degree))
        seconds, kernel = best(lambda F=F: polymat.minimal_kernel_basis(F))
        assert F * kernel[:, 0] == 0 and kernel.ncols() == rows
        in_sage = peer(lambda M: M.minimal_kernel_basis(row_wise=False), F)
        yield f"{rows} x {2 * rows}", degree, seconds, in_sage, program("nullspace", P, rows, 2 * rows, degree)


def structure():
    yield "Matrix", "p", "Default", "Deterministic", "Krylov basis of I", "Worst growth from n = 1000"
    for p in (3, P):
        times = {}
        for n in (N // 2, N):
            identity = identity_matrix(GF(p), n)
            for name, A, chain in structures(p, n):
                deterministic = frobenius_time(A, algorithm="deterministic")
                times[name, n] = frobenius_time(A, chain), deterministic, krylov_time(A, identity)
                if n == N:
                    growth = max(
                        large / small for large, small in zip(times[name, N], times[name, N // 2], strict=True)
                    )
                    G = unit(N)
                    yield name, p, *(seconds / G for seconds in times[name, N]), growth


def peak_memory(call):
    """The result of ``call`` and the bytes by which it raises the peak of a process of its own."""

    def measured():
        before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return call(), 1024 * (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before)

    return in_child(measured, 3600)


def scale():
    yield "n", "Seconds", "In G", "Gain from 2 threads", "Peak bytes over n^2, besides Sage's P"
    for n in (1000, 2000, 4000, 10000):
        A = random_matrix(GF(P), n)
        seconds = frobenius_time(A)
        sage_krylov.set_num_threads(2)
        threaded = frobenius_time(A)
        sage_krylov.set_num_threads(1)
        peak = peak_memory(lambda A=A: copy_free_decomposition(A))[1]
        yield n, seconds, seconds / unit(n), seconds / threaded, peak / n**2


def copy_free_decomposition(A):
    """Runs the whole computation, but leaves its result in the library."""
    sage_krylov._bindings.core.Decomposition.of(measure.native(A), 0).basis(0)


def small():
    yield "n", "p", "A^2", "A^1000", "A^k, 256 bits", "Frobenius form"
    for p in (2, P, 2**61 - 1):
        for n in (2, 5, 20, 100):
            A = random_matrix(GF(p), n)
            pairs = [(lambda M, k=k: M.fast_power(k), lambda M, k=k: M**k) for k in (2, 1000, EXPONENT)]
            pairs.append((lambda M: M.frobenius_form(), lambda M: copy(M).rational_form()))
            cells = []
            for ours, theirs in pairs[: 2 if n == 100 and p > P else None]:
                times = [best(lambda call=call, A=A: call(A), 200, 0.2)[0] for call in (ours, theirs)]
                cells.append(" / ".join(number(1e6 * seconds) for seconds in times))
            yield n, NAMES[p], *cells


def accelerated():
    yield "Method", "Cases", "Faster by a tenth or more", "Worst ratio", "Worst case"
    results = {}
    for name, case, _, _, ours, sages in acceleration.sweep():
        method = "A^k" if name.startswith("A^") else name.partition(",")[0]
        results.setdefault(method, []).append((acceleration.excess(ours, sages), ours < 0.9 * sages, case))
    for method, cases in results.items():
        ratio, _, case = max(cases)
        yield method, len(cases), sum(faster for _, faster, _ in cases), f"{ratio:.2f}", case.rstrip(";")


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
    yield "Measurement", "Result", "Compared with"
    A = random_matrix(GF(P), N)
    first = best(lambda: copy(A).frobenius_decomposition().power(EXPONENT))[0]
    D = copy(A).frobenius_decomposition()
    yield "second power(k), seconds", best(lambda: D.power(EXPONENT))[0], f"{number(first)} for the first"
    v = A.column(0)
    parts = (
        f"{number(best(lambda: D.power_polynomial(EXPONENT))[0])} for x^k, {number(best(lambda: A * v)[0])} for A * v"
    )
    yield "apply_power(k, v), seconds", best(lambda: D.apply_power(EXPONENT, v))[0], parts
    B = dense_with([monic(GF(P)["x"], 10)] * (N // 10))
    reading = best(lambda: measure.native(B))[0]
    yield "Krylov basis of dimension 10, seconds", krylov_time(B, A[:, :1]), f"{number(reading)} to read A"

    p = 2**255 - 19
    W = measure.random_square(p, 500)
    seconds = best(lambda: copy(W).frobenius_decomposition())[0]
    yield (
        "decomposition, p = 2^255 - 19, n = 500, seconds",
        seconds,
        f"{number(program('peers', 'ntl', p, 500))} for NTL's product",
    )

    twister = runpy.run_path(str(measure.ROOT / "doc" / "examples" / "twister.py"))
    T = twister["MT19937"].matrix()

    def decompose():
        seconds, decomposition = best(T.frobenius_decomposition, runs=1)
        twister["check_against_python"](decomposition)
        return seconds

    seconds, peak = peak_memory(decompose)
    M = random_matrix(GF(2), T.nrows())
    yield (
        "decomposition of the Mersenne Twister, seconds",
        seconds,
        f"{number(best(lambda: M * M)[0])} for Sage's product",
    )
    yield "its peak memory, GB", peak / 1e9, ""

    X, Y = random_matrix(GF(P), 6000), random_matrix(GF(2), 12000)
    calls = [lambda: A.fast_power(1 << 10**6), X.frobenius_form, Y.frobenius_form, W.frobenius_form]
    calls.append(lambda: X.maximal_krylov_basis(X[:, :16], algorithm="polynomial"))
    yield "longest wait for an interrupt, seconds", max(map(interrupt_delay, calls)), ""


def each_kernel():
    yield "Kernel", "BLAS kernel", "Product, seconds", "FFLAS-FFPACK's", "Frobenius form, seconds", "In G"
    for kernel in sage_krylov.info()["available_kernels"]:
        blas = "Haswell" if kernel in ("avx2", "portable") else os.environ.get("OPENBLAS_CORETYPE", "")
        code = (
            f"from measure import *; A = random_matrix(GF({P}), {N}); f = frobenius_time(A);"
            f"print(product_time(A), program('peers', 'fgemm', {P}, {N}), f, f / unit({N}))"
        )
        environment = {**os.environ, "SAGE_KRYLOV_KERNEL": kernel, "OPENBLAS_CORETYPE": blas}
        output = subprocess.check_output([sys.executable, "-c", code], env=environment, cwd=Path(__file__).parent)
        yield kernel, blas, *map(float, output.split())


PARTS = [machine, headline, peers, each_kernel, paper, kernels, structure, scale, small, accelerated, details]

if __name__ == "__main__":
    FIGURES.mkdir(exist_ok=True)
    by_name = {part.__name__: part for part in PARTS}
    for name in sys.argv[1:] or by_name:
        set_random_seed(0)
        print(f"\n{name}")
        rows = []
        for row in by_name[name]():
            rows.append([number(cell) for cell in row])
            print(*rows[-1], sep=" | ", flush=True)
        with (FIGURES / f"{name}.csv").open("w", newline="") as table:
            csv.writer(table, lineterminator="\n").writerows(rows)
