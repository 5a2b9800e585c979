#!/bin/sh
# Usage: sanitized.sh PYTHON BUILD_FOLDER
# Runs the tests of the conversions on a copy of the installed plugin whose bridge is compiled with sanitizers.
set -eu
python=$1 site=$PWD/$2/sanitized
extension=core$("$python" -c 'import sysconfig; print(sysconfig.get_config_var("EXT_SUFFIX"))')
ninja --quiet -C "$2" "tests/sage/$extension"
rm -rf "$site"
mkdir "$site"
cp -R "$("$python" -c 'import site; print(site.getsitepackages()[0])')/sage_krylov" "$site"
cp "$2/tests/sage/$extension" "$site/sage_krylov/_bindings"
# The sanitizer refuses deep binding. The plugin is therefore imported before Sage, as on a system that lacks it.
rm "$site"/sage_krylov/_bindings/linker.*.so
echo "DEEP_BINDING = 0" >"$site/sage_krylov/_bindings/linker.py"
# The probes of layouts hand addresses that may be wrong to the system, which checks them.
echo "interceptor_name:write" >"$site/suppressions"

compiler=$(echo "${CXX:-c++}" | awk '{ print $NF }')
LD_PRELOAD="$("$compiler" -print-file-name=libasan.so) $("$compiler" -print-file-name=libstdc++.so)" \
  ASAN_OPTIONS=detect_leaks=0:malloc_context_size=0:alloc_dealloc_mismatch=0:suppressions=$site/suppressions \
  PYTHONMALLOC=malloc PYTHONPATH=$site setarch -R "$python" -c "
import sys, sage_krylov, pytest
assert sage_krylov.__path__[0].startswith('$site')
sys.exit(pytest.main(['-q', '--capture=sys', 'tests/sage/test_layouts.py', 'tests/sage/test_extensions.py', '-k', 'not polynomials_are']))"
