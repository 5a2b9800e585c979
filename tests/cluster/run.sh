#!/bin/sh
# Usage: run.sh PYTHON
# Runs long jobs on Dask and on MPI. Both stay on this machine's loopback.
set -eu
python=$1
export PYTHONPATH="$PWD/tests/sage" OMP_NUM_THREADS=1
"$python" -m pytest -q tests/cluster
# MPICH's own launcher comes with its package from PyPI.
"$(dirname "$python")/mpiexec" -launcher fork -iface lo -n 3 "$python" -m mpi4py.futures tests/cluster/under_mpi.py
