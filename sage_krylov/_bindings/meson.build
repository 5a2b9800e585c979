bridge_sources = files(
  'bridge/allocator.cpp',
  'bridge/arenas.cpp',
  'bridge/buffers.cpp',
  'bridge/digit_rows.cpp',
  'bridge/element_storage.cpp',
  'bridge/elements.cpp',
  'bridge/host.cpp',
  'bridge/lists.cpp',
  'bridge/long_run.cpp',
  'bridge/polynomial_storage.cpp',
  'bridge/polynomials.cpp',
  'bridge/rational_text.cpp',
  'bridge/sparse_arrays.cpp',
  'bridge/sparse_rows.cpp',
)
# The bridge is ours and is compiled with warnings. The code that Cython writes is compiled without them.
bridge = static_library(
  'bridge',
  bridge_sources,
  dependencies: [core_dependency.partial_dependency(includes: true, compile_args: true), python.dependency()],
  cpp_args: speed,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

# The symbols of the C++ library stay private to the extension.
private_symbols = cpp.get_supported_link_arguments('-Wl,--exclude-libs,ALL')
version_macro = '-DSAGE_KRYLOV_VERSION="' + meson.project_version() + '"'
python.extension_module(
  'core',
  'core.pyx',
  objects: bridge.extract_all_objects(recursive: false),
  cpp_args: version_macro,
  link_args: private_symbols,
  cython_args: ['-I', meson.project_source_root()],
  dependencies: [core_dependency, dependency('dl')],
  override_options: ['cython_language=cpp', 'warning_level=0', 'werror=false', 'optimization=1'],
  subdir: 'sage_krylov/_bindings',
  install: true,
)
python.extension_module('linker', 'linker.pyx', subdir: 'sage_krylov/_bindings', kwargs: light_extension)
python.install_sources(
  '__init__.py',
  'core.pyi',
  'linker.pyi',
  'loading.py',
  'messages.py',
  'pari_calls.py',
  'progress.py',
  'sage_imports.py',
  subdir: 'sage_krylov/_bindings',
)
