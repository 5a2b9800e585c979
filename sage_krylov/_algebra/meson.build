python.install_sources(
  '__init__.py',
  'components.py',
  'field_logarithm.py',
  'integers.py',
  'known_primes.py',
  'logarithm.py',
  'order.py',
  'periods.py',
  'primary.py',
  'reduction.py',
  'roots.py',
  subdir: 'sage_krylov/_algebra',
)
