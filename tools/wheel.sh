#!/bin/sh
# Leaves in dist/ one wheel that carries its own copies of FLINT, NTL, GMP and whatever they need.
# The argument is the Python for which the wheel is made.
set -eu
work=build/wheel
echo "Installing the tools that build and repair a wheel into $work"
"$1" -m venv --clear "$work/env"
PATH=$PWD/$work/env/bin:$PATH
rm -rf "$work/bare" dist/*.whl
pip wheel -q --no-deps --wheel-dir "$work/bare" .
if [ "$(uname)" = Darwin ]; then
  pip install -q delocate
  delocate-wheel --wheel-dir dist "$work"/bare/*.whl
else
  pip install -q auditwheel patchelf
  auditwheel repair --only-plat --wheel-dir dist "$work"/bare/*.whl 2>"$work/log" || { cat "$work/log" >&2; exit 1; }
fi
ls dist/*.whl
