#!/bin/sh
# Compiles the C++ tests for 64-bit ARM, and runs them on each ARM kernel under the emulator qemu-user.
set -eu
sh tests/need.sh g++-aarch64-linux-gnu qemu-user
work=$PWD/build/arm
root=$work/root

# Debian's libraries for ARM cannot all be installed beside those of this machine. So they are unpacked into a folder,
# by an apt that has its own lists and believes that nothing is installed.
if [ ! -f "$root/.ready" ]; then
  echo "Unpacking FLINT, NTL and GMP for ARM into $root"
  mkdir -p "$work/apt/lists/partial" "$work/apt/archives/partial" "$root"
  : >"$work/apt/status"
  for command in update "install --download-only --no-install-recommends libflint-dev libntl-dev libgmp-dev"; do
    # shellcheck disable=SC2086
    apt-get -qq -y -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)" \
      -o Dir::State="$work/apt" -o Dir::State::status="$work/apt/status" -o Dir::Cache="$work/apt" $command
  done
  for package in "$work"/apt/archives/*.deb; do dpkg-deb -x "$package" "$root"; done
  touch "$root/.ready"
fi

libraries=$root/usr/lib/aarch64-linux-gnu
cat >"$work/cross.ini" <<END
[binaries]
cpp = 'aarch64-linux-gnu-g++'
ar = 'aarch64-linux-gnu-ar'
strip = 'aarch64-linux-gnu-strip'

[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'

[built-in options]
cpp_args = ['-isystem', '$root/usr/include', '-isystem', '$root/usr/include/aarch64-linux-gnu']
cpp_link_args = ['-L$libraries', '-Wl,-rpath-link,$libraries']
END
[ -f "$work/build.ninja" ] || meson setup "$work" --cross-file "$work/cross.ini" -Dtests=true -Dwerror=true >/dev/null
ninja --quiet -C "$work"

export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu QEMU_SET_ENV="LD_LIBRARY_PATH=$libraries"
tests=$work/tests/cpp/tests
# The Cortex-A72 lacks the dot-product instructions, and the Neoverse N1 has them.
[ "$(qemu-aarch64 -cpu cortex-a72 "$tests" --kernels | xargs)" = "neon portable" ]
[ "$(qemu-aarch64 -cpu neoverse-n1 "$tests" --kernels | xargs)" = "dotprod neon portable" ]
printf 'SAGE_KRYLOV_KERNEL=%s qemu-aarch64 -cpu %s\n' dotprod neoverse-n1 neon cortex-a72 portable cortex-a72 |
  SAGE_KRYLOV_STEP=7 xargs -P 2 -I {} sh -c "env {} '$tests'"
