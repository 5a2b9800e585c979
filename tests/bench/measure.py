"""Clocks, inputs and checks for the benchmark. Importing it sets BLAS to one thread and its best kernel."""

import math
import multiprocessing
import os
import resource
import subprocess
import sys
import time
from copy import copy
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CPU_FLAGS = set(Path("/proc/cpuinfo").read_text().split())
# If the plugin is held to AVX2, then so are the other libraries.
ONLY_AVX2 = os.environ.get("SAGE_KRYLOV_KERNEL") == "avx2"
LIMIT = 8
N, P = 2000, 65521
NAMES = {2: "2", 97: "97", P: "65521", 2**31 - 1: "2^31 - 1", 2**61 - 1: "2^61 - 1"}
NAMES |= {2**8: "2^8", 2**16: "2^16", 9: "3^2", 3**20: "3^20"}

os.environ["OPENBLAS_NUM_THREADS"] = "1"
# An older OpenBLAS falls back to SSE3 on processors that it does not know.
if "avx2" in CPU_FLAGS:
    os.environ.setdefault("OPENBLAS_CORETYPE", "SkylakeX" if "avx512vl" in CPU_FLAGS and not ONLY_AVX2 else "Haswell")
sys.path.insert(0, str(ROOT / "tests" / "sage"))

from prompt import GF, randint, random_matrix  # noqa: E402

import sage_krylov  # noqa: E402
from sage_krylov._bindings import core  # noqa: E402
from sage_krylov._conversion import fields, matrices  # noqa: E402

sage_krylov.set_num_threads(1)


def number(value):
    if isinstance(value, float):
        return f"> {LIMIT}" if math.isinf(value) else f"{value:.3g}" if value < 999 else f"{value:.0f}"
    return "n/a" if value is None else value


def best(call, runs=5, patience=3):
    """The least time of several runs, or of fewer once they have taken ``patience`` seconds, and the result."""
    times = []
    while len(times) < runs and sum(times) < patience:
        result = None
        start = time.perf_counter()
        result = call()
        times.append(time.perf_counter() - start)
    return min(times), result


def best_in_turns(timers, turns):
    """The least result of each timer. They take turns, so that a busy spell of the machine spoils no timer entirely."""
    results = [{key: timer() for key, timer in timers.items()} for _ in range(turns)]
    return {key: min(result[key] for result in results) for key in timers}


def in_child(call, limit):
    """The result of ``call`` in a forked process, or infinity if that takes more than ``limit`` seconds."""
    context = multiprocessing.get_context("fork")
    source, sink = context.Pipe()
    child = context.Process(target=lambda: sink.send(call()))
    child.start()
    sink.close()
    result = source.recv() if source.poll(limit) else math.inf
    child.kill()
    child.join()
    return result


def peak_memory(call):
    """The result of ``call`` and the bytes by which it raises the peak of a process of its own."""

    def measured():
        before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return call(), 1024 * (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before)

    return in_child(measured, 3600)


def in_new_python(code, **variables):
    """The numbers that ``code`` prints in a new interpreter, which has these variables in its environment."""
    output = subprocess.check_output(
        [sys.executable, "-c", code], env=os.environ | variables, cwd=Path(__file__).parent
    )
    return [float(word) for word in output.split()]


def with_threads(count, call):
    sage_krylov.set_num_threads(count)
    result = call()
    sage_krylov.set_num_threads(1)
    return result


def peer(method, A, limit=LIMIT):
    """The time of a peer's method on a copy of A, which has no cached results."""

    def once():
        B = copy(A)
        return best(lambda: method(B), runs=1)[0]

    seconds = in_child(once, limit)
    return min(seconds, in_child(once, limit)) if seconds < 2 else seconds


@cache
def compiled(name, march, package):
    path = ROOT / "build" / f"{name}-{march}"
    flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", package], text=True).split()
    source = Path(__file__).with_name(f"{name}.cpp")
    if not path.exists() or path.stat().st_mtime < source.stat().st_mtime:
        libraries = ["-lopenblas", "-lntl", "-lflint", "-lgmp"]
        subprocess.check_call(["c++", "-O2", "-w", f"-march={march}", source, "-o", path, *flags, *libraries])
    return path


def program(
    name, *arguments, march="haswell" if "avx2" in CPU_FLAGS else "native", package="fflas-ffpack", limit=LIMIT
):
    """The time that one of the C++ peers prints."""
    command = [compiled(name, march, package), *map(str, arguments)]
    try:
        return float(subprocess.check_output(command, timeout=limit + 3))
    except subprocess.TimeoutExpired:
        return math.inf


def native(A):
    return matrices.read_matrix(fields.finite_field(A.base_ring()), A)


def product_time(A):
    """The library's own product, without conversions."""
    a = native(A)
    return best(lambda: core.product(a, a))[0]


def multiply(*factors):
    result = native(factors[0])
    for factor in factors[1:]:
        result = core.product(result, native(factor))
    return matrices.write_matrix(fields.finite_field(factors[0].base_ring()), result)


def is_invertible(P):
    return len(core.row_rank_profile(native(P))) == P.nrows()


def random_block(q, rows, cols):
    """Sage's own random matrices take long over large fields."""
    field = fields.finite_field(GF(q, "a"))
    return matrices.write_matrix(field, core.Matrix.pseudo_random(field.native, rows, cols, randint(0, 2**60)))


def random_square(p, n):
    return random_block(p, n, n)


def frobenius_time(A, invariants=None, **options):
    seconds, (F, P) = best(lambda: A.frobenius_form(transformation=True, **options))
    V = random_matrix(A.base_ring(), A.nrows(), 20)
    assert multiply(A, multiply(P, V)) == multiply(P, multiply(F, V)) and is_invertible(P)
    assert invariants is None or A.similarity_invariants() == invariants
    return seconds


def krylov_time(A, U, expected=None, runs=5, **options):
    seconds, (K, d) = best(lambda: A.maximal_krylov_basis(U, indices=True, **options), runs)
    assert K[:, 0] == U[:, 0] and (d[0] < 2 or multiply(A, K[:, d[0] - 2]) == K[:, d[0] - 1])
    assert expected is None or K == expected
    return seconds


def power_time(A, k):
    seconds, B = best(lambda: A.fast_power(k))
    V = random_matrix(A.base_ring(), A.nrows(), 4)
    assert multiply(B, multiply(A, V)) == copy(A).frobenius_decomposition().apply_power(k + 1, V)
    return seconds
