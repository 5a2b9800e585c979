"""Other Sages, allocators and dynamic linkers than the usual ones. Each runs in a process of its own."""

import ctypes.util
import os
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from support import run_script

from sage_krylov._bindings import core

FLINT_CLASS = Path(__file__).with_name("flint_class")

# Work that reaches FLINT, NTL and GMP.
WORK = """
        for p in (2, 65521, 2**127 - 1):
            A = block_diagonal_matrix([random_matrix(GF(p), 400 if p == 2 else 40)] * 2).dense_matrix()
            u = random_vector(GF(p), A.nrows())
            same = A.krylov_iterates(u, 900, algorithm="polynomial") == A.krylov_iterates(u, 900, algorithm="naive")
            print(same and A.frobenius_decomposition().power(5) == A.fast_power(2) ** 2 * A)
"""
# Sage's own libraries, made to win over any that are loaded later.
GLOBAL_LIBRARIES = """
        import ctypes, sage.libs.singular.function
        R = PolynomialRing(GF(7), "a,b")
        (R.gen(0) ** 2 - R.gen(1) ** 2).factor()
        for path in sages_libraries():
            ctypes.CDLL(path, ctypes.RTLD_GLOBAL)
"""
PRELUDE = """
        import os, sys, types

        def sages_libraries():
            paths = {line.split()[-1] for line in open("/proc/self/maps")}
            paths = [p for p in paths if any(name in p for name in ("libflint", "libntl", "libgmp"))]
            return [p for p in paths if "passagemath" in p] or [p for p in paths if "sage_krylov" not in p]

        def forget_deep_binding():
            del os.RTLD_DEEPBIND
            sys.modules["sage_krylov._bindings.linker"] = types.SimpleNamespace(DEEP_BINDING=0)
"""
SAGE = "\n        from prompt import *\n"
PLUGIN = "\n        import sage_krylov\n"

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="is about the dynamic linker of Linux")


@linux_only
def test_singular_loaded_first():
    assert run_script(PRELUDE + SAGE + GLOBAL_LIBRARIES + PLUGIN + WORK).split() == ["True"] * 3


@linux_only
@pytest.mark.parametrize("allocator", ["jemalloc", "tcmalloc_minimal"])
@pytest.mark.parametrize("start", [SAGE + GLOBAL_LIBRARIES + PLUGIN, PLUGIN + SAGE], ids=["Sage first", "plugin first"])
def test_a_preloaded_allocator(allocator, start):
    library = ctypes.util.find_library(allocator)
    if library is None:
        pytest.skip(f"{allocator} is not installed")
    assert run_script(PRELUDE + start + WORK, LD_PRELOAD=library).split() == ["True"] * 3


@linux_only
def test_without_deep_binding_the_plugin_goes_first():
    script = PRELUDE + "\n        forget_deep_binding()" + PLUGIN + SAGE + GLOBAL_LIBRARIES + WORK
    assert run_script(script).split() == ["True"] * 3


@linux_only
@pytest.mark.parametrize("library", ["flint", "ntl"])
def test_without_deep_binding_another_copy_is_refused(library, tmp_path):
    name, symbol = {"flint": ("FLINT", "flint_malloc"), "ntl": ("NTL", "_Z10_ntl_gfreeP17_ntl_gbigint_body")}[library]
    other = tmp_path / "other.so"
    subprocess.run(["cc", "-shared", "-xc", "-", "-o", other], input=f"int {symbol};", text=True, check=True)
    attempt = f"""
        import ctypes
        ctypes.CDLL({os.fspath(other)!r}, ctypes.RTLD_GLOBAL)
        forget_deep_binding()
        try:
            import sage_krylov
        except ImportError as error:
            print(error)
    """
    assert run_script(PRELUDE + attempt).startswith(f"another copy of {name} is already loaded")


@linux_only
def test_without_deep_binding_the_same_copies_may_be_loaded_first():
    """That is what a Sage does which shares its libraries with the plugin."""
    if "passagemath" in Path("/proc/self/maps").read_text():
        pytest.skip("this Sage has its own copies, and cannot be imported after others")
    script = f"""
        import ctypes, re, subprocess
        for path in re.findall(r"lib(?:flint|ntl).* => (\\S+)", subprocess.getoutput("ldd {core.__file__}")):
            print(bool(ctypes.CDLL(path, ctypes.RTLD_GLOBAL)))
        forget_deep_binding()
        import sage_krylov
        print(sage_krylov.get_num_threads() > 0)
    """
    assert run_script(PRELUDE + script).split() == ["True"] * 3


def test_sources_that_are_not_built_name_the_command_that_builds_them():
    root = Path(__file__).parents[2]
    result = subprocess.run([sys.executable, "-ESc", "import sage_krylov"], cwd=root, capture_output=True, text=True)
    assert re.search(rf"ImportError: .* `{re.escape(sys.executable)} -m pip install[ \w-]* \.`", result.stderr)


@pytest.fixture(scope="module")
def flint_class(tmp_path_factory):
    """The folder of the compiled stand-in."""
    import sage.matrix.matrix_dense

    folder = tmp_path_factory.mktemp("flint_class")
    sage_folder = Path(sage.matrix.matrix_dense.__file__).parents[1]
    source, module = FLINT_CLASS / "matrix_modn_dense_flint.pyx", folder / "matrix_modn_dense_flint.so"
    subprocess.check_call([sys.executable, "-m", "cython", "-I", sage_folder.parent, source, "-o", folder / "class.c"])
    folders = [sysconfig.get_path("include"), sage_folder.parent, sage_folder / "cpython", sage_folder / "ext"]
    linking = ["-undefined", "dynamic_lookup"] if sys.platform == "darwin" else []
    command = ["cc", "-w", "-shared", "-fPIC", *linking, *(f"-I{path}" for path in folders), folder / "class.c"]
    subprocess.check_call([*command, "-o", module])
    return folder


@pytest.mark.parametrize("layout", ["table", "stride"])
def test_the_flint_class_of_the_next_sage(flint_class, layout):
    import sage.matrix

    if any(Path(folder, "matrix_modn_dense_flint.pyx").exists() for folder in sage.matrix.__path__):
        pytest.skip("this Sage has the real class, on which all the other tests run")
    script = f"""
        import sys
        sys.path += [{os.fspath(flint_class)!r}, {os.fspath(FLINT_CLASS)!r}]
        import scenario
        scenario.main({layout!r})
    """
    assert run_script(script).split() == ["passed"]
