#!/bin/sh
# Runs the tests against an NTL without support for threads, which is how Sage builds it. The argument is the archive
# of Debian's source package. The system's FLINT must be version 3, since Debian's FLINT 2 links the threaded NTL.
set -eu
prefix=$PWD/build/unthreaded-ntl
sh tests/need.sh perl libtool-bin

if [ ! -f "$prefix/lib/libntl.so" ]; then
  echo "Building NTL without threads into $prefix"
  mkdir -p "$prefix/source"
  tar -xf "$1" -C "$prefix/source" --strip-components 1
  (cd "$prefix/source/src" && ./configure PREFIX="$prefix" NTL_THREADS=off SHARED=on NATIVE=off CXXFLAGS=-O1 \
    LIBTOOL_LINK_FLAGS=-shared && sed -i 's/--mode=compile/--tag=disable-static --mode=compile/' makefile &&
    make -j 2 && make install) >"$prefix/log" 2>&1 || { tail "$prefix/log" >&2; exit 1; }
fi

make .venv/.plugin .venv/.test-tools
export CPPFLAGS="-isystem $prefix/include" LDFLAGS="-L$prefix/lib" LD_LIBRARY_PATH="$prefix/lib"
PATH=$PWD/.venv/bin:$PWD/build/tools/bin:$PATH
.venv/bin/pip install -q --no-deps --no-build-isolation --upgrade --target "$prefix/site" \
  --config-settings=build-dir="$prefix/build" --config-settings=setup-args=-Dtests=true .
if ! readelf --dyn-syms --wide "$prefix"/site/sage_krylov/_bindings/core.*.so | grep -q ' OBJECT .* _ZN3NTL8zz_pInfoE'; then
  echo "The modulus of NTL is not a plain global variable, so the plugin was built with the wrong NTL." >&2
  exit 1
fi
ninja --quiet -C "$prefix/build" tests/cpp/tests
"$prefix/build/tests/cpp/tests"
PYTHONPATH=$prefix/site .venv/bin/python -m pytest -q -k "ntl or threads or ctrl_c or decomposition"
PYTHONPATH=$prefix/site:tests/sage .venv/bin/python tests/platforms/shared_ntl.py "$prefix/lib/libntl.so"
