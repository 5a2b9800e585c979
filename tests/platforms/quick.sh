#!/bin/sh
# Builds the C++ tests with the system's GCC and libraries in the least time, and runs a seventh of their cases.
# compilers.sh is the thorough version.
set -eu
sh tests/need.sh meson pkg-config libgmp-dev libflint-dev libntl-dev g++
echo "=== $(g++ --version | head -n 1), FLINT $(dpkg-query -W -f '${Version}' libflint-dev)"
[ -f build/quick/build.ninja ] || meson setup build/quick -Dtests=true -Dwerror=true -Dunity=on -Dunity_size=30 -Doptimization=1 >/dev/null
ninja --quiet -C build/quick tests/cpp/tests
SAGE_KRYLOV_STEP=7 build/quick/tests/cpp/tests
