// The adapter to FLINT's polynomials, for odd primes below 2^64.
#include "polymat/adapters/adapters.hpp"
// Last, for FLINT's macros.
#include <flint/nmod.h>

#include "polymat/adapters/flint_polynomials.hpp"
#include "polymat/flint.hpp"
// It needs the declarations of nmod_poly.h.
#include <flint/nmod_poly_factor.h>

namespace sage_krylov {
namespace {

// Owns an nmod_poly, which is zero at first.
class FlintPolynomial {
 public:
  explicit FlintPolynomial(nmod_t mod) { nmod_poly_init_preinv(&poly_, mod.n, mod.ninv); }
  FlintPolynomial(nmod_t mod, const Polynomial& f) : FlintPolynomial(mod) { row_to_flint(get(), f.coefficients()); }
  FlintPolynomial(const FlintPolynomial&) = delete;
  FlintPolynomial& operator=(const FlintPolynomial&) = delete;
  ~FlintPolynomial() { nmod_poly_clear(&poly_); }

  nmod_poly_struct* get() { return &poly_; }

 private:
  nmod_poly_struct poly_{};
};

// Owns an nmod_poly_factor, which is empty at first.
class FlintFactors {
 public:
  FlintFactors() { nmod_poly_factor_init(&factors_); }
  FlintFactors(const FlintFactors&) = delete;
  FlintFactors& operator=(const FlintFactors&) = delete;
  ~FlintFactors() { nmod_poly_factor_clear(&factors_); }

  nmod_poly_factor_struct* get() { return &factors_; }

 private:
  nmod_poly_factor_struct factors_{};
};

nmod_t modulus_of(const Field& field) {
  nmod_t mod;
  nmod_init(&mod, field.modulus()[0]);
  return mod;
}

Polynomial polynomial_from(const Field& field, const nmod_poly_struct* f) {
  const Matrix row = Matrix::undefined(field, 1, f->length);
  row_from_flint(row, f);
  return Polynomial(row);
}

class FlintWordLibrary final : public PolynomialLibrary {
 public:
  [[nodiscard]] Polynomial compute(Operation operation, const Polynomial& f, const Polynomial& g) const override {
    const nmod_t mod = modulus_of(f.field());
    FlintPolynomial a(mod, f);
    FlintPolynomial b(mod, g);
    FlintPolynomial c(mod);
    switch (operation) {
      case Operation::product: nmod_poly_mul(c.get(), a.get(), b.get()); break;
      case Operation::quotient: nmod_poly_div(c.get(), a.get(), b.get()); break;
      case Operation::remainder: nmod_poly_rem(c.get(), a.get(), b.get()); break;
      case Operation::gcd: nmod_poly_gcd(c.get(), a.get(), b.get()); break;
      case Operation::inverse_modulo:
        nmod_poly_xgcd(FlintPolynomial(mod).get(), c.get(), FlintPolynomial(mod).get(), a.get(), b.get());
    }
    return polynomial_from(f.field(), c.get());
  }

  [[nodiscard]] std::vector<SquarefreePart> squarefree_parts(const Polynomial& f) const override {
    FlintFactors factors;
    nmod_poly_factor_squarefree(factors.get(), FlintPolynomial(modulus_of(f.field()), f).get());
    std::vector<SquarefreePart> parts;
    parts.reserve(factors.get()->num);
    for (Index i = 0; i < factors.get()->num; ++i)
      parts.push_back({polynomial_from(f.field(), &factors.get()->p[i]), factors.get()->exp[i]});
    return parts;
  }

  // NTL's fast Fourier transforms make these three several times faster than FLINT's.
  [[nodiscard]] Polynomial recurrence_polynomial(ConstView terms) const override {
    return ntl_odd_library(*terms.field).recurrence_polynomial(terms);
  }
  [[nodiscard]] Polynomials irreducible_factors(const Polynomial& f) const override {
    return ntl_odd_library(f.field()).irreducible_factors(f);
  }
  [[nodiscard]] std::unique_ptr<ModularProduct> prepare_modulus(const Polynomial& f) const override {
    return ntl_odd_library(f.field()).prepare_modulus(f);
  }

  [[nodiscard]] PolyMatrix matrix_product(const PolyMatrix& a, const PolyMatrix& b) const override {
    FlintPolyMatrix c(a.rows(), b.cols(), a.field().modulus()[0]);
    nmod_poly_mat_mul(c.get(), to_flint(a).get(), to_flint(b).get());
    return from_flint(a.field(), c.get());
  }
};

}  // namespace

const PolynomialLibrary& flint_word_library() {
  static const auto* const library = new FlintWordLibrary();
  return *library;
}

}  // namespace sage_krylov
