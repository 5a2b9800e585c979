#!/bin/sh
# Installs those of the given Debian packages that are missing. Elsewhere it only names them.
set -e
if ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian: make sure that you have the equivalents of $*"
  exit 0
fi
missing=
for package in "$@"; do
  dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
done
[ -n "$missing" ] || exit 0
echo "Installing with apt:$missing"
sudo=
[ "$(id -u)" = 0 ] || sudo=sudo
# One source that is out of reach or out of date is no reason to stop, since apt may know the packages already.
$sudo apt-get update -qq || echo "apt could not refresh all of its lists, and goes on with those that it has"
# shellcheck disable=SC2086
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $missing >/dev/null
