r"""
The number of threads, and information on the installation.
"""

from __future__ import annotations

from typing import Any

from sage_krylov._bindings import core, sage_imports
from sage_krylov._conversion import arguments


def set_num_threads(n: Any) -> None:
    r"""
    Let each call use up to ``n`` threads. The results do not depend on it, and small inputs start no thread.

    EXAMPLES::

        sage: import sage_krylov
        sage: before = sage_krylov.get_num_threads()
        sage: sage_krylov.set_num_threads(1)
        sage: sage_krylov.get_num_threads()
        1
        sage: sage_krylov.set_num_threads(before)
    """
    core.set_num_threads(arguments.integer(n, "the number of threads"))


def get_num_threads() -> int:
    r"""
    Return the number of threads that a call may use.

    At first it is ``OMP_NUM_THREADS`` if that is set, and else the number of cores that the process may run on. In a
    container it is at most the quota of processor time, rounded up to whole cores.

    EXAMPLES::

        sage: import sage_krylov
        sage: sage_krylov.get_num_threads() >= 1
        True
    """
    return core.get_num_threads()


def info() -> dict[str, Any]:
    r"""
    Return the versions, the number of threads, and the kernel in use.

    A kernel is the set of the innermost loops of the matrix product, written for one family of processors. To pick one
    of the available kernels, set the environment variable ``SAGE_KRYLOV_KERNEL`` before you import the plugin.

    EXAMPLES::

        sage: import sage_krylov
        sage: sorted(sage_krylov.info())
        ['available_kernels', 'flint', 'kernel', 'ntl', 'sage', 'threads', 'version']
        sage: sage_krylov.info()['available_kernels'][-1]
        'portable'
    """
    return {
        "version": core.version,
        "sage": sage_imports.version,
        "flint": core.flint_version,
        "ntl": core.ntl_version,
        "threads": core.get_num_threads(),
        "kernel": core.active_kernel(),
        "available_kernels": core.available_kernels(),
    }
