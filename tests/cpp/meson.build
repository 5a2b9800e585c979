tests = executable(
  'tests',
  'harness.cpp',
  'oracle.cpp',
  'structured.cpp',
  'test_container.cpp',
  'test_echelon.cpp',
  'test_frobenius.cpp',
  'test_krylov.cpp',
  'test_new_arithmetic.cpp',
  'test_polymat.cpp',
  'test_product.cpp',
  'test_runtime.cpp',
  dependencies: core_dependency,
)
test('tests', tests, timeout: 0)
