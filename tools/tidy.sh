#!/bin/sh
# Runs clang-tidy on the C++ files of the folders that are its arguments.
#
# Most of its time goes into the standard headers, so it first reads the files of a folder as one. If that fails, it
# reads each file alone, which decides and gives the true places. Some folders are known not to compile as one file.
set -eu
python_headers=$(python3 -c 'import sysconfig; print(sysconfig.get_path("include"))')
tidy() { clang-tidy --quiet --extra-arg=-isystem"$python_headers" "$@"; }

for folder in "$@"; do
  joined=build/tidy/$(echo "$folder" | tr / -).cpp
  mkdir -p build/tidy
  cat "$folder"/*.cpp >"$joined"
  case $folder in
    src/dense/kernels* | tests/cpp | tests/released) ;;
    *) tidy --extra-arg=-I"$folder" "$joined" >"$joined.log" 2>&1 && continue ;;
  esac
  tidy "$folder"/*.cpp
done
