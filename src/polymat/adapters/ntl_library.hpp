// The adapter to NTL's polynomials, for any of the rings of ntl_polynomials.hpp and ntl_extensions.hpp. NTL gives its
// functions the same names for all of them, and they are found through their arguments.
#pragma once

#include <chrono>
#include <optional>

#include "polymat/adapters/library.hpp"
#include "polymat/adapters/ntl_polynomials.hpp"
#include "polymat/product.hpp"

namespace sage_krylov {

template <class Ring>
Polynomial polynomial_from(const Field& field, const typename Ring::Poly& f) {
  const Matrix row(field, 1, deg(f) + 1);
  Ring::write(row, f);
  return Polynomial(row);
}

// Returns use(), which runs while the field is NTL's current one, for polynomials up to that degree. NTL can free its
// polynomials at any time, but may otherwise touch them only then.
template <class Ring, class Use>
auto with_ring(const Field& field, Index degree, const Use& use) {
  std::optional<decltype(use())> result;
  with_ntl([&] {
    const Ring ring(field, degree);
    result = use();
  });
  return std::move(result).value();  // NOLINT(bugprone-unchecked-optional-access): with_ntl runs the work or throws
}

template <class Ring>
class NtlModulus final : public ModularProduct {
 public:
  using Poly = typename Ring::Poly;

  explicit NtlModulus(const Polynomial& f) : field_(f.field()), degree_(f.degree()) {
    with_ring<Ring>(field_, degree_, [&] {
      f_ = Ring::read(f.coefficients());
      build(prepared_, f_);
      return true;
    });
  }

  [[nodiscard]] Polynomial multiply(const Polynomial& g, const Polynomial& h) const override {
    return with_ring<Ring>(field_, degree_, [&] {
      const Poly first = Ring::read(g.coefficients());
      return polynomial_from<Ring>(
          field_, &g == &h ? SqrMod(first, prepared_) : MulMod(first, Ring::read(h.coefficients()), prepared_));
    });
  }

  // The steps are taken in short turns, between which other threads may use NTL and interrupts are seen.
  [[nodiscard]] Polynomial power(const Polynomial& g, const Exponent& k) const override {
    const Index bits = k.bits();
    Poly base;
    Poly result;
    for (Index left = bits; left > 0; report_progress(bits - left, bits)) {
      left = with_ring<Ring>(field_, degree_, [&] {
        if (left == bits) {
          base = Ring::read(g.coefficients());
          set(result);
        }
        return take_turn(result, base, k, left);
      });
    }
    if (bits == 0) return Polynomial::one(field_);
    return with_ring<Ring>(field_, degree_, [&] { return polynomial_from<Ring>(field_, result); });
  }

 private:
  // It is given the number of bits that are left, and returns how many are left after it.
  Index take_turn(Poly& result, const Poly& base, const Exponent& k, Index left) const {
    const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(10);
    do {
      SqrMod(result, result, prepared_);
      if (!k.bit(--left)) continue;
      if (k.negative) {
        result -= f_ * (ConstTerm(result) / ConstTerm(f_));
        result >>= 1;
      } else if (IsX(base)) {
        MulByXMod(result, result, f_);
      } else {
        MulMod(result, result, base, prepared_);
      }
    } while (left > 0 && std::chrono::steady_clock::now() < end);
    return left;
  }

  const Field& field_;
  Index degree_;
  Poly f_;
  typename Ring::Modulus prepared_;
};

template <class Ring>
class NtlLibrary : public PolynomialLibrary {
 public:
  [[nodiscard]] Polynomial compute(Operation operation, const Polynomial& f, const Polynomial& g) const override {
    return with_ring<Ring>(f.field(), std::max(f.degree(), g.degree()), [&] {
      return polynomial_from<Ring>(f.field(),
                                   apply(operation, Ring::read(f.coefficients()), Ring::read(g.coefficients())));
    });
  }

  [[nodiscard]] Polynomial recurrence_polynomial(ConstView terms) const override {
    return with_ring<Ring>(*terms.field, terms.cols, [&] {
      return polynomial_from<Ring>(*terms.field, MinPolySeq(VectorCopy(Ring::read(terms), terms.cols), terms.cols / 2));
    });
  }

  [[nodiscard]] std::vector<SquarefreePart> squarefree_parts(const Polynomial& f) const override {
    return with_ring<Ring>(f.field(), f.degree(), [&] {
      std::vector<SquarefreePart> parts;
      for (const auto& part : SquareFreeDecomp(Ring::read(f.coefficients())))
        parts.push_back({polynomial_from<Ring>(f.field(), part.a), part.b});
      return parts;
    });
  }

  [[nodiscard]] Polynomials irreducible_factors(const Polynomial& f) const override {
    return with_ring<Ring>(f.field(), f.degree(), [&] {
      Polynomials factors;
      for (const Poly& factor : SFCanZass(Ring::read(f.coefficients())))
        factors.push_back(polynomial_from<Ring>(f.field(), factor));
      return factors;
    });
  }

  [[nodiscard]] std::unique_ptr<ModularProduct> prepare_modulus(const Polynomial& f) const override {
    return std::make_unique<NtlModulus<Ring>>(f);
  }

  [[nodiscard]] PolyMatrix matrix_product(const PolyMatrix& a, const PolyMatrix& b) const override {
    return with_ring<Ring>(a.field(), a.length() + b.length(), [&] { return multiply_entries(a, b); });
  }

 private:
  using Poly = typename Ring::Poly;

  static Poly apply(Operation operation, const Poly& f, const Poly& g) {
    switch (operation) {
      case Operation::product: return f * g;
      case Operation::quotient: return f / g;
      case Operation::remainder: return f % g;
      case Operation::gcd: return GCD(f, g);
      default: return InvMod(f, g);
    }
  }

  static std::vector<Poly> read_entries(const PolyMatrix& a) {
    std::vector<Poly> entries;
    for (Index i = 0; i < a.rows(); ++i) {
      const Matrix row = transposed(a.row(i));
      for (Index j = 0; j < a.cols(); ++j) entries.push_back(Ring::read(row.row(j)));
    }
    return entries;
  }

  static PolyMatrix multiply_entries(const PolyMatrix& a, const PolyMatrix& b) {
    const std::vector<Poly> left = read_entries(a);
    const std::vector<Poly> right = read_entries(b);
    PolyMatrix c = room_for_product(a, b);
    for (Index i = 0; i < c.rows(); ++i) {
      const Matrix row(a.field(), c.cols(), c.lengths()[i]);
      for (Index j = 0; j < c.cols(); ++j) {
        Poly total;
        for (Index k = 0; k < a.cols(); ++k) total += left[i * a.cols() + k] * right[k * b.cols() + j];
        Ring::write(row.row(j), total);
      }
      transpose(c.row(i), row);
    }
    c.trim();
    return c;
  }
};

}  // namespace sage_krylov
