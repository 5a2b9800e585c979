#!/bin/sh
# Usage: python.sh PYTHON
# Builds the plugin for that Python, with warnings as errors, and runs the Python tests on passagemath.
set -eu
version=$("$1" -c 'import sys; print(*sys.version_info[:2], sep=".")')
env=build/python-$version
echo "=== Python $version"
"$1" -m venv "$env"
"$env/bin/pip" install -q --prefer-binary pytest hypothesis numpy scipy passagemath-singular \
  passagemath-modules passagemath-flint passagemath-linbox passagemath-ntl passagemath-pari passagemath-repl \
  passagemath-database-cunningham
"$env/bin/pip" install -q --no-deps --force-reinstall --config-settings=setup-args=-Dwerror=true .
"$env/bin/python" -m pytest -q
