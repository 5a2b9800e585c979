add_languages('c', 'cython', native: false)
python = import('python').find_installation(pure: false)

# The library's symbols stay private to the extension.
python.extension_module(
  '_core',
  '_core.pyx',
  'bridge/host.cpp',
  'bridge/buffers.cpp',
  'bridge/elements.cpp',
  cpp_args: '-DSAGE_KRYLOV_VERSION="' + meson.project_version() + '"',
  link_args: cpp.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  cython_args: ['-I', meson.project_source_root()],
  dependencies: core_dependency,
  override_options: ['cython_language=cpp', 'warning_level=0'],
  subdir: 'sage_krylov',
  install: true,
)
foreach name : ['_types', 'decomposition']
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
  '_forms.py',
  '_layouts.py',
  '_library.py',
  '_order.py',
  '_progress.py',
  '_sage.py',
  '_sage_krylov_methods.py',
  '_sage_methods.py',
  '_types.pyi',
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
