// Rows of coefficients as NTL's three kinds of polynomials over prime fields.
//
// An object of these classes makes its modulus NTL's current one for as long as it lives, and then puts back the
// modulus that it found. It may only live inside with_ntl. The row that is given to `write` must be zero, and must be
// a whole row of a Matrix.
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
  NtlBits(const Field& /*field*/, Index /*degree*/) {}
  [[nodiscard]] static Poly read(ConstView row) {
    const Matrix aligned(row);
    return NTL::GF2XFromBytes(aligned.data, aligned.stride);
  }
  static void write(View row, const Poly& f) { NTL::BytesFromGF2X(row.data, f, row.stride); }
};

// This serves primes of up to NTL_SP_NBITS bits.
class NtlWords {
 public:
  using Poly = NTL::zz_pX;
  using Modulus = NTL::zz_pXModulus;
  // If NTL is told the largest degree, it needs fewer primes for its fast Fourier transforms.
  NtlWords(const Field& field, Index degree) : push_(static_cast<long>(field.modulus()[0]), NTL::NumBits(degree) + 3) {}
  [[nodiscard]] static Poly read(ConstView row) {
    Poly f;
    f.SetLength(row.cols);
    for (Index j = 0; j < row.cols; ++j) f[j].LoopHole() = static_cast<long>(get_entry(row, 0, j));
    f.normalize();
    return f;
  }
  static void write(View row, const Poly& f) {
    for (Index j = 0; j <= NTL::deg(f); ++j) set_entry(row, 0, j, NTL::rep(f[j]));
  }

 private:
  NTL::zz_pPush push_;
};

class NtlWide {
 public:
  using Poly = NTL::ZZ_pX;
  using Modulus = NTL::ZZ_pXModulus;
  NtlWide(const Field& field, Index /*degree*/) : push_(ntl_context(field)) {}
  [[nodiscard]] static Poly read(ConstView row) {
    Poly f;
    f.SetLength(row.cols);
    for (Index j = 0; j < row.cols; ++j) entry_to_ntl(f[j], row.at(0, j));
    f.normalize();
    return f;
  }
  static void write(View row, const Poly& f) {
    for (Index j = 0; j <= NTL::deg(f); ++j) entry_from_ntl(row.at(0, j), f[j]);
  }

 private:
  NTL::ZZ_pPush push_;
};

}  // namespace sage_krylov
