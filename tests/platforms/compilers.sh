#!/bin/sh
# Usage: compilers.sh COMPILER ..
# Builds the C++ library and its tests with each of these compilers, which are named as Debian's packages are, and runs
# the tests. Any warning is an error, and so is a missing #include, which precompiled headers would hide.
set -eu
sh tests/need.sh meson pkg-config libgmp-dev libflint-dev libntl-dev "$@"
# Debian's NTL may need symbols that an older GCC's copy of libstdc++ lacks. The system's copy has them at run time.
export LDFLAGS=-Wl,--allow-shlib-undefined
for package in "$@"; do
  compiler=$(echo "$package" | sed 's/^clang/clang++/')
  folder=build/strict-$package
  echo "=== $($compiler --version | head -n 1), FLINT $(dpkg-query -W -f '${Version}' libflint-dev)"
  [ -f "$folder/build.ninja" ] || CXX=$compiler meson setup "$folder" -Dtests=true -Dwerror=true -Db_pch=false >/dev/null
  ninja --quiet -C "$folder"
  "$folder/tests/cpp/tests" --kernels | xargs -P 2 -I {} env SAGE_KRYLOV_KERNEL={} "$folder/tests/cpp/tests"
done
