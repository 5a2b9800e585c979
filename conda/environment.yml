# Sage, with all that the plugin needs to build: conda env create --file conda/environment.yml
# Sage's package brings a compiler, make, FLINT and NTL.
name: sage-krylov
channels:
  - conda-forge
dependencies:
  - sage
