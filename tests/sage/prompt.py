"""The global names of the Sage prompt, from a full Sage or from a modular passagemath."""

try:
    from sage.all import *  # noqa: F403
except ImportError:
    from sage.all__sagemath_modules import *  # noqa: F403
