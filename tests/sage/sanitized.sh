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

# Sage keeps its memory to the end, and has its own handlers of signals.
options=detect_leaks=0:malloc_context_size=0:alloc_dealloc_mismatch=0:handle_segv=0:handle_sigbus=0:handle_sigfpe=0
compiler=${CXX:-c++}
LD_PRELOAD="$("$compiler" -print-file-name=libasan.so) $("$compiler" -print-file-name=libstdc++.so)" \
  ASAN_OPTIONS=$options PYTHONMALLOC=malloc PYTHONPATH=$site setarch -R "$python" tests/sage/sanitized.py
