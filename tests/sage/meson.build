# The extension once more, with sanitizers on the code that touches the memory of Sage's objects.
sanitizers = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all']
python.extension_module(
  'core',
  '../../sage_krylov/_bindings/core.pyx',
  bridge_sources,
  '../../src/dense/storage/entries.cpp',
  include_directories: '../../sage_krylov/_bindings',
  cpp_args: sanitizers + version_macro,
  cython_args: ['-I', meson.project_source_root()],
  link_args: sanitizers + private_symbols,
  dependencies: [core_dependency, dependency('dl')],
  override_options: ['cython_language=cpp', 'warning_level=0', 'werror=false', 'optimization=0'],
  build_by_default: false,
)
