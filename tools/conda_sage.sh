#!/bin/sh
# Installs Sage from conda-forge into the folder that is its argument, unless it is there already.
set -eu
[ ! -x "$1/bin/sage" ] || exit 0
echo "Installing Sage from conda-forge into $1"
micromamba create --quiet --yes --prefix "$1" --file "$(dirname "$0")/../conda/environment.yml"
