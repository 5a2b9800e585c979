# The plugin as a conda package: rattler-build build --recipe conda/recipe.yaml --output-dir /some/folder
package:
  name: sage-krylov
  version: 1.3.0

source:
  path: ..

build:
  script: ${{ PYTHON }} -m pip install --no-deps --no-build-isolation .

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ compiler('cxx') }}
    - ninja
    - pkg-config
  host:
    - python
    - pip
    - meson-python
    - cython
    - gmp
    - libflint
    - ntl
    # It is here so that the package gets the versions of Python, FLINT and NTL that Sage has.
    - sage
  run:
    - python
    - sage

tests:
  - script: python tests/bench/demo.py 500
    files:
      source:
        - tests/bench/demo.py

about:
  summary: Krylov bases, Frobenius forms and fast powers of matrices over finite fields, QQ, ZZ and Zmod(n), for SageMath
  license: GPL-2.0-or-later
  license_file: LICENSE
