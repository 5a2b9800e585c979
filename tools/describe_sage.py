"""Prints what the Makefile must know about a Sage, as settings for make. That Sage's own Python runs this file."""

import sys
from pathlib import Path

print(f"SAGE_PYTHON := {sys.executable}")
print(f"CONDA := {sys.prefix if Path(sys.prefix, 'conda-meta').is_dir() else ''}")
