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

// The steps are taken in turns of this length, between which other threads may use NTL and interrupts are seen.
constexpr auto ntl_turn = std::chrono::milliseconds(10);

// Each turn makes the modulus current with Ring(arguments...). Between turns the polynomials are not touched, and
// NTL can free them without a modulus.
template <class Ring, class... Arguments>
Polynomial square_and_shift(const Exponent& k, const Polynomial& modulus, const Arguments&... arguments) {
  typename Ring::Poly f;
  typename Ring::Poly g;
  typename Ring::Modulus prepared;
  Polynomial result = Polynomial::one(modulus.field());
  const Index bits = k.bits();
  // It is given the number of bits that are left, and returns how many are left after it.
  const auto take_turn = [&](Index left) {
    const Ring ring(arguments...);
    if (left == bits) {
      f = ring.read(modulus.coefficients());
      build(prepared, f);
      set(g);
    }
    const auto end = std::chrono::steady_clock::now() + ntl_turn;
    do {
      SqrMod(g, g, prepared);
      if (!k.bit(--left)) continue;
      if (k.negative) {
        g -= f * (ConstTerm(g) / ConstTerm(f));
        g >>= 1;
      } else {
        MulByXMod(g, g, f);
      }
    } while (left > 0 && std::chrono::steady_clock::now() < end);
    if (left == 0) result = polynomial_from<Ring>(modulus.field(), g);
    return left;
  };
  Index left = bits;
  while (left > 0) {
    with_ntl([&] { left = take_turn(left); });
    report_progress(bits - left, bits);
  }
  return result;
}

template <class Ring, class... Arguments>
Polynomial recurrence_in(ConstView terms, const Arguments&... arguments) {
  Polynomial result = Polynomial::one(*terms.field);
  with_ntl([&] {
    const Ring ring(arguments...);
    result = polynomial_from<Ring>(*terms.field, MinPolySeq(VectorCopy(ring.read(terms), terms.cols), terms.cols / 2));
  });
  return result;
}

template <class Ring>
class NtlLibrary : public PolynomialLibrary {
 public:
  [[nodiscard]] Polynomial compute(Operation operation, const Polynomial& f, const Polynomial& g) const override {
    return with_ring(f.field(), [&](const Ring& ring) {
      return polynomial_from<Ring>(f.field(),
                                   apply(operation, ring.read(f.coefficients()), ring.read(g.coefficients())));
    });
  }

  [[nodiscard]] Polynomial recurrence_polynomial(ConstView terms) const override {
    return recurrence_in<Ring>(terms, *terms.field);
  }

  [[nodiscard]] std::vector<SquarefreePart> squarefree_parts(const Polynomial& f) const override {
    return with_ring(f.field(), [&](const Ring& ring) {
      std::vector<SquarefreePart> parts;
      for (const auto& part : SquareFreeDecomp(ring.read(f.coefficients())))
        parts.push_back({polynomial_from<Ring>(f.field(), part.a), part.b});
      return parts;
    });
  }

  [[nodiscard]] Polynomial power_of_x(const Exponent& k, const Polynomial& f) const override {
    return square_and_shift<Ring>(k, f, f.field());
  }

  [[nodiscard]] PolyMatrix matrix_product(const PolyMatrix& a, const PolyMatrix& b) const override {
    return with_ring(a.field(), [&](const Ring& ring) { return multiply_entries(ring, a, b); });
  }

 private:
  using Poly = typename Ring::Poly;

  template <class Use>
  static auto with_ring(const Field& field, const Use& use) {
    std::optional<decltype(use(Ring(field)))> result;
    with_ntl([&] { result = use(Ring(field)); });
    return std::move(result).value();  // NOLINT(bugprone-unchecked-optional-access): with_ntl runs the work or throws
  }

  static Poly apply(Operation operation, const Poly& f, const Poly& g) {
    switch (operation) {
      case Operation::product: return f * g;
      case Operation::quotient: return f / g;
      case Operation::remainder: return f % g;
      case Operation::gcd: return GCD(f, g);
      default: return InvMod(f, g);
    }
  }

  static std::vector<Poly> read_entries(const Ring& ring, const PolyMatrix& a) {
    std::vector<Poly> entries;
    for (Index i = 0; i < a.rows(); ++i) {
      const Matrix row = transposed(a.row(i));
      for (Index j = 0; j < a.cols(); ++j) entries.push_back(ring.read(row.row(j)));
    }
    return entries;
  }

  static PolyMatrix multiply_entries(const Ring& ring, const PolyMatrix& a, const PolyMatrix& b) {
    const std::vector<Poly> left = read_entries(ring, a);
    const std::vector<Poly> right = read_entries(ring, b);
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
