python.install_sources(
  '__init__.py',
  'dispatcher.py',
  'files.py',
  'folder.py',
  'worker.py',
  subdir: 'sage_krylov/_long_runs',
)
