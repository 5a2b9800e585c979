"""Runs the tests of the conversions in a process that sanitized.sh has prepared."""

import ctypes
import os
import sys
from types import SimpleNamespace

import pytest

import sage_krylov
from sage_krylov._conversion import memory

LIBC = ctypes.CDLL("libc.so.6", use_errno=True)
FILES = [f"tests/sage/test_{name}.py" for name in ("layouts", "extensions", "accelerate", "long_runs")]
CHOSEN = "test_layouts or bridge or direct or each_replacement or no_sense"


def unchecked_write(descriptor, data):
    """The probes hand addresses that may be wrong to the system, which checks them. The sanitizer must not look."""
    if (count := LIBC.write(descriptor, data, len(data))) < 0:
        raise OSError(ctypes.get_errno(), "write")
    return count


if __name__ == "__main__":
    assert sage_krylov.__path__[0].startswith(os.environ["PYTHONPATH"])
    memory.os = SimpleNamespace(**vars(os) | {"write": unchecked_write})
    sys.exit(pytest.main(["-q", "--capture=sys", *FILES, "-k", CHOSEN]))
