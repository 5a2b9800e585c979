"""The names of the Sage prompt. Sage's terminal and its Jupyter kernel import this module, which passagemath lacks."""

from sage.all__sagemath_modules import *  # noqa: F403
from sage.all__sagemath_repl import *  # noqa: F403
