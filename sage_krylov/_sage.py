"""The parts of Sage that the plugin uses, from a full Sage or a modular passagemath."""

import importlib
from typing import Any

# Sage's modules import each other in cycles, which only its own entry points resolve.
for _entry in ("sage.all", "sage.all__sagemath_modules"):
    try:
        importlib.import_module(_entry)
        break
    except ImportError:
        continue
else:
    raise ImportError("sage_krylov needs Sage: run it with `sage -python`, or install sage-krylov[passagemath]")

from sage.matrix.matrix0 import Matrix as MatrixRoot
from sage.matrix.matrix2 import Matrix
from sage.matrix.matrix_dense import Matrix_dense
from sage.matrix.matrix_generic_dense import Matrix_generic_dense
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.latex import latex
from sage.misc.misc_c import prod
from sage.misc.verbose import get_verbose, verbose
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.integer_mod import IntegerMod_abstract
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.structure.element import Element, Vector
from sage.version import version

# Sage has no type annotations; these names say what a parameter is.
SageMatrix = Any
SageVector = Any
SagePolynomial = Any
SageRing = Any

__all__ = [
    "ZZ",
    "Element",
    "FiniteField",
    "Integer",
    "IntegerModRing_generic",
    "IntegerMod_abstract",
    "Matrix",
    "MatrixRoot",
    "MatrixSpace",
    "Matrix_dense",
    "Matrix_generic_dense",
    "Polynomial",
    "PolynomialRing",
    "Rational",
    "SageMatrix",
    "SagePolynomial",
    "SageRing",
    "SageVector",
    "Vector",
    "get_verbose",
    "latex",
    "prod",
    "verbose",
    "version",
]
