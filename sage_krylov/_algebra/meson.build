python.install_sources(
  '__init__.py',
  'order.py',
  'reduction.py',
  subdir: 'sage_krylov/_algebra',
)
