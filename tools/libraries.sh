#!/bin/sh
# Builds GMP, MPFR, FLINT and NTL from their sources into the folder that is its argument. cibuildwheel runs it,
# since its systems have no packages of them. Nothing is tuned to the processor that builds, because the wheel runs
# on others.
set -eu
prefix=$1
cd "$(mktemp -d)"
jobs=$(getconf _NPROCESSORS_ONLN)
export CPPFLAGS="-I$prefix/include" LDFLAGS="-L$prefix/lib -Wl,-rpath,$prefix/lib"

# build URL FOLDER OPTION ..
build() {
  curl --fail --location --silent --show-error --output archive "$1"
  tar -xf archive
  folder=$2
  shift 2
  (cd "$folder" && ./configure "$@" && make -j "$jobs" && make install)
}

shared="--prefix=$prefix --enable-shared --disable-static"
# A generic name for the processor keeps FLINT from choosing instructions by the machine that builds.
generic=--host=$(cc -dumpmachine)
# shellcheck disable=SC2086
{
  build https://ftp.gnu.org/gnu/gmp/gmp-6.3.0.tar.xz gmp-6.3.0 $shared "$generic" --enable-fat CFLAGS="-O2 -std=gnu17"
  build https://ftp.gnu.org/gnu/mpfr/mpfr-4.2.2.tar.xz mpfr-4.2.2 $shared --with-gmp="$prefix"
  build https://github.com/flintlib/flint/releases/download/v3.3.1/flint-3.3.1.tar.gz flint-3.3.1 $shared "$generic" \
    --with-gmp="$prefix" --with-mpfr="$prefix" --disable-assembly
  build https://libntl.org/ntl-11.5.1.tar.gz ntl-11.5.1/src PREFIX="$prefix" GMP_PREFIX="$prefix" SHARED=on NATIVE=off \
    TUNE=generic NTL_THREADS=on
}
