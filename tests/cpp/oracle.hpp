// Slow answers from NTL's own matrices, which share no code with the library.
//
// NTL has other types for extension fields than for prime fields. So the oracle and the tests of the algorithms are
// compiled twice, the second time with OVER_EXTENSIONS defined, and each version has a namespace of its own.
#pragma once

#ifdef OVER_EXTENSIONS
#include <NTL/ZZ_pEX.h>
#include <NTL/mat_ZZ_pE.h>
#define ORACLE extensions
#else
#include <NTL/ZZ_pX.h>
#include <NTL/mat_ZZ_p.h>
#define ORACLE primes
#endif

#include "harness.hpp"
#include "polymat/poly_matrix.hpp"

namespace sage_krylov::testing::inline ORACLE {

// Tests take one in every `case_step` of their cases, since NTL is much slower over extension fields.
#ifdef OVER_EXTENSIONS
using NtlElement = NTL::ZZ_pE;
inline const Index case_step = 17 * chosen_step();
inline constexpr auto& oracle_fields = sample_extensions;
#else
using NtlElement = NTL::ZZ_p;
inline const Index case_step = chosen_step();
inline constexpr auto& oracle_fields = sample_fields;
#endif
using NtlPolynomial = NtlElement::poly_type;
using NtlVector = NTL::Vec<NtlElement>;
using NtlMatrix = NTL::Mat<NtlElement>;
using NtlPolyMatrix = NTL::Mat<NtlPolynomial>;

// Makes the field NTL's current one, and names it for the report.
void use_field(const Field& field, const std::string& description);

NtlMatrix ntl(ConstView a);
NtlPolynomial ntl(const Polynomial& f);
NtlPolyMatrix ntl(const PolyMatrix& a);
Matrix from_ntl(const Field& field, const NtlMatrix& a);
Polynomial from_ntl(const Field& field, const NtlPolynomial& f);
PolyMatrix from_ntl(const Field& field, const NtlPolyMatrix& a);

Index rank(NtlMatrix a);
NtlPolyMatrix multiply(const NtlPolyMatrix& a, const NtlPolyMatrix& b);
// The monic diagonal of a row echelon form, one entry for each pivot, by Euclid's algorithm from the last column.
std::vector<NtlPolynomial> euclidean_diagonal(NtlPolyMatrix a);

// Keeps each row that is offered if it is independent of those kept before.
class Span {
 public:
  bool grows_by(NtlVector v);

 private:
  std::vector<std::pair<Index, NtlVector>> reduced_;
};

Indices slow_indices(const NtlMatrix& a, const NtlMatrix& u);
NtlMatrix slow_iterates(const NtlMatrix& a, const NtlMatrix& u, IndexSpan counts);

// Version 14 of the formatter never accepts the closing comment of a nested inline namespace.
// clang-format off
}  // namespace sage_krylov::testing::inline ORACLE
// clang-format on
