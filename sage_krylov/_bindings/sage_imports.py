"""The parts of Sage that the plugin uses, from a full Sage or a modular passagemath."""

import importlib
import sys
from typing import Any

# Sage's modules import each other in cycles, which only its own entry points resolve.
for _entry in ("sage.all", "sage.all__sagemath_modules"):
    try:
        importlib.import_module(_entry)
        break
    except ImportError:
        continue
else:
    raise ImportError(
        f"sage_krylov needs Sage, which {sys.executable} does not have. Import it at the prompt that `sage` opens, or "
        f'give this Python a Sage with `{sys.executable} -m pip install ".[passagemath]"` in the source folder'
    )

from sage.categories.fields import Fields
from sage.groups.matrix_gps import group_element
from sage.matrix.matrix2 import Matrix
from sage.matrix.matrix_dense import Matrix_dense
from sage.matrix.matrix_generic_dense import Matrix_generic_dense
from sage.matrix.matrix_generic_sparse import Matrix_generic_sparse
from sage.matrix.matrix_space import MatrixSpace
from sage.matrix.matrix_sparse import Matrix_sparse
from sage.misc.latex import latex
from sage.misc.lazy_import import LazyImport
from sage.misc.misc_c import prod
from sage.misc.sageinspect import sage_getargspec
from sage.misc.verbose import get_verbose, verbose
from sage.modules.free_module import FreeModule_generic
from sage.modules.free_module_element import FreeModuleElement
from sage.modules.free_module_morphism import FreeModuleMorphism
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod import IntegerMod_abstract
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial_univariate
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression, Vector
from sage.structure.factorization import Factorization
from sage.structure.parent import Parent
from sage.structure.proof.proof import get_flag as proof_flag
from sage.structure.sequence import Sequence
from sage.version import version

# A modular Sage may come without PARI, which only orders, logarithms and roots need.
pari = LazyImport("sage.libs.pari", "pari")

# The classes of the elements of matrix groups. A Sage without GAP has only the first.
GROUP_ELEMENTS: tuple[Any, ...] = tuple(
    cls
    for cls in (group_element.MatrixGroupElement_generic, getattr(group_element, "MatrixGroupElement_gap", None))
    if isinstance(cls, type)
)

# Sage has no type annotations; these names say what a parameter is.
SageMatrix = Any
SageVector = Any
SagePolynomial = Any
SageRing = Any

__all__ = [
    "GF",
    "GROUP_ELEMENTS",
    "QQ",
    "ZZ",
    "Element",
    "Expression",
    "Factorization",
    "Fields",
    "FiniteField",
    "FreeModuleElement",
    "FreeModuleMorphism",
    "FreeModule_generic",
    "Integer",
    "IntegerModRing_generic",
    "IntegerMod_abstract",
    "LaurentPolynomial_univariate",
    "Matrix",
    "MatrixSpace",
    "Matrix_dense",
    "Matrix_generic_dense",
    "Matrix_generic_sparse",
    "Matrix_sparse",
    "Parent",
    "Polynomial",
    "PolynomialRing",
    "Rational",
    "SageMatrix",
    "SagePolynomial",
    "SageRing",
    "SageVector",
    "Sequence",
    "Vector",
    "get_verbose",
    "latex",
    "pari",
    "prod",
    "proof_flag",
    "sage_getargspec",
    "verbose",
    "version",
]
