#include <algorithm>

#include "canonical/primary.hpp"
#include "dense/echelon.hpp"
#include "dense/product.hpp"
#include "frobenius/power.hpp"
#include "krylov/fraction.hpp"
#include "krylov/orbit.hpp"
// Last, for FLINT's macros.
#include "rational/lifting/questions.hpp"

namespace sage_krylov {
namespace {

Matrix integers(const Question& question, std::size_t k, const Field& field) {
  return image_of(question.matrices.at(k).numerators, field);
}

Matrix last_integers(const Question& question, const Field& field) {
  return integers(question, question.matrices.size() - 1, field);
}

Image scaled_characteristic_polynomial(const Question& question, ConstView a) {
  const Field& field = *a.field;
  const auto algorithm = static_cast<FrobeniusAlgorithm>(question.numbers.at(0));
  const Polynomial f = algorithm == FrobeniusAlgorithm::fastest ? characteristic_polynomial(a)
                                                                : product_of(field, invariant_factors(a, algorithm));
  Matrix coefficients(f.coefficients());
  field.scale(coefficients, integers(question, 0, field));
  return {{}, std::move(coefficients)};
}

Polynomials chain_polynomials(ConstView a, ConstView u) {
  const Field& field = *a.field;
  const Matrix vectors = stacked(u, Matrix::identity(field, a.rows));
  Random padding(1);
  const Orbit orbit(DenseOperator(a), Supply::rows_of(vectors), usual_probe(a.rows), &padding);
  const ChainForm form = orbit.form();
  const Indices starts = offsets_of(form.lengths);
  Polynomials result(u.rows + 1, Polynomial::one(field));
  for (Index j = 0, chain = 0; j < vectors.rows; ++j) {
    Polynomial& f = result[std::min(j, u.rows)];
    if (orbit.lengths()[j] > 0) f = f * form.order(chain++, starts);
  }
  return result;
}

Polynomials divisors_of(const Question& question, ConstView m) {
  if (question.topic == Topic::vector_minpoly) return {vector_minpoly(m, integers(question, 0, *m.field))};
  if (question.topic == Topic::chain_polynomials) return chain_polynomials(m, integers(question, 0, *m.field));
  // An unlucky prime can only make the largest ones smaller.
  Polynomials factors = invariant_factors(m, static_cast<FrobeniusAlgorithm>(question.numbers.at(0)));
  std::ranges::reverse(factors);
  return factors;
}

Image divisors(const Question& question, ConstView a) {
  const Field& field = *a.field;
  Matrix scaled;
  if (const Matrix d = last_integers(question, field); get_entry(d, 0, 0) != 1) field.scale(scaled = Matrix(a), d);
  const Polynomials found = divisors_of(question, scaled.empty() ? a : ConstView(scaled));
  const Indices degrees = degrees_of(found);
  Image image{degrees, Matrix(field, 1, sum(degrees) + std::ssize(degrees))};
  Index start = 0;
  for (const Polynomial& f : found) {
    f.copy_to(image.values.col_range(start, f.degree() + 1));
    start += f.degree() + 1;
  }
  return image;
}

IndexSpan counts_of(const Question& question) { return IndexSpan(question.numbers).first(question.numbers.size() - 1); }

Image iterates(const Question& question, ConstView a) {
  const auto algorithm = static_cast<KrylovAlgorithm>(question.numbers.back());
  return {{}, krylov_iterates(a, integers(question, 0, *a.field), counts_of(question), algorithm)};
}

Image dependence(ConstView a) {
  Echelon echelon(*a.field, a.cols);
  const Echelon::Outcome outcome = echelon.insert(a);
  return {shape_of_choice(outcome.kept), echelon.combinations(outcome.relations)};
}

std::optional<Image> fraction(const Question& question, ConstView a) {
  const std::optional<Matrix> vectors = image_of(question.matrices.at(0), *a.field);
  if (!vectors) return std::nullopt;
  const PolyMatrix t = krylov_fraction(a, *vectors).denominator;
  Indices chosen;
  for (Index j = 0; j < vectors->rows; ++j) {
    for (Index degree = 0; degree + 1 < t.lengths()[j]; ++degree) chosen.push_back(degree * vectors->rows + j);
  }
  std::ranges::sort(chosen);
  return Image{shape_of_choice(chosen), expand(t, t.lengths())};
}

// The formula for the basis has a value modulo the prime unless a repeated factor gets a repeated root.
std::optional<Image> primary(const Question& question, ConstView basis) {
  const Field& field = *basis.field;
  Polynomials invariants;
  PrimaryParts parts;
  auto exponents = question.numbers.begin() + 2;
  for (const RationalMatrix& row : question.matrices) {
    const std::optional<Matrix> f = image_of(row, field);
    if (!f) return std::nullopt;
    if (std::ssize(invariants) < question.numbers[1]) {
      invariants.emplace_back(*f);
      continue;
    }
    if (*exponents > 1 && !stays_squarefree(RationalPolynomial(row), field)) return std::nullopt;
    const auto end = std::find(exponents, question.numbers.end(), 0);
    parts.push_back({Polynomial(*f), Indices(std::exchange(exponents, end + 1), end)});
  }
  const auto block = static_cast<PrimaryBlock>(question.numbers[0]);
  return Image{{}, primary_basis(Decomposition(std::move(invariants), Matrix(basis)), parts, block)};
}

std::optional<Image> nilpotent(const Question& question, ConstView f) {
  if (!stays_squarefree(RationalPolynomial(question.matrices.at(0)), *f.field)) return std::nullopt;
  Image result{{}, Matrix(*f.field, 1, f.cols - 1)};
  nilpotent_part(Polynomial(f)).copy_to(result.values);
  return result;
}

// Whether polynomials of these degrees have the leading coefficient `top`. If they have as many roots as A has rows,
// then those must also add up to `scale` times the trace.
bool fit_trace(ConstView values, IndexSpan degrees, ConstView top, ConstView scale, const RationalMatrix& a) {
  const Field& field = *values.field;
  RationalMatrix diagonal(a.rows(), 1);
  for (Index i = 0; i < a.rows(); ++i) fmpz_set(diagonal.numerators.row(i), a.numerators.row(i) + i);
  diagonal.denominators = a.denominators;
  const std::optional<Matrix> entries = image_of(diagonal, field);
  if (!entries || values.rows != 1 || values.cols != sum(degrees) + std::ssize(degrees)) return false;
  const Matrix rest(field, 1, 1);
  for (Index i = 0; i < a.rows(); ++i) add(rest, entries->row(i));
  field.scale(rest, scale);
  for (Index end = 0; const Index degree : degrees) {
    end += degree + 1;
    if (degree < 0 || end > values.cols || !equal(values.at(0, end - 1), top)) return false;
    if (degree > 0) add(rest, values.at(0, end - 2));
  }
  return sum(degrees) < a.rows() || is_zero(rest);
}

// Whether each chain begins with its vector, and A takes each iterate to the next. One random column stands for all.
bool are_iterates(ConstView values, const Question& question, ConstView a) {
  if (values.rows != sum(counts_of(question)) || values.cols != a.rows) return false;
  const Matrix v = Random(1).matrix(*a.field, a.rows, 1);
  const Matrix own = product(values, v);
  const Matrix next = product(values, product(a, v));
  const Matrix first = product(integers(question, 0, *a.field), v);
  for (Index j = 0, row = 0; const Index count : counts_of(question)) {
    if (count > 0 && !equal(own.row(row), first.row(j))) return false;
    if (count > 1 && !equal(own.row_range(row + 1, count - 1), next.row_range(row, count - 1))) return false;
    row += count;
    ++j;
  }
  return true;
}

bool commute(ConstView values, ConstView a) {
  const Matrix v = Random(1).matrix(*a.field, 1, a.rows);
  return values.rows == a.rows && values.cols == a.rows &&
         equal(product(product(v, a), values), product(product(v, values), a));
}

}  // namespace

RationalMatrix as_matrix(const Integer& x) {
  RationalMatrix a(1, 1);
  fmpz_set(a.numerators.row(0), x);
  return a;
}

std::optional<Image> answer(const Question& question, ConstView a) {
  switch (question.topic) {
    case Topic::characteristic_polynomial: return scaled_characteristic_polynomial(question, a);
    case Topic::invariant_factors:
    case Topic::vector_minpoly:
    case Topic::chain_polynomials: return divisors(question, a);
    case Topic::iterates: return iterates(question, a);
    case Topic::value: return Image{{}, evaluate(a, Polynomial(integers(question, 0, *a.field)))};
    case Topic::dependence: return dependence(a);
    case Topic::fraction: return fraction(question, a);
    case Topic::primary_basis: return primary(question, a);
    case Topic::nilpotent_part: return nilpotent(question, a);
  }
  throw std::invalid_argument("there is no such question");
}

bool is_plausible(const Image& image, const Question& question, const RationalMatrix& a) {
  const Field& field = *image.values.field;
  switch (question.topic) {
    case Topic::characteristic_polynomial: {
      const Matrix d = last_integers(question, field);
      return image.shape.empty() && fit_trace(image.values, Indices{a.rows()}, d, d, a);
    }
    case Topic::invariant_factors:
    case Topic::vector_minpoly:
    case Topic::chain_polynomials:
      return fit_trace(image.values, image.shape, Matrix::identity(field, 1), last_integers(question, field), a);
    case Topic::iterates:
      return image.shape.empty() && are_iterates(image.values, question, image_of(a.numerators, field));
    case Topic::value: return image.shape.empty() && commute(image.values, image_of(a.numerators, field));
    default: return true;
  }
}

Indices shape_of_choice(Indices positions) {
  for (Index& position : positions) position = -position;
  return positions;
}

}  // namespace sage_krylov
