#include "oracle.hpp"

#include <cstring>
#include <sstream>

#include "dense/entries.hpp"
#include "dense/fields/ntl_numbers.hpp"

namespace sage_krylov::testing::inline ORACLE {
namespace {

void read(NTL::ZZ_p& value, ConstView entry) {
  if (entry.field->is_binary()) {
    value = static_cast<long>(get_entry(entry, 0, 0));
  } else {
    entry_to_ntl(value, entry);
    CHECK(NTL::rep(value) < NTL::ZZ_p::modulus());
  }
}

void write(View entry, const NTL::ZZ_p& value) {
  entry.field->is_binary() ? set_entry(entry, 0, 0, NTL::IsOne(value)) : entry_from_ntl(entry, value);
}

#ifdef OVER_EXTENSIONS
NTL::ZZ_pX read_polynomial(ConstView row) {
  NTL::ZZ_pX f;
  f.SetLength(row.cols);
  for (Index u = 0; u < row.cols; ++u) read(f[u], row.at(0, u));
  f.normalize();
  return f;
}

// The bytes of an entry are read as dense/extension.hpp describes them, and not through its functions.
Matrix room_for_coefficients(const Field& field) {
  const Field& prime_field = field.prime_field();
  const Index bytes = field.entry_bytes();
  return {prime_field, 1, prime_field.is_binary() ? 8 * bytes : bytes / prime_field.entry_bytes()};
}

void read(NTL::ZZ_pE& value, ConstView entry) {
  const Matrix coefficients = room_for_coefficients(*entry.field);
  std::memcpy(coefficients.data, entry.data, entry.field->entry_bytes());
  CHECK(last_nonzero(coefficients) < entry.field->degree());
  value.LoopHole() = read_polynomial(coefficients);
}

void write(View entry, const NTL::ZZ_pE& value) {
  const Matrix coefficients = room_for_coefficients(*entry.field);
  for (Index u = 0; u <= NTL::deg(NTL::rep(value)); ++u) write(coefficients.at(0, u), NTL::rep(value)[u]);
  std::memcpy(entry.data, coefficients.data, entry.field->entry_bytes());
}
#endif

}  // namespace

void use_field(const Field& field, const std::string& description) {
  ntl_context(field).restore();
#ifdef OVER_EXTENSIONS
  NTL::ZZ_pE::init(read_polynomial(field.defining_polynomial()));
#endif
  std::ostringstream text;
  text << "GF(" << NTL::ZZ_p::modulus() << "^" << field.degree() << "), " << description;
  describe_case(text.str());
}

NtlMatrix ntl(ConstView a) {
  NtlMatrix result(NTL::INIT_SIZE, a.rows, a.cols);
  for (Index i = 0; i < a.rows; ++i) {
    for (Index j = 0; j < a.cols; ++j) read(result[i][j], a.at(i, j));
  }
  return result;
}

NtlPolynomial ntl(const Polynomial& f) { return NTL::conv<NtlPolynomial>(ntl(f.coefficients())[0]); }

NtlPolyMatrix ntl(const PolyMatrix& a) {
  NtlPolyMatrix result(NTL::INIT_SIZE, a.rows(), a.cols());
  for (Index i = 0; i < a.rows(); ++i) {
    CHECK(a.lengths()[i] == 0 || !is_zero(a.row(i).row(a.lengths()[i] - 1)));
    const NtlMatrix row = NTL::transpose(ntl(a.row(i)));
    for (Index j = 0; j < a.cols(); ++j) NTL::conv(result[i][j], row[j]);
  }
  return result;
}

Matrix from_ntl(const Field& field, const NtlMatrix& a) {
  Matrix result(field, a.NumRows(), a.NumCols());
  for (Index i = 0; i < result.rows; ++i) {
    for (Index j = 0; j < result.cols; ++j) write(result.at(i, j), a[i][j]);
  }
  return result;
}

Polynomial from_ntl(const Field& field, const NtlPolynomial& f) {
  NtlMatrix row(NTL::INIT_SIZE, 1, NTL::deg(f) + 1);
  row[0] = f.rep;
  return Polynomial(from_ntl(field, row));
}

PolyMatrix from_ntl(const Field& field, const NtlPolyMatrix& a) {
  Index length = 0;
  for (Index i = 0; i < a.NumRows(); ++i) {
    for (const NtlPolynomial& f : a[i]) length = std::max<Index>(length, NTL::deg(f) + 1);
  }
  NtlMatrix coefficients(NTL::INIT_SIZE, a.NumRows() * length, a.NumCols());
  for (Index r = 0; r < coefficients.NumRows(); ++r) {
    for (Index j = 0; j < a.NumCols(); ++j) coefficients[r][j] = NTL::coeff(a[r / length][j], r % length);
  }
  return {from_ntl(field, coefficients), Indices(a.NumRows(), length)};
}

Index rank(NtlMatrix a) { return NTL::gauss(a); }

NtlPolyMatrix multiply(const NtlPolyMatrix& a, const NtlPolyMatrix& b) {
  NtlPolyMatrix c(NTL::INIT_SIZE, a.NumRows(), b.NumCols());
  for (Index i = 0; i < a.NumRows(); ++i) {
    for (Index j = 0; j < b.NumCols(); ++j) {
      for (Index k = 0; k < a.NumCols(); ++k) c[i][j] += a[i][k] * b[k][j];
    }
  }
  return c;
}

std::vector<NtlPolynomial> euclidean_diagonal(NtlPolyMatrix a) {
  std::vector<NtlPolynomial> diagonal;
  for (Index j = a.NumCols() - 1, last = a.NumRows() - 1; j >= 0 && last >= 0; --j) {
    for (Index i = 0; i < last; ++i) {
      while (NTL::IsZero(a[i][j]) == 0) {
        const NtlPolynomial quotient = a[last][j] / a[i][j];
        for (Index k = 0; k <= j; ++k) {
          a[last][k] -= quotient * a[i][k];
          NTL::swap(a[last][k], a[i][k]);
        }
      }
    }
    if (NTL::IsZero(a[last][j]) != 0) continue;
    NTL::MakeMonic(a[last][j]);
    diagonal.insert(diagonal.begin(), a[last--][j]);
  }
  return diagonal;
}

bool Span::grows_by(NtlVector v) {
  for (const auto& [pivot, row] : reduced_) v -= row * v[pivot];
  for (Index j = 0; j < v.length(); ++j) {
    if (NTL::IsZero(v[j]) != 0) continue;
    reduced_.emplace_back(j, v * NTL::inv(v[j]));
    return true;
  }
  return false;
}

Indices slow_indices(const NtlMatrix& a, const NtlMatrix& u) {
  Span span;
  Indices indices(u.NumRows());
  for (Index j = 0; j < u.NumRows(); ++j) {
    for (NtlVector v = u[j]; span.grows_by(v); v = v * a) ++indices[j];
  }
  return indices;
}

NtlMatrix slow_iterates(const NtlMatrix& a, const NtlMatrix& u, IndexSpan counts) {
  NtlMatrix rows(NTL::INIT_SIZE, sum(counts), a.NumRows());
  for (Index j = 0, next = 0; j < u.NumRows(); ++j) {
    for (Index t = 0; t < counts[j]; ++t, ++next) rows[next] = t == 0 ? u[j] : rows[next - 1] * a;
  }
  return rows;
}

// Version 14 of the formatter never accepts the closing comment of a nested inline namespace.
// clang-format off
}  // namespace sage_krylov::testing::inline ORACLE
// clang-format on
