// The adapter to FLINT's polynomials, for odd primes below 2^64.
#include "polymat/adapters/adapters.hpp"
// Last, for FLINT's macros.
#include <flint/nmod.h>

#include "polymat/adapters/flint_polynomials.hpp"
#include "polymat/flint.hpp"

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

class FlintWordLibrary final : public PolynomialLibrary {
 public:
  [[nodiscard]] Polynomial compute(Operation operation, const Polynomial& f, const Polynomial& g) const override {
    nmod_t mod;
    nmod_init(&mod, f.field().modulus()[0]);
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
    const Matrix row = Matrix::undefined(f.field(), 1, c.get()->length);
    row_from_flint(row, c.get());
    return Polynomial(row);
  }

  // NTL's fast Fourier transforms make a modular squaring several times faster than FLINT's.
  [[nodiscard]] Polynomial power_of_x(const Exponent& k, const Polynomial& f) const override {
    return ntl_power_of_x(k, f);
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
