python.install_sources(
  '__init__.py',
  'arguments.py',
  'companion_blocks.py',
  'elements.py',
  'fields.py',
  'layouts.py',
  'linear_maps.py',
  'matrices.py',
  'memory.py',
  'polynomials.py',
  'vectors.py',
  subdir: 'sage_krylov/_conversion',
)
