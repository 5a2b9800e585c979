"""Plays the part of a Sage that shares one unthreaded NTL with the plugin, which passagemath does not.

The main thread keeps a modulus of its own in that NTL and computes with it, holding the interpreter lock as Sage does,
while two other threads run the plugin. The argument is the path of the library.
"""

import ctypes
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from prompt import GF, random_matrix

import sage_krylov
from sage_krylov._bindings.linker import DEEP_BINDING

library = Path(sys.argv[1])
helper = library.with_name("ntl_user.so")
source = Path(__file__).with_name("ntl_user.cpp")
flags = ["-shared", "-fPIC", "-isystem", library.parents[1] / "include"]
subprocess.check_call(["c++", *flags, source, library, "-o", helper])
user = ctypes.PyDLL(str(helper), DEEP_BINDING)

matrices = [random_matrix(GF(p), n) for p, n in ((2**127 - 1, 120), (2**89 - 1, 70), (65521, 90), (2, 300))]
sage_krylov.set_num_threads(1)
expected = [A.fast_power(3**500) for A in matrices]
user.set_moduli()
sys.setswitchinterval(1e-4)
for threads in (1, 2, 4):
    sage_krylov.set_num_threads(threads)
    with ThreadPoolExecutor(2) as pool:
        futures = [pool.submit(A.fast_power, 3**500) for A in matrices]
        turns = 0
        while not all(future.done() for future in futures):
            assert user.arithmetic_holds()
            turns += 1
    assert turns > 0 and [future.result() for future in futures] == expected
print("The plugin and another user of the same NTL leave each other alone.")
