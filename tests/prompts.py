"""Types the README's example at the prompt of `make sage` and into a notebook of `make notebook`."""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LAUNCHER = [sys.executable, ROOT / "tools" / "prompt.py"]
LAST_LINE = "print('digits', len(str(2^256 - 189)), 'equal', B == A.fast_power(2^256 - 190) * A)"
EXPECTED = "digits 78 equal True"


def example():
    lines = re.findall(r"^    (sage|\.\.\.\.): (.*)$", (ROOT / "README.rst").read_text(), re.M)
    statements = []
    for mark, line in lines:
        statements += [line] if mark == "sage" else [f"{statements.pop()}\n{line}"]
    return [*statements, LAST_LINE]


def at_the_prompt():
    typed = "".join(f"{statement}\n\n" for statement in example())
    return subprocess.run([*LAUNCHER, "sage"], input=typed, capture_output=True, text=True, check=True).stdout


def in_a_notebook():
    cell = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None}
    notebook = {
        "cells": [cell | {"source": statement} for statement in example()],
        "metadata": {"kernelspec": {"name": "sagemath", "display_name": "SageMath"}},
        "nbformat": 4,
        "nbformat_minor": 4,
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "example.ipynb")
        path.write_text(json.dumps(notebook))
        command = [*LAUNCHER, "jupyter", "nbconvert", "--execute", "--to", "markdown", "--stdout", path]
        return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


if __name__ == "__main__":
    os.chdir(ROOT)
    for run in (at_the_prompt, in_a_notebook):
        output = run()
        if EXPECTED not in output or "Error" in output or "False" in output:
            sys.exit(f"The example fails {run.__name__.replace('_', ' ')}:\n{output}")
        print(f"The example works {run.__name__.replace('_', ' ')}.")
