add_languages('c', 'cython', native: false)
python = import('python').find_installation(pure: false)

# The options of the extensions that do no arithmetic.
light_extension = {
  'override_options': ['cython_language=cpp', 'warning_level=0', 'werror=false', 'optimization=1'],
  'install': true,
}

subdir('_bindings')
subdir('_conversion')
subdir('_algebra')
subdir('_long_runs')
subdir('_takeover')

python.extension_module('decomposition', 'decomposition.pyx', subdir: 'sage_krylov', kwargs: light_extension)
python.install_sources(
  '__init__.py',
  'acceleration.py',
  'canonical.py',
  'centralizer.py',
  'decomposition.pyi',
  'decomposition.pyx',
  'frobenius.py',
  'intertwiners.py',
  'inverses.py',
  'krylov.py',
  'long_runs.py',
  'polymat.py',
  'py.typed',
  'recurrences.py',
  'settings.py',
  'sparse.py',
  subdir: 'sage_krylov',
)
