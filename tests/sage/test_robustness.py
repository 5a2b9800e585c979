"""Nothing takes Sage down. Whatever could crash or hang runs in a process of its own."""

import re
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from prompt import GF, identity_matrix, matrix, random_matrix
from support import run_script

import sage_krylov

PRELUDE = """
        import os, resource, signal, sys, threading
        from prompt import *
        from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
        import sage_krylov

        def memory(field):
            return int(open("/proc/self/statm").read().split()[field]) * os.sysconf("SC_PAGESIZE")
"""
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def test_ctrl_c_stops_work_that_would_take_hours():
    script = """
        for p in (2, 65521, 2**127 - 1, 2**8):
            A = random_matrix(GF(p), 3000 if p == 2 else 300)
            k = 1 << 10**9
            threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
            try:
                A.fast_power(k)
            except KeyboardInterrupt:
                print(A.fast_power(2) == A * A)
    """
    assert run_script(PRELUDE + script).split() == ["True"] * 4


@linux_only
def test_interrupted_calls_leave_nothing_behind():
    script = """
        sage_krylov.set_num_threads(2)
        A = random_matrix(GF(65521), 1500)
        U = A[:, :200]
        calls = [A.frobenius_decomposition, lambda: A.fast_power(2**(10**6))] + [
            lambda name=name: A.maximal_krylov_basis(U, algorithm=name) for name in ("polynomial", "hybrid", "naive")
        ]
        interrupted = 0
        while interrupted < 220:
            if interrupted == 20:
                before, threads = memory(1), len(os.listdir("/proc/self/task"))
            A._cache = None
            try:
                alarm(0.002 + 0.004 * (interrupted % 11))
                while True:
                    calls[interrupted % 5]()
                    A._cache = None
            except AlarmInterrupt:
                interrupted += 1
            assert not A._cache or A.frobenius_decomposition().power(1) == A
        assert memory(1) - before < 40e6 and len(os.listdir("/proc/self/task")) == threads
        F, P = A.frobenius_form(transformation=True)
        print(A * P == P * F)
    """
    assert run_script(PRELUDE + script).split() == ["True"]


def test_work_that_cannot_fit_is_refused():
    A = identity_matrix(GF(7), 3)
    huge = matrix(GF(7), 10**6, sparse=True)
    for call in (
        lambda: A.krylov_iterates([1, 0, 0], 10**13),
        lambda: A.krylov_iterates(A, 2**63),
        lambda: A.krylov_iterates(A, 10**500),
        lambda: matrix(GF(7), 0).krylov_iterates(matrix(GF(7), 0, 1), 10**30),
        huge.frobenius_form,
        lambda: huge.fast_power(2),
        lambda: huge.kalman_decomposition([]),
    ):
        with pytest.raises(MemoryError, match=r"needs [\d.e+]+ GB"):
            call()


@linux_only
def test_running_out_of_address_space_raises():
    script = """
        outcomes = set()
        for p, n in ((2, 3000), (65521, 900), (2**61 - 1, 300), (2**127 - 1, 150), (2**8, 900), (3**20, 100)):
            A = random_matrix(GF(p), n)
            A[:2, :2].fast_power(2)  # Sage imports some of its modules on first use
            for room in (0, 4, 30, 36, 42, 50, 64, 400):
                for call in (lambda: A.fast_power(2**99), lambda: A.vector_minpoly(A[:, :1]),
                             lambda: A.krylov_iterates(A[:, :2], 40, algorithm="polynomial")):
                    resource.setrlimit(resource.RLIMIT_AS, (memory(0) + (room << 20), -1))
                    try:
                        call()
                        outcomes.add((p, "done"))
                    except MemoryError:
                        outcomes.add((p, "refused"))
                    resource.setrlimit(resource.RLIMIT_AS, (-1, -1))
        print(len(outcomes))
    """
    assert run_script(PRELUDE + script).split() == ["12"]


@linux_only
def test_every_memory_error_says_how_much_is_needed():
    script = """
        A, x = random_matrix(GF(65521), 4), polygen(GF(65521))
        D, k = A.frobenius_decomposition(), ZZ(1) << 2**31
        U, F = matrix(GF(65521), 4, 3 * 10**7, sparse=True), matrix(x.parent(), 1, 3 * 10**7, sparse=True)
        rows = [A.row(0)] * 10**7
        resource.setrlimit(resource.RLIMIT_AS, (memory(0) + (600 << 20), -1))
        for call in (
            lambda: A.maximal_krylov_indices(U), lambda: A.krylov_iterates(U, 0), lambda: A.kalman_decomposition(U),
            lambda: A.krylov_fraction(U[:, :10**5]), lambda: D.apply_power(2, U), lambda: A.maximal_krylov_basis(rows),
            lambda: A.fast_power(k), lambda: D.power_polynomial(k), lambda: A.nth_root(k),
            lambda: sage_krylov.polymat.minimal_kernel_basis(F),
            lambda: A.intertwiner_basis(matrix(GF(65521), 10**5, sparse=True)),
        ):
            try:
                call()
            except MemoryError as error:
                print(error)
    """
    lines = run_script(PRELUDE + script).splitlines()
    assert len(lines) == 11 and all(re.search(r"needs [\d.e+]+ GB", line) for line in lines), lines


@pytest.mark.parametrize("name", ["SIGALRM", "SIGHUP", "SIGINT", "SIGUSR1"])
def test_a_signal_keeps_its_meaning_while_a_phase_is_reported(name):
    script = f"""
        from sage.misc.verbose import set_verbose
        from sage_krylov._bindings import progress

        def time_out(*arguments):
            raise TimeoutError

        def report(*arguments, **options):
            phases.append(arguments)
            if len(phases) == last:
                signal.raise_signal(signal.{name})

        signal.signal(signal.SIGUSR1, time_out)
        A, phases, last, progress.verbose = random_matrix(GF(65521), 300), [], 0, report
        set_verbose(1)
        A.frobenius_form()
        for last in (1, len(phases)):
            phases.clear()
            try:
                A.frobenius_form()
            except BaseException as error:
                print(type(error).__name__)
    """
    error = {"SIGALRM": "AlarmInterrupt", "SIGHUP": "SystemExit", "SIGINT": "KeyboardInterrupt"}.get(
        name, "TimeoutError"
    )
    assert run_script(PRELUDE + script).split() == [error] * 2


def test_the_random_streams_of_sage_are_left_alone():
    """Some libraries draw numbers only on their first use, so all the work is done once, in a new process."""
    script = """
        import random
        from sage.libs.ntl import all as ntl
        from sage.libs.pari import pari
        from sage.misc.randstate import current_randstate
        shift = lambda K, n: matrix(K, n, n, {(i, (i + 1) % n): 1 + (i == 0) for i in range(n)}, sparse=False)
        A, B, C = shift(GF(65521), 150), shift(GF(2**127 - 1), 100), shift(GF(3**20), 40)
        L, f = matrix(GF(2**61 + 15), [[3]]), 1 / (polygen(B.base_ring()) ** 300 + 5)
        R, M = matrix(Zmod(2**127 - 1), [[3]]), companion_matrix(GF(2)["x"].irreducible_element(101))

        def work():
            A.primary_form(), B.fast_power(3**99), B.evaluate_polynomial(f), C.primary_form(), R.fast_power(5)
            L.fast_power(3**30).discrete_log(L), M.eventual_period(), B.frobenius_decomposition().charpoly()

        for between in (work, int):
            set_random_seed(7)
            ntl.ZZ_random(9), current_randstate().set_seed_pari(), random.seed(7)
            between()
            print(ntl.ZZ_random(10**9), pari.random(10**9), ZZ.random_element(10**9), random.random())
    """
    after_work, plain = run_script(PRELUDE + script).splitlines()
    assert after_work == plain


def test_forked_child_after_threads_have_run():
    script = """
        from sage.parallel.decorate import parallel
        sage_krylov.set_num_threads(2)
        A = random_matrix(GF(65521), 600)
        expected = A.fast_power(2**80)
        print([result == expected for _, result in parallel(ncpus=2)(lambda k: A.fast_power(k))([2**80] * 2)])
    """
    assert run_script(PRELUDE + script).strip() == "[True, True]"


def test_python_threads_with_different_primes():
    matrices = [random_matrix(GF(p), n) for p, n in ((2, 700), (97, 300), (2**89 - 1, 40), (2**127 - 1, 40))]
    matrices = (matrices + [random_matrix(GF(q), 40) for q in (9, 49, 2**8, 2**40)]) * 3
    expected = [A.fast_power(3**90) for A in matrices]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(lambda A: A.fast_power(3**90), matrices)) == expected


def test_a_field_may_first_be_used_in_another_thread():
    script = """
        from concurrent.futures import ThreadPoolExecutor
        matrices = [random_matrix(GF(q), 4) for q in (2, 97, 2**61 - 1, 2**127 - 1, 9, 2**8, 2**40, 3**20)]
        with ThreadPoolExecutor(1) as pool:
            futures = [pool.submit(A.frobenius_form, transformation=True) for A in matrices]
        print(all(A * P == P * F for A, (F, P) in zip(matrices, (future.result() for future in futures[:-1]))))
        print(futures[-1].exception())
    """
    assert run_script(PRELUDE + script).splitlines() == [
        "True",
        "Sage uses PARI for the elements of this field, and PARI works only in the main thread",
    ]


def test_other_threads_run_during_long_work():
    """The watcher can only run while the interpreter lock is free, since no switch is ever forced."""
    A = random_matrix(GF(65521), 300)
    go, seen, working = threading.Event(), [], True
    watcher = threading.Thread(target=lambda: (go.wait(), seen.append(working)))
    A.fast_power(2)
    watcher.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        go.set()
        A.fast_power(2**20000)
        working = False
    finally:
        sys.setswitchinterval(interval)
    watcher.join()
    assert seen == [True]


def test_ntl_is_shared_safely_with_sage():
    """With an NTL that was built without threads, our workers, our callers and Sage all use one global modulus."""
    script = """
        from concurrent.futures import ThreadPoolExecutor
        sys.setswitchinterval(1e-4)
        sizes = ((2**127 - 1, 70), (2**89 - 1, 40), (2**1279 - 1, 34), (2, 200), (65521, 60), (2**8, 40), (9, 40))
        matrices = [block_diagonal_matrix([random_matrix(GF(p, proof=False), n)] * 2).dense_matrix() for p, n in sizes]
        work = lambda A: A.fast_power(3**300)
        polynomials = [GF(2**107 - 1)["x"].random_element(300), GF(2)["x"].random_element(9000)]
        polynomials.append(PolynomialRing(GF(1009), "x", implementation="NTL").random_element(900))
        polynomials += [GF(q)["x"].random_element(60) for q in (2**5, 25)]
        sages_work = lambda: [(f * f).gcd(f * (f + 1)) for f in polynomials]
        sage_krylov.set_num_threads(1)
        expected, sages = [work(A) for A in matrices], sages_work()
        for threads in (1, 2, 3):
            sage_krylov.set_num_threads(threads)
            with ThreadPoolExecutor(2) as pool:
                futures = [pool.submit(work, A) for A in matrices]
                while not all(future.done() for future in futures):
                    assert sages_work() == sages
            print([future.result() for future in futures] == expected)
    """
    assert run_script(PRELUDE + script).split() == ["True"] * 3


def test_unknown_kernel_is_reported_on_import():
    script = """
        try:
            import sage_krylov
        except ValueError as error:
            print(error)
    """
    assert "no kernel 'abacus'" in run_script(script, SAGE_KRYLOV_KERNEL="abacus")


def test_verbose_names_the_route_and_times_each_phase(capsys):
    from sage.misc.verbose import set_verbose

    A = random_matrix(GF(97), 800)
    A.frobenius_form()
    assert capsys.readouterr().out == ""
    set_verbose(1)
    try:
        sage_krylov.frobenius_form(A)
        # Whether the default compresses a matrix of this size depends on the processor.
        A.maximal_krylov_basis(A[:, :1], algorithm="compressed")
    finally:
        set_verbose(0)
    output = capsys.readouterr().out
    assert "compression: 0." in output and "Las Vegas Frobenius form: " in output


@pytest.mark.parametrize("prompt", [True, False])
def test_progress_line_only_at_a_prompt(prompt):
    script = f"""
        import pty
        master, slave = pty.openpty()
        sys.stderr = open(slave, "w")
        if {prompt}:
            sys.ps1 = ">>> "
        try:
            alarm(3.5)
            random_matrix(GF(65521), 200).fast_power(1 << 10**8)
        except AlarmInterrupt:
            print(".", file=sys.stderr)
        text = b""
        while b"." not in text:
            text += os.read(master, 9999)
        print(text)
    """
    output = run_script(PRELUDE + script)
    assert ("sage_krylov: polynomial powering" in output) == prompt and (r" \r." in output) == prompt


def test_long_logarithms_and_factorisations_say_what_they_do_and_stop():
    script = """
        from sage_krylov._algebra import logarithm
        from sage_krylov._bindings import progress
        progress._is_watched, logarithm._LAST_SEARCH = lambda: True, 4
        p = next(p for p in range(2**170 + 3, 2**171, 4) if ZZ(p).is_pseudoprime() and ZZ(p // 2).is_pseudoprime())
        A, B = matrix(GF(p, proof=False), [[4]]), companion_matrix(GF(2**127 - 1)["x"].irreducible_element(7))
        # Sage 9.5 would take minutes to prove the modulus of a polynomial ring prime.
        from sage.structure.proof.proof import WithProof
        with WithProof("arithmetic", False):
            R = GF(2**4423 - 1)["x"]
        C = companion_matrix(R(list(range(1, 61)) + [1])).frobenius_decomposition()
        for call in (lambda: A.fast_power(3**100).discrete_log(A), B.projective_order, C.primary_invariants):
            try:
                alarm(2.6)
                call()
            except AlarmInterrupt:
                print("stopped")
    """
    output = run_script(PRELUDE + script)
    assert output.count("stopped") == 3 and "factoring a polynomial of degree 60" in output
    assert "a logarithm of an order of 170 bits" in output
    assert re.search(r"factoring an integer of \d+ bits, (beyond|without) the Cunningham tables", output)
