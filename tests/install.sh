#!/bin/sh
# Installs the committed tree in every way that the manual names, and uses each result away from the checkout.
# The argument is a Python that has Sage.
set -eu
python=$1
checkout=$PWD
work=$checkout/build/install
rm -rf "$work"
mkdir -p "$work"
cd "$work"
git clone -q "$checkout" source

"$python" -m pip install -q build
"$python" source/setup.py sdist --outdir "$work" >/dev/null
"$python" source/setup.py bdist_wheel -q
for origin in "$work"/sage_krylov-*.tar.gz source/dist/*.whl "git+file://$work/source"; do
  rm -rf site
  "$python" -m pip install -q --no-deps --no-cache-dir --target site "$origin"
  PYTHONPATH=site "$python" -c "import sage_krylov; assert '/site/' in sage_krylov.__path__[0]"
  PYTHONPATH=site "$python" "$checkout/tests/bench/demo.py" 300 >/dev/null
  echo "works: $origin"
done

meson setup library source --prefix "$work/prefix" --libdir lib >/dev/null
meson install -C library --quiet >/dev/null
# shellcheck disable=SC2046
c++ -std=c++20 source/doc/examples/invariants.cpp -o invariants \
  $(PKG_CONFIG_PATH=prefix/lib/pkgconfig pkg-config --cflags --libs sage_krylov)
[ "$(./invariants)" = "1 2 2" ]
echo "works: meson install"

sed -i "s|'NTL/ZZ_pX.h'|'NTL/absent.h'|" source/meson.build
meson setup lacking source >lacking.log && exit 1
grep -q 'apt install libntl-dev' lacking.log
echo "works: the message for a missing library"
