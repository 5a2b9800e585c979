# oracle.hpp explains why these are compiled twice.
for_every_field = files(
  'oracle.cpp',
  'structured.cpp',
  'test_canonical.cpp',
  'test_echelon.cpp',
  'test_frobenius.cpp',
  'test_krylov.cpp',
  'test_polymat.cpp',
)
# Most of the time of a test is spent in the library and in NTL.
options = ['optimization=1']
over_extensions = static_library(
  'over_extensions',
  for_every_field,
  cpp_args: exact + '-DOVER_EXTENSIONS',
  dependencies: core_dependency.partial_dependency(includes: true, compile_args: true),
  cpp_pch: '../../src/pch/standard.hpp',
  override_options: options,
)
tests = executable(
  'tests',
  for_every_field,
  'boundaries.cpp',
  'harness.cpp',
  'plain_digits.cpp',
  'test_container.cpp',
  'test_entries.cpp',
  'test_extensions.cpp',
  'test_methods.cpp',
  'test_runtime.cpp',
  objects: over_extensions.extract_all_objects(recursive: false),
  cpp_args: exact,
  dependencies: core_dependency,
  cpp_pch: '../../src/pch/standard.hpp',
  override_options: options,
)
test('tests', tests, timeout: 0)
