#!/bin/sh
# Usage: run.sh PYTHON
# Runs long jobs on Dask and on MPI. Both stay on this machine's loopback.
set -eu
python=$1
export PYTHONPATH="$PWD/tests/sage" OMP_NUM_THREADS=1
"$python" -m pytest -q tests/cluster

# Debian gives the launcher and the library of MPICH other names than those that everyone else uses.
mpiexec=$(command -v mpiexec.mpich || echo mpiexec)
mkdir -p build/mpich
for library in /usr/lib/*/libmpich.so.12; do ln -sf "$library" build/mpich/libmpi.so.12; done
export LD_LIBRARY_PATH="$PWD/build/mpich${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}" MPI4PY_MPIABI=mpich UCX_TLS=self,posix
"$mpiexec" -hosts 127.0.0.1 -iface lo -n 3 \
  "$python" -m mpi4py.futures tests/cluster/under_mpi.py
