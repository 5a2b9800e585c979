"""Long runs on the MPIPoolExecutor of mpi4py. run.sh starts this under mpiexec, with two workers."""

import os
import tempfile

from long_jobs import charpoly, expected, solve
from mpi4py.futures import MPIPoolExecutor

from sage_krylov import long_run
from sage_krylov._long_runs import dispatcher


class Counting(MPIPoolExecutor):
    tasks = 0

    def submit(self, *arguments):
        self.tasks += 1
        return super().submit(*arguments)


if __name__ == "__main__":
    dispatcher.SHORT_SECONDS = 0.01
    with Counting() as pool, tempfile.TemporaryDirectory() as folder:
        assert dispatcher.count_workers(pool) == 2
        for job in (solve, charpoly):
            pool.tasks = 0
            with long_run(checkpoint=folder, every=0.5, executor=pool):
                assert job() == expected(job)
            assert pool.tasks > 2 and not os.listdir(folder)
            print(f"{job.__name__}: right, with {pool.tasks} tasks on MPI")
