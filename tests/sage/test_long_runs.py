"""Checkpoints and executors. tests/cpp interrupts small jobs at every stage, and tests/cluster has Dask and MPI."""

import contextvars
import errno
import itertools
import multiprocessing
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import threading
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest
from long_jobs import (
    Inline,
    charpoly,
    ctrl_c_in_the_middle,
    determinant,
    expected,
    has_log,
    integers,
    loads,
    replaced,
    scattered,
    signalled_once,
    solve,
)
from prompt import GF, QQ, matrix, vector

import sage_krylov
from sage_krylov import long_run
from sage_krylov._long_runs import dispatcher, files, worker
from sage_krylov._long_runs.folder import Folder

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
each_job = pytest.mark.parametrize("job", [solve, charpoly])


@pytest.fixture(autouse=True)
def slow_and_eager(monkeypatch):
    """One thread makes a job last for many polls. Whether it then goes to the workers must not depend on the clock."""
    sage_krylov.set_num_threads(1)
    monkeypatch.setattr(dispatcher, "SHORT_SECONDS", 0.01)
    monkeypatch.setattr(dispatcher, "_FIRST_PAUSE", 0)


def interrupt(job, folder):
    """Leave a checkpoint from the middle of the job."""

    def meddle(number, run):
        if number == 6:
            raise KeyboardInterrupt
        return run()

    with pytest.raises(KeyboardInterrupt), long_run(checkpoint=folder, executor=Inline(meddle)):
        job()
    assert has_log(folder)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    "options, error, message",
    [
        ({"checkpoint": 5}, TypeError, "checkpoint must be the path of a folder"),
        ({"checkpoint": True}, TypeError, "checkpoint must be the path of a folder"),
        ({"checkpoint": ""}, ValueError, "checkpoint must be the path of a folder"),
        ({"checkpoint": __file__}, NotADirectoryError, "checkpoints cannot be written to .*test_long_runs.py"),
        ({"checkpoint": "/proc/self"}, OSError, "checkpoints cannot be written to /proc/self"),
        ({"every": "60"}, TypeError, "every must be a number of seconds"),
        ({"every": None}, TypeError, "every must be a number of seconds"),
        ({"every": -1}, ValueError, "not negative"),
        ({"every": float("nan")}, ValueError, "not negative"),
        ({"executor": 4}, TypeError, "executor must be a concurrent.futures.Executor"),
        ({"executor": ProcessPoolExecutor}, TypeError, r"such as ProcessPoolExecutor\(\)"),
    ],
)
def test_bad_options_are_refused_at_once(options, error, message):
    with pytest.raises(error, match=message):
        long_run(**options)


def test_short_jobs_stay_here_and_write_nothing(tmp_path, monkeypatch):
    monkeypatch.undo()
    pool = Inline()
    with long_run(checkpoint=tmp_path / "new" / "folder", every=QQ(1) / 1000, executor=pool):
        assert solve(200) and charpoly(20) == integers(20).charpoly()
        assert not contents(tmp_path / "new" / "folder")
    assert pool.tasks == 0


@each_job
def test_ctrl_c_saves_and_the_same_call_resumes(job, tmp_path):
    (tmp_path / "notes.checkpoint").write_text("mine")
    with pytest.raises(KeyboardInterrupt), ctrl_c_in_the_middle(), long_run(checkpoint=tmp_path):
        job()
    sage_krylov.set_num_threads(3)
    with loads() as found, long_run(checkpoint=str(tmp_path)):
        assert job() == expected(job)
    assert max(found) > 0 and contents(tmp_path) == {"notes.checkpoint": b"mine"}


@each_job
def test_a_killed_job_resumes_on_another_kernel(job, tmp_path):
    source = f"""
from long_jobs import *
from pathlib import Path
folder = Path({str(tmp_path)!r})
with signalled_once(lambda: has_log(folder), signal.SIGKILL), sage_krylov.long_run(checkpoint=folder, every=0.2):
    {job.__name__}()"""
    variables = {"SAGE_KRYLOV_KERNEL": "portable", "OMP_NUM_THREADS": "3"}
    child = subprocess.run([sys.executable, "-c", source], cwd=Path(__file__).parent, env=os.environ | variables)
    assert child.returncode == -signal.SIGKILL
    with loads() as found, long_run(checkpoint=tmp_path):
        assert job() == expected(job)
    assert max(found) > 0 and not contents(tmp_path)


@each_job
def test_a_job_outlives_its_cluster(job, tmp_path):
    def fail_soon(number, run):
        if number > 6:
            raise ConnectionError("the cluster is gone")
        return run()

    whole, first, second = Inline(), Inline(fail_soon), Inline()
    with long_run(checkpoint=tmp_path, every=0.02, executor=whole):
        assert job() == expected(job)
    with pytest.raises(ConnectionError, match="gone"), long_run(checkpoint=tmp_path, every=0.02, executor=first):
        job()
    second.num_workers = 3
    with loads() as found, long_run(checkpoint=tmp_path, executor=second):
        assert job() == expected(job)
    assert max(found) > 0 and not contents(tmp_path)
    assert 3 * whole.setups < whole.tasks and 0 < second.tasks


def test_a_resumed_job_does_only_the_missing_steps(tmp_path):
    whole, rest, done = Inline(), Inline(), []

    def fail_soon(number, run):
        done.extend([first.work] * (number <= 4))
        return run() if number <= 4 else None

    first = Inline(fail_soon)
    with long_run(executor=whole):
        determinant()
    with pytest.raises(RuntimeError, match="failed 4 times"), long_run(checkpoint=tmp_path, executor=first):
        determinant()
    with long_run(checkpoint=tmp_path, executor=rest):
        assert determinant() == expected(determinant)
    assert done[-1] + rest.work == whole.work


def test_a_block_keeps_its_earlier_calls_until_it_ends(tmp_path):
    def both():
        return charpoly(300), determinant()

    with pytest.raises(KeyboardInterrupt), long_run(checkpoint=tmp_path):
        first = both()
        raise KeyboardInterrupt
    pool = Inline()
    with long_run(checkpoint=tmp_path, executor=pool):
        assert both() == first
    assert pool.tasks == 0 and not contents(tmp_path)


def test_an_interrupt_that_is_caught_inside_the_block(tmp_path):
    with long_run(checkpoint=tmp_path):
        with pytest.raises(KeyboardInterrupt), ctrl_c_in_the_middle():
            determinant()
        left = contents(tmp_path)
        charpoly(20)
    assert contents(tmp_path) == left and has_log(tmp_path)
    with long_run(checkpoint=tmp_path):
        assert determinant() == expected(determinant)
    assert not contents(tmp_path)


def test_an_error_that_is_the_answer_leaves_no_files(tmp_path):
    S = scattered(2**61 - 1, 1510, 1500, 50)
    with pytest.raises(ValueError, match="no solution"), long_run(checkpoint=tmp_path, every=0):
        try:
            S.solve_right(vector(S.base_ring(), range(1510)))
        finally:
            assert contents(tmp_path)
    assert not contents(tmp_path)


def test_a_rank_without_a_proof_resumes_with_the_same_random_vectors(tmp_path):
    K, B = GF(2**61 - 1), scattered(2**61 - 1, 900, 1200, 100).matrix()
    S = sage_krylov.SparseMatrix(B.stack(B[:300] + B[300:600]), K, algorithm="wiedemann")
    with pytest.raises(KeyboardInterrupt), long_run(checkpoint=tmp_path):
        assert S.rank(proof=False) == 900
        raise KeyboardInterrupt
    names = set(contents(tmp_path))
    with pytest.raises(KeyboardInterrupt), loads() as found, long_run(checkpoint=tmp_path):
        assert sage_krylov.SparseMatrix(S.matrix(), algorithm="wiedemann").rank(proof=False) == 900
        raise KeyboardInterrupt
    assert len(found) == len(names) > 1 and set(contents(tmp_path)) == names


def flip_middle(data):
    return data[: len(data) // 2] + bytes([data[len(data) // 2] ^ 1]) + data[len(data) // 2 + 1 :]


def small():
    return determinant(2500)


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stored")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(dispatcher, "SHORT_SECONDS", 0.01)
        interrupt(small, folder)
    return folder


@pytest.mark.parametrize(
    "suffix, change, message",
    [
        (".checkpoint", flip_middle, "is damaged"),
        (".checkpoint", lambda data: data[:-1], "is damaged"),
        (".checkpoint", lambda data: b"", "is damaged"),
        (".checkpoint", lambda data: data.replace(b"checkpoint 1", b"checkpoint 2", 1), "has the format 2"),
        (".log", flip_middle, "has a damaged log"),
        (".log", lambda data: data[:-1], "has a damaged log"),
        (".log", None, "cannot be read"),
    ],
)
def test_a_damaged_file_is_not_used(suffix, change, message, stored, tmp_path):
    shutil.copytree(stored, tmp_path, dirs_exist_ok=True)
    path = next(tmp_path.glob("*.log")).with_suffix(suffix)
    path.write_bytes(change(path.read_bytes())) if change else path.unlink()
    with pytest.warns(RuntimeWarning, match=f"{path.stem}.checkpoint {message}"), loads() as found:
        with long_run(checkpoint=tmp_path, every=0):
            assert small() == expected(small)
    assert not any(found) and not contents(tmp_path)


def test_a_file_with_a_good_checksum_and_no_sense_is_not_used(stored, tmp_path):
    shutil.copytree(stored, tmp_path, dirs_exist_ok=True)
    name = next(tmp_path.glob("*.log")).stem
    head, log, _ = files.read(tmp_path, name)
    files.write(tmp_path, name, head, files.LogEnd(), [log[:-8]], False)
    with pytest.warns(RuntimeWarning, match="is damaged"), long_run(checkpoint=tmp_path, every=0):
        assert small() == expected(small)
    assert not contents(tmp_path)


def test_what_a_kill_leaves_behind_does_no_harm(stored, tmp_path):
    shutil.copytree(stored, tmp_path, dirs_exist_ok=True)
    log = next(tmp_path.glob("*.log"))
    log.write_bytes(log.read_bytes() + b"half of a record")
    log.with_suffix(".part").write_bytes(b"half of a head")
    interrupt(small, tmp_path)
    with loads() as found, long_run(checkpoint=tmp_path):
        assert small() == expected(small)
    assert max(found) > 0 and not contents(tmp_path)


@pytest.mark.parametrize("job", [lambda: solve(2501), lambda: scattered(2**61 - 1, 2500, 2500, 50).rank() == 2500])
def test_the_files_of_another_job_are_neither_used_nor_removed(job, stored, tmp_path):
    shutil.copytree(stored, tmp_path, dirs_exist_ok=True)
    with pytest.warns(RuntimeWarning, match="another job"), loads() as found, long_run(checkpoint=tmp_path, every=0):
        assert job()
    assert not found and contents(tmp_path) == contents(stored)


def test_a_file_under_the_name_of_another_is_not_used(stored, tmp_path):
    shutil.copytree(stored, tmp_path, dirs_exist_ok=True)
    shutil.copy(*sorted(tmp_path.glob("*.checkpoint"), key=lambda path: len(path.name)))
    with pytest.warns(RuntimeWarning, match="belongs to another job"), long_run(checkpoint=tmp_path):
        assert small() == expected(small)


def test_a_full_disk_gives_one_warning(tmp_path):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        with pytest.warns(RuntimeWarning, match="cannot be written.*goes on") as caught:
            with long_run(checkpoint=tmp_path, every=0):
                result = small()
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert result == expected(small) and len(caught) == 1 and not contents(tmp_path)


def test_saving_goes_on_when_the_disk_has_room_again(tmp_path):
    writes = itertools.count()

    def finish(original, file, pieces, is_durable):
        if next(writes) in (1, 3):
            file.write(b"a torn write")
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        original(file, pieces, is_durable)

    with replaced(files, "_finish", finish), pytest.warns(RuntimeWarning, match="No space left"):
        with pytest.raises(KeyboardInterrupt), signalled_once(lambda: has_log(tmp_path)):
            with long_run(checkpoint=tmp_path, every=0):
                determinant()
    with loads() as found, long_run(checkpoint=tmp_path):
        assert determinant() == expected(determinant)
    assert max(found) > 0


def test_an_interrupt_while_saving_loses_nothing(tmp_path):
    logs = itertools.count()

    def write(original, *arguments):
        end = original(*arguments)
        if end.length and next(logs) == 1:
            raise KeyboardInterrupt
        return end

    with replaced(files, "write", write), pytest.raises(KeyboardInterrupt), long_run(checkpoint=tmp_path, every=0):
        determinant()
    with loads() as found, long_run(checkpoint=tmp_path):
        assert determinant() == expected(determinant)
    assert max(found) > 0


def test_other_threads_and_forked_processes_are_not_governed(tmp_path):
    def refuse(*arguments):
        raise AssertionError("the block was used")

    with long_run(checkpoint=tmp_path), replaced(Folder, "load", refuse):
        with ThreadPoolExecutor(1) as thread:
            assert thread.submit(contextvars.copy_context().run, small).result() == expected(small)
        child = multiprocessing.get_context("fork").Process(target=small)
        child.start()
        child.join()
        assert child.exitcode == 0
        with pytest.raises(AssertionError, match="the block was used"):
            small()


@each_job
def test_lost_and_wrong_results_are_replaced(job, tmp_path):
    replies = []

    def meddle(number, run):
        if number == 1:
            raise ConnectionError
        if None not in replies:
            worker._kept.clear()  # a new worker has taken over
        replies.append(reply := run())
        faults = {2: lambda: (reply[0], flip_middle(reply[1])), 4: lambda: replies[0], 6: lambda: "nonsense"}
        return faults.get(number, lambda: reply)()

    pool = Inline(meddle)
    with long_run(checkpoint=tmp_path, every=0.02, executor=pool):  # the interval keeps the tasks short
        assert job() == expected(job)
    assert None in replies and pool.tasks > 9 and not worker._kept


@each_job
def test_a_worker_that_computes_wrongly_is_caught(job, monkeypatch):
    """The checksum is right, so only the mathematical check can tell."""

    def meddle(number, run):
        reply = run()[1]
        return 0, reply[:-40] + bytes(38) + reply[-2:]

    monkeypatch.setattr(worker, "checksum", lambda *arguments: 0)
    with pytest.raises(RuntimeError, match="last result was wrong"), long_run(executor=Inline(meddle)):
        job()


def test_an_executor_that_cannot_work_raises_its_error():
    pool = ThreadPoolExecutor(2)
    pool.shutdown()
    with pytest.raises(RuntimeError, match="after shutdown"), long_run(executor=pool):
        determinant()
    with pytest.raises(RuntimeError, match=re.escape(f"has sage_krylov {sage_krylov.__version__}, but")):
        worker.run_task(b"", "0.1", "", None, b"", 1)


def test_ctrl_c_cancels_the_pending_tasks():
    class Stuck(Inline):
        futures = []

        def submit(self, *arguments):
            self.futures.append(Future())
            if len(self.futures) == 1:
                self.futures[0].cancel()  # as an executor does that drops a task
            if len(self.futures) == 3:
                threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
            return self.futures[-1]

    with pytest.raises(KeyboardInterrupt), long_run(executor=Stuck()):
        determinant()
    assert len(Stuck.futures) == 3 and all(future.cancelled() for future in Stuck.futures)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_pool_of_processes(method, tmp_path):
    class Counting(ProcessPoolExecutor):
        tasks = 0

        def submit(self, *arguments):
            self.tasks += 1
            return super().submit(*arguments)

    with Counting(2, mp_context=multiprocessing.get_context(method)) as pool:
        for job in (solve, charpoly):
            pool.tasks = 0
            with long_run(checkpoint=tmp_path, every=0.5, executor=pool):
                assert job() == expected(job)
            assert pool.tasks > 2 and not contents(tmp_path)


def kernel_over_gf2():
    S = scattered(2, 20064, 20000, 60)
    N = S.left_kernel_matrix(64)
    return N.rank() == 64 and N * S == 0


def powers_over_gf9():
    S = scattered(9, 3000, 3000, 40)
    return S.apply_power(200, matrix(S.base_ring(), 3000, 32, lambda i, j: i * i + j))


def polynomial_over_zz():
    return integers(160).evaluate_polynomial(QQ["x"](list(range(150))))


@pytest.mark.parametrize("job", [kernel_over_gf2, powers_over_gf9, polynomial_over_zz])
def test_other_methods_use_the_workers(job):
    pool = Inline()
    with long_run(executor=pool):
        result = job()
    assert pool.tasks > 2 and result is not False and result == job()
