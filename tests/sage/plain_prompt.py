"""The Sage prompt in which Sage's own doctests run."""

from prompt import *  # noqa: F403

if "var" in globals():
    x = globals()["var"]("x")
