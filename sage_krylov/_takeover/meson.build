python.extension_module('patching', 'patching.pyx', subdir: 'sage_krylov/_takeover', kwargs: light_extension)
python.install_sources(
  '__init__.py',
  'arithmetic.py',
  'fill_in.py',
  'gains.py',
  'jordan_methods.py',
  'krylov_methods.py',
  'matrix_methods.py',
  'new_methods.py',
  'patching.pyi',
  'sage_times.py',
  'signatures.py',
  'switch.py',
  subdir: 'sage_krylov/_takeover',
)
