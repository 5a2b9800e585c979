#!/bin/sh
# Usage: tree.sh FOLDER SUITE COMMAND
# Runs a shell command in a copy of the project, inside a minimal Debian system of that suite. The system is made in
# the folder on first use, and keeps what earlier commands have installed and built. This needs root.
set -eu
tree=$1 suite=$2 command=$3
[ "$(id -u)" = 0 ] || { echo "Only root can enter a Debian tree." >&2; exit 1; }

if [ ! -f "$tree/.ready" ]; then
  sh tests/need.sh debootstrap
  echo "Installing Debian $suite into $tree"
  rm -rf "$tree/debootstrap"
  mkdir -p "$tree"
  # An older debootstrap does not know the newer names, and the script of sid serves them all.
  debootstrap --variant=minbase --include=make,ca-certificates "$suite" "$tree" "" sid >"$tree.log" ||
    { tail "$tree.log" >&2; exit 1; }
  touch "$tree/.ready"
fi

# The tree reaches the network as the host does, and trusts the same authorities.
cp /etc/resolv.conf /etc/hosts "$tree/etc"
cp /etc/ssl/certs/ca-certificates.crt "$tree/etc/host-certificates.crt"

mkdir -p "$tree/project"
(cd "$tree/project" && rm -rf conda doc sage_krylov src tests tools)
tar -c --exclude=__pycache__ LICENSE Makefile README.rst meson.build meson_options.txt pyproject.toml setup.py \
  conda doc sage_krylov src tests tools | tar -x -C "$tree/project"

# The mounts are private to the command, so the folder can be deleted at any time without harm to the host.
# shellcheck disable=SC2016
exec unshare --mount sh -ec '
  mount -t proc proc "$1/proc"
  mount --rbind /dev "$1/dev"
  exec chroot "$1" env -i HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin:/sbin:/bin \
    PIP_CERT=/etc/host-certificates.crt SSL_CERT_FILE=/etc/host-certificates.crt sh -ec "cd /project; $2"
' sh "$tree" "$command"
