#!/bin/sh
# Compiles the sources that use FLINT against its newest version in conda-forge, since its interface changes often.
set -eu
prefix=$PWD/build/newest-flint
[ -d "$prefix/include/flint" ] || micromamba create --quiet --yes --prefix "$prefix" --channel conda-forge libflint
grep 'define FLINT_VERSION' "$prefix/include/flint/flint.h"
grep -rlE '<flint/|flint(_polynomials)?\.hpp' src --include='*.cpp' | sed 's/.*/#include "&"/' |
  c++ -std=c++20 -fsyntax-only -Wall -Wextra -Werror -I. -Isrc -isystem "$prefix/include" -include src/pch/standard.hpp -xc++ -
