// The adapters to NTL's polynomials.
#include <NTL/GF2XFactoring.h>
#include <NTL/ZZ_pXFactoring.h>

#include <chrono>
#include <optional>

#include "polymat/adapters/adapters.hpp"
#include "polymat/adapters/ntl_polynomials.hpp"
#include "polymat/product.hpp"
#include "runtime/cutoffs.hpp"

namespace sage_krylov {
namespace {

// The steps are taken in turns of this length, between which other threads may use NTL and interrupts are seen.
constexpr auto turn = std::chrono::milliseconds(10);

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
      NTL::build(prepared, f);
      NTL::set(g);
    }
    const auto end = std::chrono::steady_clock::now() + turn;
    do {
      NTL::SqrMod(g, g, prepared);
      if (!k.bit(--left)) continue;
      if (k.negative) {
        g -= f * (NTL::ConstTerm(g) / NTL::ConstTerm(f));
        g >>= 1;
      } else {
        NTL::MulByXMod(g, g, f);
      }
    } while (left > 0 && std::chrono::steady_clock::now() < end);
    if (left == 0) result = ring.write(g);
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
    result = ring.write(NTL::MinPolySeq(NTL::VectorCopy(ring.read(terms), terms.cols), terms.cols / 2));
  });
  return result;
}

template <class Ring>
class NtlLibrary : public PolynomialLibrary {
 public:
  [[nodiscard]] Polynomial compute(Operation operation, const Polynomial& f, const Polynomial& g) const override {
    return with_ring(f.field(), [&](const Ring& ring) {
      return ring.write(apply(operation, ring.read(f.coefficients()), ring.read(g.coefficients())));
    });
  }

  [[nodiscard]] Polynomial recurrence_polynomial(ConstView terms) const override {
    return recurrence_in<Ring>(terms, *terms.field);
  }

  [[nodiscard]] std::vector<SquarefreePart> squarefree_parts(const Polynomial& f) const override {
    return with_ring(f.field(), [&](const Ring& ring) {
      std::vector<SquarefreePart> parts;
      for (const auto& part : NTL::SquareFreeDecomp(ring.read(f.coefficients())))
        parts.push_back({ring.write(part.a), part.b});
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
      case Operation::gcd: return NTL::GCD(f, g);
      default: return NTL::InvMod(f, g);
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
        const Polynomial entry = ring.write(total);
        copy(row.block(j, 0, 1, entry.degree() + 1), entry.coefficients());
      }
      transpose(c.row(i), row);
    }
    c.trim();
    return c;
  }
};

class NtlBinaryLibrary final : public NtlLibrary<NtlBits> {
 public:
  [[nodiscard]] double term_cycles(const Field& /*field*/, Index /*length*/) const override {
    return costs::library_binary_term;
  }
  [[nodiscard]] double squaring_cycles(const Field& /*field*/, Index degree) const override {
    return costs::binary_squaring_call + static_cast<double>(degree);
  }
};

}  // namespace

const PolynomialLibrary& ntl_binary_library() {
  static const auto* const library = new NtlBinaryLibrary();
  return *library;
}

const PolynomialLibrary& ntl_wide_library() {
  static const auto* const library = new NtlLibrary<NtlWide>();
  return *library;
}

Polynomial ntl_power_of_x(const Exponent& k, const Polynomial& f) {
  if (f.field().modulus_bits() > NTL_SP_NBITS) return ntl_wide_library().power_of_x(k, f);
  return square_and_shift<NtlWords>(k, f, f.field(), f.degree());
}

Polynomial ntl_recurrence_polynomial(ConstView terms) {
  if (terms.field->modulus_bits() > NTL_SP_NBITS) return ntl_wide_library().recurrence_polynomial(terms);
  return recurrence_in<NtlWords>(terms, *terms.field, terms.cols);
}

}  // namespace sage_krylov
