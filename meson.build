project(
  'sage_krylov',
  'cpp',
  version: '1.3.0',
  license: 'GPL-2.0-or-later',
  meson_version: '>=1.0',
  default_options: ['cpp_std=c++20', 'buildtype=release', 'warning_level=2', 'default_library=static'],
)
cpp = meson.get_compiler('cpp')

# library, header, and its package for apt, conda and Homebrew
required = [
  ['gmp', 'gmp.h', 'libgmp-dev', 'gmp', 'gmp'],
  ['flint', 'flint/nmod_poly_mat.h', 'libflint-dev', 'libflint', 'flint'],
  ['ntl', 'NTL/ZZ_pX.h', 'libntl-dev', 'ntl', 'ntl'],
]
libraries = [dependency('threads')]
foreach r : required
  found = cpp.find_library(r[0], has_headers: r[1], required: false)
  if not found.found()
    error(
      'The library @0@ or its header @1@ is missing. Install it with one of:\n'.format(r[0], r[1]) +
      '  apt install @0@\n  conda install -c conda-forge @1@\n  brew install @2@'.format(r[2], r[3], r[4]),
    )
  endif
  libraries += found
endforeach

subdir('src')
if get_option('python')
  subdir('sage_krylov')
endif
if get_option('tests')
  subdir('tests/cpp')
  subdir('tests/bench')
  subdir('tests/tune')
  if get_option('python')
    subdir('tests/sage')
  endif
endif
