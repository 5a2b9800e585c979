"""The Sage prompt in which Sage's own doctests run."""

import sys

from prompt import *  # noqa: F403

if "var" in globals():
    x = globals()["var"]("x")

# GAP crashes Debian's Sage in these doctests, without any plugin. The few examples that need it fail in both runs.
sys.modules["sage.libs.gap.libgap"] = None
