#!/bin/sh
# Usage: debian_source.sh PACKAGE FOLDER
# Downloads a source package of this Debian into the folder. The system's own lists of sources are left alone.
set -eu
folder=$(cd "$2" && pwd)
mkdir -p "$folder/lists/partial"
# shellcheck disable=SC2016
apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Label: Debian' 'Component: main' |
  sort -u >"$folder/sources.list"
apt="apt-get -qq -o Dir::Etc::SourceList=$folder/sources.list -o Dir::Etc::SourceParts=- -o Dir::State::Lists=$folder/lists"
cd "$folder"
$apt update
$apt source --download-only "$1"
