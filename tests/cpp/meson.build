tests = executable(
  'tests',
  'boundaries.cpp',
  'harness.cpp',
  'oracle.cpp',
  'plain_digits.cpp',
  'structured.cpp',
  'test_container.cpp',
  'test_echelon.cpp',
  'test_entries.cpp',
  'test_frobenius.cpp',
  'test_krylov.cpp',
  'test_methods.cpp',
  'test_new_arithmetic.cpp',
  'test_polymat.cpp',
  'test_runtime.cpp',
  dependencies: core_dependency,
)
test('tests', tests, timeout: 0)
