"""Long runs on a LocalCluster of Dask."""

import os
import signal

import pytest
from distributed import Client, LocalCluster
from long_jobs import charpoly, expected, loads, replaced, signalled_once, solve

from sage_krylov import long_run
from sage_krylov._long_runs import dispatcher
from sage_krylov._long_runs.dispatcher import Dispatcher, count_workers

each_job = pytest.mark.parametrize("job", [solve, charpoly])


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path_factory.mktemp("dask")}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        yield client


@pytest.fixture(autouse=True)
def eager(monkeypatch):
    monkeypatch.setattr(dispatcher, "SHORT_SECONDS", 0.01)


def after_replies(count, action):
    """Call ``action`` once, when that many replies have come in."""
    replies = []

    def wait(original, self):
        if (reply := original(self)) is not None:
            replies.append(reply)
            if len(replies) == count:
                action()
        return reply

    return replaced(Dispatcher, "wait", wait)


@each_job
def test_a_worker_is_killed_during_the_run(job, client):
    client.wait_for_workers(2)
    assert count_workers(client.get_executor()) == 2
    victim = min(client.run(os.getpid).values())
    with after_replies(3, lambda: os.kill(victim, signal.SIGKILL)), long_run(executor=client.get_executor()):
        assert job() == expected(job)
    client.wait_for_workers(2)
    assert victim not in client.run(os.getpid).values()


@each_job
def test_ctrl_c_and_a_checkpoint(job, client, tmp_path):
    is_time = []
    with pytest.raises(KeyboardInterrupt), after_replies(3, lambda: is_time.append(True)):
        with signalled_once(lambda: is_time), long_run(checkpoint=tmp_path, executor=client):
            job()
    with loads() as found, long_run(checkpoint=tmp_path, executor=client):
        assert job() == expected(job)
    assert max(found) > 0 and not os.listdir(tmp_path)
