"""Opens Sage with the plugin, from the Python environment that the Makefile has prepared.

prompt.py sage [ARGUMENT ..]       the terminal prompt
prompt.py jupyter COMMAND [..]     a command of Jupyter, such as ``lab``, whose only kernel is Sage

The variable SAGE names the launcher of a full Sage. Without it the environment is taken to hold passagemath. The
variable SAGE_SHELL is not empty if that launcher is of the older kind, whose Python must be started through it.
"""

import json
import os
import site
import sys
from pathlib import Path

SAGE = os.environ.get("SAGE")
BIN = Path(sys.executable).parent
FOLDER = Path(sys.prefix).resolve() / "jupyter"


def sage_variables() -> dict[str, str]:
    """Return the environment variables with which Sage finds the plugin and knows all its usual names."""
    folder = site.getsitepackages()[0] if SAGE else str(Path(__file__).resolve().with_name("passagemath"))
    variables = {"PYTHONPATH": os.pathsep.join(filter(None, [folder, os.environ.get("PYTHONPATH")]))}
    return variables if SAGE else variables | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}


def open_sage(arguments: list[str]) -> None:
    script = SAGE or str(BIN / "sage")
    # The banner of passagemath would warn that the names are missing.
    quiet = {} if SAGE else {"SAGE_BANNER": "no"}
    os.execvpe(script, [script, *arguments], os.environ | sage_variables() | quiet)


def run_jupyter(command: str, arguments: list[str]) -> None:
    python = [SAGE, "--python"] if os.environ.get("SAGE_SHELL") else [sys.executable]
    kernel = {
        "argv": [*python, "-m", "sage.repl.ipython_kernel", "-f", "{connection_file}"],
        "display_name": "SageMath",
        "language": "sage",
        "env": sage_variables(),
    }
    folder = FOLDER / "kernels" / "sagemath"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "kernel.json").write_text(json.dumps(kernel))
    # A plain Python kernel would read 2^256 as an exclusive or, so none is offered.
    options = ["--KernelSpecManager.allowed_kernelspecs=sagemath", "--KernelSpecManager.ensure_native_kernel=False"]
    if command == "lab":
        options += ["--MappingKernelManager.default_kernel_name=sagemath"] + ["--allow-root"] * (os.getuid() == 0)
    module = "jupyterlab" if command == "lab" else command
    # If Sage brings its own Jupyter, the templates and the extensions lie in Sage's environment.
    folders = [FOLDER, *(Path(prefix, "share", "jupyter") for prefix in (sys.prefix, sys.base_prefix))]
    variables = os.environ | {"JUPYTER_PATH": os.pathsep.join(map(str, folders))}
    os.execve(sys.executable, [sys.executable, "-m", module, *options, *arguments], variables)


if __name__ == "__main__":
    if sys.argv[1:2] == ["sage"]:
        open_sage(sys.argv[2:])
    elif sys.argv[1:2] == ["jupyter"] and sys.argv[2:]:
        run_jupyter(sys.argv[2], sys.argv[3:])
    sys.exit(__doc__)
