add_languages('c', 'cython', native: false)
python = import('python').find_installation(pure: false)

# The bridge is ours and is compiled with warnings. The code that Cython writes is compiled without them.
bridge = static_library(
  'bridge',
  'bridge/allocator.cpp',
  'bridge/buffers.cpp',
  'bridge/elements.cpp',
  'bridge/host.cpp',
  dependencies: [core_dependency.partial_dependency(includes: true, compile_args: true), python.dependency()],
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

# The symbols of the C++ library stay private to the extension.
python.extension_module(
  '_core',
  '_core.pyx',
  objects: bridge.extract_all_objects(recursive: false),
  cpp_args: '-DSAGE_KRYLOV_VERSION="' + meson.project_version() + '"',
  link_args: cpp.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  cython_args: ['-I', meson.project_source_root()],
  dependencies: [core_dependency, dependency('dl')],
  override_options: ['cython_language=cpp', 'warning_level=0'],
  subdir: 'sage_krylov',
  install: true,
)
foreach name : ['_linker', '_types', 'decomposition']
  python.extension_module(
    name,
    name + '.pyx',
    override_options: ['cython_language=cpp', 'warning_level=0', 'optimization=1'],
    subdir: 'sage_krylov',
    install: true,
  )
endforeach

python.install_sources(
  '__init__.py',
  '_arguments.py',
  '_conversion.py',
  '_core.pyi',
  '_fields.py',
  '_fill_in.py',
  '_forms.py',
  '_gains.py',
  '_help.py',
  '_layouts.py',
  '_library.py',
  '_linker.pyi',
  '_order.py',
  '_polynomials.py',
  '_progress.py',
  '_sage.py',
  '_sage_krylov_methods.py',
  '_sage_methods.py',
  '_sage_times.py',
  '_types.pyi',
  '_vectors.py',
  'acceleration.py',
  'decomposition.pyi',
  'decomposition.pyx',
  'frobenius.py',
  'krylov.py',
  'polymat.py',
  'py.typed',
  'settings.py',
  subdir: 'sage_krylov',
)
