r"""
Krylov bases, Frobenius forms and fast powers of matrices over prime fields.

Importing the package gives Sage's matrices the methods listed in ``METHODS``. Each is also a function of this module.

EXAMPLES::

    sage: import sage_krylov
    sage: A = random_matrix(GF(65521), 100)
    sage: F, P = A.frobenius_form(transformation=True)
    sage: A * P == P * F and F == sage_krylov.frobenius_form(A)
    True
"""

import pkgutil as _pkgutil
from importlib.machinery import PathFinder as _PathFinder

# Sage started in a checkout finds the sources first, which have no extensions: the installed copy must serve.
__path__ = [path for path in _pkgutil.extend_path(__path__, __name__) if _PathFinder.find_spec("_core", [path])][:1]
if not __path__:
    raise ImportError("sage_krylov is not built: run `sage -pip install .` or `make demo` in its source folder")

from sage_krylov import _sage, _types, polymat
from sage_krylov._library import core as _native
from sage_krylov.acceleration import accelerate
from sage_krylov.decomposition import FrobeniusDecomposition
from sage_krylov.frobenius import (
    evaluate_polynomial,
    fast_power,
    frobenius_decomposition,
    frobenius_form,
    similarity_invariants,
    similarity_transformation,
)
from sage_krylov.krylov import (
    kalman_decomposition,
    krylov_fraction,
    krylov_iterates,
    maximal_krylov_basis,
    maximal_krylov_indices,
    vector_minpoly,
)
from sage_krylov.settings import get_num_threads, info, set_num_threads

__version__ = _native.version

__all__ = [
    "FrobeniusDecomposition",
    "accelerate",
    "evaluate_polynomial",
    "fast_power",
    "frobenius_decomposition",
    "frobenius_form",
    "get_num_threads",
    "info",
    "kalman_decomposition",
    "krylov_fraction",
    "krylov_iterates",
    "maximal_krylov_basis",
    "maximal_krylov_indices",
    "polymat",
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
)

# A misspelt SAGE_KRYLOV_KERNEL is reported now, and not by the first computation.
_native.active_kernel()

for _method in METHODS:
    if not hasattr(_sage.Matrix, _method.__name__):
        _types.set_attribute(_sage.Matrix, _method.__name__, _method)
