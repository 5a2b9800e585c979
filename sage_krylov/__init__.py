r"""
Krylov bases, canonical forms, fast powers, logarithms and roots of matrices over finite fields. The bases,
forms and powers also work over the rationals and the integers, and the powers modulo any integer.

Importing the package gives the methods listed in ``METHODS`` to Sage's matrices, to the elements of its matrix groups
and to its linear transformations. Each is also a function of this module.

EXAMPLES::

    sage: import sage_krylov
    sage: A = random_matrix(GF(65521), 100)
    sage: F, P = A.frobenius_form(transformation=True)
    sage: A * P == P * F and F == sage_krylov.frobenius_form(A)
    True
"""

import pkgutil as _pkgutil
import sys as _sys
import sysconfig as _sysconfig
from importlib.machinery import PathFinder as _PathFinder
from pathlib import Path as _Path

# Sage started in a checkout finds the sources first, which have no extensions: the installed copy must serve.
__path__ = _pkgutil.extend_path(__path__, __name__)
__path__ = [path for path in __path__ if _PathFinder.find_spec("decomposition", [path])][:1]
if not __path__:
    # The system's Python, on which Debian's Sage runs, is guarded against pip.
    _is_guarded = (
        _sys.prefix == _sys.base_prefix and _Path(_sysconfig.get_path("stdlib"), "EXTERNALLY-MANAGED").exists()
    )
    raise ImportError(
        f"sage_krylov is not built: in its source folder, run `make sage` to try it, or install it with "
        f"`{_sys.executable} -m pip install{' --user --break-system-packages' * _is_guarded} .`"
    )

# The extension is loaded first, since on some systems it must precede Sage.
from sage_krylov._bindings import core as _native

# isort: split
from sage_krylov import polymat
from sage_krylov._takeover import new_methods as _new_methods
from sage_krylov._takeover import signatures as _signatures
from sage_krylov.acceleration import accelerate
from sage_krylov.canonical import (
    centralizer_basis,
    centralizer_order,
    generalized_jordan_form,
    intertwiner_basis,
    jordan_chevalley,
    primary_form,
    primary_invariants,
)
from sage_krylov.centralizer import CentralizerBasis
from sage_krylov.decomposition import FrobeniusDecomposition
from sage_krylov.frobenius import (
    apply_power,
    evaluate_polynomial,
    fast_power,
    frobenius_decomposition,
    frobenius_form,
    similarity_invariants,
    similarity_transformation,
)
from sage_krylov.intertwiners import IntertwinerBasis
from sage_krylov.inverses import discrete_log, eventual_period, nth_root, projective_order
from sage_krylov.krylov import (
    kalman_decomposition,
    krylov_fraction,
    krylov_iterates,
    maximal_krylov_basis,
    maximal_krylov_indices,
    vector_minpoly,
)
from sage_krylov.long_runs import long_run
from sage_krylov.recurrences import minimal_recurrence
from sage_krylov.settings import get_num_threads, info, set_num_threads
from sage_krylov.sparse import SparseMatrix

__version__ = _native.version

__all__ = [
    "CentralizerBasis",
    "FrobeniusDecomposition",
    "IntertwinerBasis",
    "SparseMatrix",
    "accelerate",
    "apply_power",
    "centralizer_basis",
    "centralizer_order",
    "discrete_log",
    "evaluate_polynomial",
    "eventual_period",
    "fast_power",
    "frobenius_decomposition",
    "frobenius_form",
    "generalized_jordan_form",
    "get_num_threads",
    "info",
    "intertwiner_basis",
    "jordan_chevalley",
    "kalman_decomposition",
    "krylov_fraction",
    "krylov_iterates",
    "long_run",
    "maximal_krylov_basis",
    "maximal_krylov_indices",
    "minimal_recurrence",
    "nth_root",
    "polymat",
    "primary_form",
    "primary_invariants",
    "projective_order",
    "set_num_threads",
    "similarity_invariants",
    "similarity_transformation",
    "vector_minpoly",
]

METHODS = (
    evaluate_polynomial,
    fast_power,
    frobenius_decomposition,
    frobenius_form,
    kalman_decomposition,
    krylov_fraction,
    krylov_iterates,
    maximal_krylov_basis,
    maximal_krylov_indices,
    similarity_invariants,
    similarity_transformation,
    vector_minpoly,
    centralizer_basis,
    centralizer_order,
    discrete_log,
    generalized_jordan_form,
    jordan_chevalley,
    nth_root,
    primary_form,
    primary_invariants,
    projective_order,
    eventual_period,
    intertwiner_basis,
    apply_power,
)

# A misspelt SAGE_KRYLOV_KERNEL is reported now, and not by the first computation.
_native.active_kernel()

_signatures.declare_signatures(_sys.modules[__name__], __all__)
_signatures.declare_signatures(polymat, polymat.__all__)
_signatures.declare_signatures(FrobeniusDecomposition, vars(FrobeniusDecomposition))
_signatures.declare_signatures(SparseMatrix, vars(SparseMatrix))
_new_methods.install(METHODS)
