// A program that was written against the installed headers of commit 9f12f17. It must never need a change.
#include <dense/echelon.hpp>
#include <dense/product.hpp>
#include <frobenius/power.hpp>
#include <iostream>
#include <krylov/fraction.hpp>
#include <krylov/kalman.hpp>
#include <polymat/hermite_diagonal.hpp>
#include <polymat/kernel_basis.hpp>
#include <polymat/product.hpp>
#include <polymat/truncated_inverse.hpp>
#include <polymat/truncated_product.hpp>
#include <runtime/threads.hpp>
// Last, for FLINT's macros.
#include <dense/flint.hpp>
#include <polymat/flint.hpp>

namespace {

using namespace sage_krylov;

int failures = 0;

void expect(bool holds, const char* claim) {
  if (!holds) std::cout << "FAILED: " << claim << "\n";
  failures += holds ? 0 : 1;
}

// A field of the program's own, which overrides just the functions that the release had.
class OwnField final : public Field {
 public:
  explicit OwnField(const Field& other) : Field(other.modulus(), other.entry_bytes()), other_(other) {}
  void add(View c, ConstView a) const override { other_.add(c, a); }
  void subtract(View c, ConstView a) const override { other_.subtract(c, a); }
  void scale(View c, ConstView scalar) const override { other_.scale(c, scalar); }
  void invert(View scalar) const override { other_.invert(scalar); }
  void subtract_outer(View c, ConstView u, ConstView v) const override { other_.subtract_outer(c, u, v); }
  void multiply(View c, ConstView a, ConstView b, Update update) const override { other_.multiply(c, a, b, update); }
  [[nodiscard]] std::unique_ptr<Multiplier> prepare(ConstView b) const override { return other_.prepare(b); }
  [[nodiscard]] double product_cycles(Index m, Index k, Index n) const override {
    return other_.product_cycles(m, k, n);
  }

 private:
  const Field& other_;
};

struct PhaseCounter : Host {
  void phase_ended(const char* /*phase*/, int /*depth*/, double /*seconds*/) override { ++phases; }
  int phases = 0;
};

// The permutation with the cycles (0 1 2 3) and (4 5). Its invariant factors are x^2 - 1 and x^4 - 1.
Matrix two_cycles(const Field& field) { return gather_rows(Matrix::identity(field, 6), Indices{1, 2, 3, 0, 5, 4}); }

bool same(const PolyMatrix& f, const PolyMatrix& g) { return combined(f, Update::subtract, g).length() == 0; }

void use_dense_matrices(const Matrix& a) {
  const Field& field = *a.field;
  expect(equal(inverse(a), transposed(a)) && get_entry(a, 3, 0) == 1, "inverse");
  const Matrix moved = negated(Matrix::identity(field, 6));
  add(moved, a);
  expect(left_kernel(moved).rows == 2 && row_rank_profile(moved) == Indices{0, 1, 2, 4}, "left_kernel");
  expect(is_zero(Echelon::of_invertible(a).divide_right(Matrix(field, 2, 6))), "Echelon");
  expect(field.is_wide() == (field.modulus_bits() > 64) && field.has_elements(3) != field.is_binary(), "Field");
}

void use_krylov_bases(const Matrix& a) {
  const Matrix u = Matrix::identity(*a.field, 6);
  const Indices lengths{4, 0, 0, 0, 2, 0};
  using enum KrylovAlgorithm;
  for (const KrylovAlgorithm algorithm : {fastest, naive, keller_gehrig, polynomial, hybrid, compressed}) {
    const KrylovBasis result = maximal_krylov_basis(a, u, algorithm);
    expect(result.indices == lengths && equal(result.basis, u), "maximal_krylov_basis");
    expect(equal(krylov_iterates(a, u, maximal_krylov_indices(a, u, algorithm), algorithm), u), "krylov_iterates");
  }
  const Fraction fraction = krylov_fraction(a, u);
  expect(equal(krylov_matrix(fraction, max_indices(fraction)), polynomial_basis(a, u).basis), "krylov_fraction");
  expect(shifted_krylov_basis(a, u, Indices(6, 0)).indices == Indices(6, 1), "shifted_krylov_basis");
  expect(vector_minpoly(a, u.row(5)).degree() == 2, "vector_minpoly");
  expect(kalman_decomposition(a, u.row(0), u.row(4)).sizes == Indices{4, 0, 0, 2}, "kalman_decomposition");
}

void use_frobenius_forms(const Matrix& a) {
  using enum FrobeniusAlgorithm;
  for (const FrobeniusAlgorithm algorithm : {fastest, las_vegas, deterministic}) {
    FrobeniusForm form = frobenius_form(a, algorithm);
    expect(degrees_of(form.invariants) == Indices{2, 4} && form.invariants == invariant_factors(a), "frobenius_form");
    const Decomposition d(form.invariants, std::move(form.basis));
    expect(equal(d.evaluate(power_of_x({{5}}, d.minimal_polynomial())), a), "Decomposition");
    expect(equal(product(d.basis(CompanionFormat::right), d.inverse_basis()), power(a, {{0, 1}}, &d)), "power");
    const Matrix s = d.similarity(Decomposition(transposed(a)));
    expect(equal(product(s, a), product(transposed(a), s)), "similarity");
    expect(is_zero(evaluate(a, d.minimal_polynomial())) && is_zero(d.apply(d.minimal_polynomial(), a)), "evaluate");
  }
}

void use_polynomial_matrices(const Matrix& a) {
  const PolyMatrix one = PolyMatrix::constant(Matrix::identity(*a.field, 6));
  const PolyMatrix p = combined(one, Update::subtract, PolyMatrix::constant(a), 1);
  const Indices orders(6, 9);
  expect(same(truncated_product(truncated_inverse(p, orders), p, orders), one), "truncated_inverse");
  expect(sum(degrees_of(hermite_diagonal(p))) == 6, "hermite_diagonal");
  expect(same(product_by_library(p, p), product_by_karatsuba(p, p, 1)), "product_by_library");
  const PolyMatrix tall = stacked(p, one);
  const PolyMatrix kernel = minimal_kernel_basis(tall, Indices(12, 0));
  expect(kernel.rows() == 6 && product(kernel, tall).length() == 0, "minimal_kernel_basis");
  expect(slice(product(approximant_basis(p, 3, orders).basis, p), 0, 3).length() == 0, "approximant_basis");
}

void use_flint(const Matrix& a) {
  nmod_mat_t in_flint;
  nmod_mat_init(in_flint, 6, 6, a.field->modulus()[0]);
  to_flint(in_flint, a);
  expect(equal(from_flint(*a.field, in_flint), a), "nmod_mat");
  nmod_mat_clear(in_flint);
  const FlintPolyMatrix inverted = truncated_inverse(to_flint(PolyMatrix::constant(a)).get(), Indices(6, 1));
  expect(same(from_flint(*a.field, inverted.get()), PolyMatrix::constant(transposed(a))), "nmod_poly_mat");
}

}  // namespace

int main() {
  PhaseCounter counter;
  const Job job(&counter);
  set_num_threads(2);
  const std::vector<std::uint64_t> wide_prime{13, 1};
  for (const auto& made : {Field::make(2), Field::make(7), Field::make(2147483647), Field::make(wide_prime)}) {
    const OwnField own(*made);
    for (const Field* field : {made.get(), static_cast<const Field*>(&own)}) {
      const Matrix a = two_cycles(*field);
      use_dense_matrices(a);
      use_krylov_bases(a);
      use_frobenius_forms(a);
      use_polynomial_matrices(a);
      if (!field->is_wide()) use_flint(a);
    }
  }
  expect(counter.phases > 0 && get_num_threads() == 2, "Host");
  expect(Buffer{sizeof(Index), Buffer::Fill::zero}.data()[0] == 0, "Buffer");
  std::cout << (failures == 0 ? "ok" : "wrong") << "\n";
  return failures == 0 ? 0 : 1;
}
