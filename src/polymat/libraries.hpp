// One interface to the polynomials of FLINT and NTL. An object makes its modulus current for as long as it lives,
// then puts back the one that the host had. Those of NTL live inside with_ntl.
#pragma once

#include <NTL/GF2X.h>
#include <NTL/ZZ_pX.h>
#include <NTL/lzz_pX.h>

#include <array>
#include <cstring>
#include <optional>

#include "dense/entries.hpp"
#include "dense/fields/ntl_numbers.hpp"
#include "polymat/polynomial.hpp"
// FLINT defines macros that standard headers must not see.
#include <flint/nmod.h>
#include <flint/nmod_poly.h>

namespace sage_krylov {

// What the libraries may allocate to work on polynomials of this total length, with room for their transforms.
inline void require_polynomial_memory(const Field& field, double length) {
  require_memory(length * 128 * static_cast<double>(field.modulus().size()));
}

class FlintWords {
 public:
  class Poly {
   public:
    explicit Poly(nmod_t mod) { nmod_poly_init_preinv(&poly_, mod.n, mod.ninv); }
    Poly(Poly&& other) noexcept : Poly(other.poly_.mod) { nmod_poly_swap(&poly_, &other.poly_); }
    Poly(const Poly&) = delete;
    Poly& operator=(const Poly&) = delete;
    ~Poly() { nmod_poly_clear(&poly_); }
    nmod_poly_struct* get() { return &poly_; }
    [[nodiscard]] const nmod_poly_struct* get() const { return &poly_; }

   private:
    nmod_poly_struct poly_{};
  };

  explicit FlintWords(const Field& field) : field_(field) { nmod_init(&mod_, field.modulus()[0]); }

  static void read(nmod_poly_struct* f, ConstView row) {
    nmod_poly_fit_length(f, row.cols);
    widen(reinterpret_cast<std::uint64_t*>(f->coeffs), row);
    f->length = last_nonzero(row) + 1;
  }
  static Polynomial write(const Field& field, const nmod_poly_struct* f) {
    const Matrix row = Matrix::undefined(field, 1, f->length);
    narrow(row, reinterpret_cast<const std::uint64_t*>(f->coeffs));
    return Polynomial(row);
  }
  [[nodiscard]] Poly read(ConstView row) const {
    Poly f(mod_);
    read(f.get(), row);
    return f;
  }
  [[nodiscard]] Polynomial write(const Poly& f) const { return write(field_, f.get()); }

  [[nodiscard]] Poly multiply(const Poly& f, const Poly& g) const { return apply(nmod_poly_mul, f, g); }
  [[nodiscard]] Poly quotient(const Poly& f, const Poly& g) const { return apply(nmod_poly_div, f, g); }
  [[nodiscard]] Poly remainder(const Poly& f, const Poly& g) const { return apply(nmod_poly_rem, f, g); }
  [[nodiscard]] Poly inverse(const Poly& f, const Poly& g) const {
    Poly cofactor(mod_);
    nmod_poly_xgcd(Poly(mod_).get(), cofactor.get(), Poly(mod_).get(), f.get(), g.get());
    return cofactor;
  }
  [[nodiscard]] Poly gcd(const Poly& f, const Poly& g) const { return apply(nmod_poly_gcd, f, g); }

 private:
  template <class Operation>
  Poly apply(Operation operation, const Poly& f, const Poly& g) const {
    Poly result(mod_);
    operation(result.get(), f.get(), g.get());
    return result;
  }

  const Field& field_;
  nmod_t mod_{};
};

template <class NtlPoly>
struct NtlOperations {
  using Poly = NtlPoly;
  static Poly multiply(const Poly& f, const Poly& g) { return f * g; }
  static Poly quotient(const Poly& f, const Poly& g) { return f / g; }
  static Poly remainder(const Poly& f, const Poly& g) { return f % g; }
  static Poly inverse(const Poly& f, const Poly& g) { return NTL::InvMod(f, g); }
  static Poly gcd(const Poly& f, const Poly& g) { return NTL::GCD(f, g); }
};

class NtlBits : public NtlOperations<NTL::GF2X> {
 public:
  using Modulus = NTL::GF2XModulus;
  explicit NtlBits(const Field& field) : field_(field) {}
  [[nodiscard]] static Poly read(ConstView row) {
    const Matrix aligned(row);
    return NTL::GF2XFromBytes(aligned.data, aligned.stride);
  }
  [[nodiscard]] Polynomial write(const Poly& f) const {
    const Matrix row(field_, 1, NTL::deg(f) + 1);
    NTL::BytesFromGF2X(row.data, f, row.stride);
    return Polynomial(row);
  }

 private:
  const Field& field_;
};

// For p below NTL_SP_BOUND.
class NtlWords : public NtlOperations<NTL::zz_pX> {
 public:
  using Modulus = NTL::zz_pXModulus;
  // Told the largest degree, NTL needs fewer primes for its transforms.
  NtlWords(const Field& field, Index degree)
      : field_(field), push_(static_cast<long>(field.modulus()[0]), NTL::NumBits(degree) + 3) {}
  [[nodiscard]] static Poly read(ConstView row) {
    Poly f;
    f.SetLength(row.cols);
    for (Index j = 0; j < row.cols; ++j) f[j].LoopHole() = static_cast<long>(get_entry(row, 0, j));
    f.normalize();
    return f;
  }
  [[nodiscard]] Polynomial write(const Poly& f) const {
    const Matrix row = Matrix::undefined(field_, 1, NTL::deg(f) + 1);
    for (Index j = 0; j < row.cols; ++j) set_entry(row, 0, j, NTL::rep(f[j]));
    return Polynomial(row);
  }

 private:
  const Field& field_;
  NTL::zz_pPush push_;
};

class NtlWide : public NtlOperations<NTL::ZZ_pX> {
 public:
  using Modulus = NTL::ZZ_pXModulus;
  explicit NtlWide(const Field& field) : field_(field), push_(ntl_context(field)) {}
  [[nodiscard]] static Poly read(ConstView row) {
    Poly f;
    f.SetLength(row.cols);
    for (Index j = 0; j < row.cols; ++j) entry_to_ntl(f[j], row.at(0, j));
    f.normalize();
    return f;
  }
  [[nodiscard]] Polynomial write(const Poly& f) const {
    const Matrix row = Matrix::undefined(field_, 1, NTL::deg(f) + 1);
    for (Index j = 0; j < row.cols; ++j) entry_from_ntl(row.at(0, j), f[j]);
    return Polynomial(row);
  }

 private:
  const Field& field_;
  NTL::ZZ_pPush push_;
};

// Returns use(library) for NTL's polynomials over GF(2) or over a field above 2^64.
template <class Use>
auto with_ntl_polynomials(const Field& field, const Use& use) {
  std::optional<decltype(use(NtlBits(field)))> result;
  with_ntl([&] { result = field.is_binary() ? use(NtlBits(field)) : use(NtlWide(field)); });
  return std::move(result).value();  // NOLINT(bugprone-unchecked-optional-access): with_ntl runs the work or throws
}

// Returns use(library) for the library that suits the field.
template <class Use>
auto with_library(const Field& field, const Use& use) {
  return field.is_binary() || field.is_wide() ? with_ntl_polynomials(field, use) : use(FlintWords(field));
}

}  // namespace sage_krylov
