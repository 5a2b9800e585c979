// Rows of coefficients as NTL's three kinds of polynomials.
//
// An object of these classes makes its modulus NTL's current one for as long as it lives, and then puts back the
// modulus that it found. It may only live inside with_ntl.
#pragma once

#include <NTL/GF2X.h>
#include <NTL/ZZ_pX.h>
#include <NTL/lzz_pX.h>

#include "dense/entries.hpp"
#include "dense/fields/ntl_numbers.hpp"
#include "polymat/polynomial.hpp"

namespace sage_krylov {

class NtlBits {
 public:
  using Poly = NTL::GF2X;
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

// This serves primes of up to NTL_SP_NBITS bits.
class NtlWords {
 public:
  using Poly = NTL::zz_pX;
  using Modulus = NTL::zz_pXModulus;
  // If NTL is told the largest degree, it needs fewer primes for its fast Fourier transforms.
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

class NtlWide {
 public:
  using Poly = NTL::ZZ_pX;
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

}  // namespace sage_krylov
