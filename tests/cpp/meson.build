# oracle.hpp explains why these are compiled twice.
for_every_field = files('oracle.cpp', 'structured.cpp')
once = files('boundaries.cpp', 'harness.cpp', 'plain_affine.cpp', 'plain_digits.cpp', 'rough_run.cpp')
once += files('test_extensions.cpp', 'test_methods.cpp', 'test_runtime.cpp', 'test_threads.cpp')
# The thread sanitizer runs only the tests of threads, which are among those above.
if get_option('b_sanitize') != 'thread'
  for_every_field += files('test_canonical.cpp', 'test_echelon.cpp', 'test_frobenius.cpp', 'test_krylov.cpp')
  for_every_field += files('test_normal_forms.cpp', 'test_polymat.cpp', 'test_sparse.cpp')
  once += files('test_container.cpp', 'test_entries.cpp', 'test_modular.cpp', 'test_rational.cpp')
endif

common = {
  'cpp_pch': 'pch/libraries.hpp',
  # Most of the time of a test is spent in the library and in NTL.
  'override_options': ['optimization=1', 'unity=off'],
  'build_by_default': not get_option('python'),
}
over_extensions = static_library(
  'over_extensions',
  for_every_field,
  cpp_args: exact + '-DOVER_EXTENSIONS',
  dependencies: core_dependency.partial_dependency(includes: true, compile_args: true),
  kwargs: common,
)
tests = executable(
  'tests',
  for_every_field,
  once,
  objects: over_extensions.extract_all_objects(recursive: false),
  cpp_args: exact,
  dependencies: core_dependency,
  kwargs: common,
)
if not get_option('python')
  test('tests', tests, timeout: 0)
endif
