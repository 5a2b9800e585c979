#!/bin/sh
# Usage: emulated_x86.sh PROCESSOR:KERNEL ..
# Runs the tests of the kernels on x86 kernels that this machine may lack. The emulator Bochs plays each processor,
# which must have GFNI. It boots a Linux that holds nothing but the tests.
# This script is meant for a tree of Debian trixie, which has Bochs 3.0. Version 3.1 fails to boot Linux. Neither can
# run amx, since they lack a feature without which Linux does not allow AMX.
set -eu
sh tests/need.sh g++ meson pkg-config libgmp-dev libflint-dev libntl-dev \
  bochs bochsbios bochs-term vgabios busybox-static cpio genisoimage isolinux syslinux-common
work=$PWD/build/emulated-x86
[ -f "$work/build.ninja" ] || meson setup "$work" -Dtests=true >/dev/null
ninja --quiet -C "$work"
cd "$work"

if [ ! -f linux ]; then
  image=$(apt-cache depends --recurse --no-recommends --no-suggests --no-conflicts --no-breaks linux-image-cloud-amd64 |
    grep -E '^linux-(image|binary)-[0-9]')
  # shellcheck disable=SC2086
  apt-get download -qq $image
  for package in linux-*.deb; do dpkg-deb -x "$package" unpacked; done
  cp "$(find unpacked -name 'vmlinuz*' -type f | head -n 1)" linux
fi

rm -rf root && mkdir root
# shellcheck disable=SC2046
cp -L --parents /usr/bin/busybox $(ldd tests/cpp/tests | grep -o '/[^ ]*') root
cp tests/cpp/tests root
cat >root/init <<'END'
#!/usr/bin/busybox sh
/usr/bin/busybox mkdir /proc && /usr/bin/busybox mount -t proc proc /proc
/usr/bin/busybox grep -ow -m 1 gfni /proc/cpuinfo
/tests kernel_
/usr/bin/busybox sleep 1
/usr/bin/busybox poweroff -f
END
chmod +x root/init

emulate() {
  processor=${1%:*} kernel=${1#*:}
  rm -rf "$kernel" && mkdir -p "$kernel/disc"
  (cd root && find . | cpio --quiet -o -H newc) >"$kernel/disc/root"
  cp linux /usr/lib/ISOLINUX/isolinux.bin /usr/lib/syslinux/modules/bios/ldlinux.c32 "$kernel/disc"
  cd "$kernel"
  # Linux hands a setting that it does not know to the first process, as a variable of the environment.
  echo "default linux initrd=root console=ttyS0 quiet mitigations=off panic=-1 SAGE_KRYLOV_KERNEL=$kernel" >disc/isolinux.cfg
  genisoimage -quiet -b isolinux.bin -no-emul-boot -boot-load-size 4 -boot-info-table -o disc.iso disc
  cat >settings <<END
cpu: model=$processor, ips=100000000, reset_on_triple_fault=0
megs: 1024
vgaromimage: file=/usr/share/bochs/VGABIOS-lgpl-latest
ata0-master: type=cdrom, path=disc.iso, status=inserted
boot: cdrom
com1: enabled=1, mode=file, dev=output
display_library: term
speaker: enabled=0
sound: driver=dummy
log: log
END
  # Bochs reports the switching off as a failure, and it draws on a terminal, which `script` provides.
  TERM=vt100 timeout 1200 script -qc 'bochs -q -f settings' /dev/null </dev/null >screen || true
  echo "=== $processor"
  cat output
  grep -q "^gfni" output && grep -q "^kernel $kernel: .* 0 failed" output
}

for pair in "$@"; do (emulate "$pair"); done
