#!/bin/sh
# Usage: run.sh [PART ..]
# The tests on other compilers, libraries and Pythons, which take too long for CI. Most parts run in a Debian tree.
set -eu
trees=build/trees

in_tree() { sh tests/platforms/tree.sh "$trees/$1" "$2" "$3"; }

# FLINT 2.9, 3.1 and the newest, with GCC 12 to 16 and Clang.
compilers() {
  sh tests/platforms/compilers.sh g++ clang
  in_tree trixie trixie "sh tests/platforms/compilers.sh g++-13 g++"
  in_tree forky forky "sh tests/platforms/compilers.sh g++-15 g++ clang"
}

# The kernels that this machine may lack, under emulators.
arm() { make test-arm; }
x86() { make test-x86; }

# The two commands of the README, in a system that has nothing but make.
readme() {
  rm -rf "$trees/fresh"
  in_tree fresh forky "make demo && make test"
}

# It goes on in the tree of the part before.
unthreaded_ntl() {
  mkdir -p "$trees/fresh/sources"
  sh tests/platforms/debian_source.sh ntl "$trees/fresh/sources"
  in_tree fresh forky "sh tests/platforms/unthreaded_ntl.sh /sources/ntl_*.orig.tar.*"
}

# The wheel is made here, so the tree is of the same suite. It has neither a compiler nor any of the libraries.
wheel() {
  make SAGE= wheel
  suite=$(. /etc/os-release && echo "$VERSION_CODENAME")
  in_tree bare "$suite" "sh tests/need.sh python3-venv && rm -rf /wheel && mkdir /wheel"
  cp dist/*.whl "$trees/bare/wheel"
  in_tree bare "$suite" '
    if command -v cc || ls /usr/lib/*/libflint* /usr/lib/*/libntl* 2>/dev/null; then exit 1; fi
    python3 -m venv /wheel/env
    /wheel/env/bin/pip install -q --only-binary :all: "$(ls /wheel/*.whl)[passagemath]"
    /wheel/env/bin/python tests/bench/demo.py'
}

# CI has the Python of this machine, and the README's part has that of forky. PYTHONS names any others to try.
pythons() {
  in_tree trixie trixie "sh tests/need.sh g++ pkg-config libflint-dev libntl-dev python3-dev python3-venv
    sh tests/platforms/python.sh python3"
  for python in ${PYTHONS:-}; do sh tests/platforms/python.sh "$python"; done
}

debian_sage() {
  sh tests/need.sh sagemath cython3 libjemalloc2 libtcmalloc-minimal4
  make SAGE=/usr/bin/sage test-sage test-accelerated test-prompts
}

# With MeatAxe, Sage has another class of matrices over small extension fields.
passagemath() {
  make SAGE= test-sage doc test-accelerated test-install test-prompts
  .venv/bin/pip install -q passagemath-meataxe
  status=0
  # That package does not find its own tables.
  MTXLIB=$(echo "$PWD"/.venv/lib/*/site-packages/sage_wheels/share/meataxe) make SAGE= test-sage || status=$?
  .venv/bin/pip uninstall -qy passagemath-meataxe
  return "$status"
}

# CI runs the tests in the activated environment. Here its programs are merely on the PATH.
conda() {
  sh tools/conda_sage.sh "$PWD/build/conda"
  PATH=$PWD/build/conda/bin:$PATH make demo test-prompts wheel
}

# The build must lie outside the sources, which it copies.
recipe() {
  micromamba create --quiet --yes --prefix "$PWD/build/rattler" --channel conda-forge rattler-build
  output=$(mktemp -d)
  build/rattler/bin/rattler-build build --recipe conda/recipe.yaml --output-dir "$output"
  rm -rf "$output"
}

[ $# -gt 0 ] || set -- compilers arm x86 readme unthreaded_ntl wheel pythons debian_sage passagemath conda recipe
for part in "$@"; do
  echo "====== $part"
  "$part"
done
