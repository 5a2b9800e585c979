#!/bin/sh
# Installs the C++ library from the build folder that is the argument, and uses it as the programs of the releases do.
set -eu
here=$(dirname "$0")
root=$(cd "$1" && pwd)/installed
rm -rf "$root"
meson install -C "$1" --no-rebuild --tags devel --quiet --destdir "$root" >/dev/null

# No released header may be missing.
headers=$(find "$root" -type d -path '*/include/sage_krylov')
(cd "$headers" && xargs ls >/dev/null) <"$here/headers.txt"

# Each program is compiled with every installed header. Those that bring in FLINT's macros are left to the program.
includes=$(cd "$headers" && grep -rL '<flint/' . | sed 's/^../-include /')
PKG_CONFIG_PATH=$(dirname "$(find "$root" -name sage_krylov.pc)")
export PKG_CONFIG_PATH
flags=$(pkg-config --define-variable=prefix="${headers%/include/*}" --cflags --libs sage_krylov)
for program in "$here"/*.cpp; do
  # shellcheck disable=SC2086
  ${CXX:-c++} -std=c++20 $includes "$program" -o "$root/program" $flags ${LDFLAGS:-}
  "$root/program"
done
