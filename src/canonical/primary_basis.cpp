// A block of the Frobenius form, with the invariant factor f, is the space of the polynomials modulo f. The multiples
// of f / g^e are its subspace for the elementary divisor g^e. So the new basis of the block consists of polynomials,
// and one product with the old basis of the block turns them into vectors.
#include "canonical/primary.hpp"
#include "dense/product.hpp"
#include "polymat/modulus.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// Modulo g^e, write x as S + N with a nilpotent N and g(S) = 0. Row j d + t of the result is S^t N^(e - 1 - j), where d
// is the degree of g. Multiplying that by x gives the next row plus the row that is d places earlier.
Matrix jordan_polynomials(const Polynomial& divisor, Index d) {
  const Index e = divisor.degree() / d;
  const Modulus reduction(divisor);
  const Polynomial nilpotent = nilpotent_part(divisor);
  Matrix rows = Matrix::undefined(divisor.field(), d * e, d * e);
  Polynomial power = Polynomial::one(divisor.field());
  for (Index j = e - 1; j >= 0; --j, power = reduction.multiply(power, nilpotent)) power.copy_to(rows.row(j * d));
  for (Index t = 0; t + 1 < d; ++t) {
    multiply_by_x(rows.every(t + 1, d, e), rows.every(t, d, e), divisor);
    subtract(rows.every(d + t + 1, d, e - 1), rows.every(t, d, e - 1));
  }
  return rows;
}

// The rows come in one group for each divisor. They become the multiples c, x c, x^2 c and so on of the polynomial c
// that is `others` times all the other divisors.
void fill_with_multiples(View rows, std::span<const Polynomial> divisors, const Polynomial& others) {
  if (divisors.size() == 1) {
    for (Index t = 0; t < rows.rows; ++t) others.copy_to(rows.row(t).cols_from(t));
    return;
  }
  const auto first = divisors.first(divisors.size() / 2);
  const auto second = divisors.subspan(first.size());
  const Polynomial f = product_of(others.field(), first);
  fill_with_multiples(rows.row_range(0, f.degree()), first, others * product_of(others.field(), second));
  fill_with_multiples(rows.rows_from(f.degree()), second, others * f);
}

// Returns the new basis of a block as polynomials. Entry i of `degrees` is that of the factor of divisor i.
Matrix block_polynomials(const Polynomials& divisors, IndexSpan degrees, PrimaryBlock block) {
  const Field& field = divisors[0].field();
  const Indices starts = offsets_of(degrees_of(divisors));
  Matrix rows(field, starts.back(), starts.back());
  fill_with_multiples(rows, divisors, Polynomial::one(field));
  for (std::size_t i = 0; block == PrimaryBlock::jordan && i < divisors.size(); ++i) {
    if (divisors[i].degree() == degrees[i]) continue;
    const View group = rows.row_range(starts[i], divisors[i].degree());
    Matrix change = jordan_polynomials(divisors[i], degrees[i]);
    if (divisors.size() == 1) return change;
    copy(group, product(change, group));
  }
  return rows;
}

// The elementary divisors of one invariant factor, and the rows of the result that belong to them.
struct Share {
  Indices parts;
  Indices rows;
};

}  // namespace

Matrix primary_basis(const Decomposition& decomposition, const PrimaryParts& parts, PrimaryBlock block) {
  const Phase phase("basis of the elementary divisors");
  const ConstView basis = decomposition.basis();
  const Polynomials& invariants = decomposition.invariants();
  // Share i belongs to the invariant factor that is i places before the last one.
  std::vector<Share> shares(invariants.size());
  Index next = 0;
  for (Index k = 0; k < std::ssize(parts); ++k) {
    for (std::size_t i = 0; i < parts[k].exponents.size(); ++i) {
      shares.at(i).parts.push_back(k);
      for (Index t = parts[k].factor.degree() * parts[k].exponents[i]; t > 0; --t) shares[i].rows.push_back(next++);
    }
  }

  Matrix result = Matrix::undefined(*basis.field, basis.rows, basis.cols);
  Matrix polynomials;
  for (Index i = 0, end = basis.rows; i < std::ssize(shares); ++i, end -= polynomials.rows) {
    report_progress(basis.rows - end, basis.rows);
    const Index size = invariants[invariants.size() - 1 - i].degree();
    if (size != std::ssize(shares[i].rows)) throw std::invalid_argument("the parts belong to another matrix");
    if (size != polynomials.rows) {
      Polynomials divisors;
      Indices degrees;
      for (const Index k : shares[i].parts) {
        divisors.push_back(power(parts[k].factor, parts[k].exponents[i]));
        degrees.push_back(parts[k].factor.degree());
      }
      polynomials = block_polynomials(divisors, degrees, block);
    }
    scatter_rows(result, product(polynomials, basis.row_range(end - size, size)), shares[i].rows);
  }
  return result;
}

}  // namespace sage_krylov
