#include "polymat/records.hpp"

#include <algorithm>

namespace sage_krylov {

// The vectors of coefficients form one matrix.
void write(Writer& out, const PolyMatrix& a) {
  write_all(out, a.lengths(), sum(a.lengths()), a.cols());
  for (Index i = 0; i < a.rows(); ++i) out.append(a.row(i));
}

PolyMatrix read_poly_matrix(Reader& in, const Field& field) {
  const Indices lengths = in.numbers();
  Matrix coefficients = in.matrix(field);
  const auto fits = [&](Index length) { return 0 <= length && length <= coefficients.rows; };
  require_intact(std::ranges::all_of(lengths, fits) && sum(lengths) == coefficients.rows);
  return {std::move(coefficients), lengths};
}

void write(Writer& out, const Polynomials& polynomials) {
  write(out, std::ssize(polynomials));
  for (const Polynomial& f : polynomials) write(out, f.coefficients());
}

Polynomials read_polynomials(Reader& in, const Field& field) {
  Polynomials polynomials;
  for (Index count = in.count(); count > 0; --count) {
    const Matrix coefficients = in.matrix(field);
    require_intact(coefficients.rows == 1);
    polynomials.emplace_back(coefficients);
  }
  return polynomials;
}

}  // namespace sage_krylov
