// Slow answers from NTL's own matrices, which share no code with the library.
#pragma once

#include <NTL/ZZ_pX.h>
#include <NTL/mat_ZZ_p.h>

#include "polymat/poly_matrix.hpp"

namespace sage_krylov::testing {

using NtlMatrix = NTL::mat_ZZ_p;
using NtlPolyMatrix = NTL::Mat<NTL::ZZ_pX>;

// Makes the field NTL's current one, and names it for the report.
void use_field(const Field& field, const std::string& description);

NtlMatrix ntl(ConstView a);
NTL::ZZ_pX ntl(const Polynomial& f);
NtlPolyMatrix ntl(const PolyMatrix& a);
Matrix from_ntl(const Field& field, const NtlMatrix& a);
Polynomial from_ntl(const Field& field, const NTL::ZZ_pX& f);
PolyMatrix from_ntl(const Field& field, const NtlPolyMatrix& a);

Index rank(NtlMatrix a);
NtlPolyMatrix multiply(const NtlPolyMatrix& a, const NtlPolyMatrix& b);
// The monic diagonal of a row echelon form, one entry for each pivot, by Euclid's algorithm from the last column.
std::vector<NTL::ZZ_pX> euclidean_diagonal(NtlPolyMatrix a);

// Keeps each row that is offered if it is independent of those kept before.
class Span {
 public:
  bool grows_by(NTL::vec_ZZ_p v);

 private:
  std::vector<std::pair<Index, NTL::vec_ZZ_p>> reduced_;
};

Indices slow_indices(const NtlMatrix& a, const NtlMatrix& u);
NtlMatrix slow_iterates(const NtlMatrix& a, const NtlMatrix& u, IndexSpan counts);

}  // namespace sage_krylov::testing
