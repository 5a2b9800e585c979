#include "frobenius/decomposition.hpp"

#include "dense/product.hpp"
#include "krylov/krylov.hpp"
#include "polymat/modulus.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// Row t of the result is the quotient of f by x^(t + 1). In the basis of those quotients, multiplication by x modulo f
// has the transpose of the companion matrix as its matrix.
Matrix horner_matrix(const Polynomial& f) {
  const Index d = f.degree();
  Matrix rows(f.field(), d, d);
  for (Index t = 0; t < d; ++t) copy(rows.block(t, 0, 1, d - t), f.coefficients().cols_from(t + 1));
  return rows;
}

}  // namespace

Decomposition::Decomposition(Polynomials invariants, Matrix basis) : form_{std::move(invariants), std::move(basis)} {
  require_square(form_.basis);
  const Polynomials& factors = form_.invariants;
  bool valid = sum(degrees_of(factors)) == form_.basis.rows;
  for (std::size_t i = 0; valid && i < factors.size(); ++i) {
    valid = factors[i].degree() > 0 && factors[i] == factors[i].monic() &&
            (i == 0 || (factors[i] % factors[i - 1]).degree() < 0);
  }
  if (!valid) {
    throw std::invalid_argument("the invariant factors must be monic, divide each other and have total degree " +
                                std::to_string(form_.basis.rows));
  }
}

Polynomial Decomposition::minimal_polynomial() const {
  return invariants().empty() ? Polynomial::one(*basis().field) : invariants().back();
}

Matrix Decomposition::basis(CompanionFormat format) const {
  const bool horner = format == CompanionFormat::bottom || format == CompanionFormat::top;
  const bool reverse = format == CompanionFormat::left || format == CompanionFormat::top;
  Matrix result = Matrix::undefined(*basis().field, basis().rows, basis().cols);
  Index start = 0;
  for (const Polynomial& f : invariants()) {
    const Index d = f.degree();
    const View target = reverse ? result.every(start + d - 1, -1, d) : result.row_range(start, d);
    if (horner) {
      multiply(target, horner_matrix(f), basis().row_range(start, d));
    } else {
      copy(target, basis().row_range(start, d));
    }
    start += d;
  }
  return result;
}

// The work may call the host, so the lock is not held meanwhile. At worst, two threads both do the work.
const Echelon& Decomposition::factored_basis() const {
  if (const std::scoped_lock lock(mutex_); factored_) return *factored_;
  const Phase phase("factoring the transformation");
  auto factored = std::make_unique<const Echelon>(Echelon::of_invertible(basis()));
  const std::scoped_lock lock(mutex_);
  if (!factored_) factored_ = std::move(factored);
  return *factored_;
}

Matrix Decomposition::inverse_basis() const {
  return factored_basis().divide_left(Matrix::identity(*basis().field, basis().rows));
}

Matrix Decomposition::coordinates(ConstView vectors) const {
  require_vectors(basis(), vectors);
  return factored_basis().divide_right(vectors);
}

// Calls visit(start, f(C)) for each companion block C, which begins at the row `start`. The last block comes first,
// because each invariant factor divides the next, so the remainder of f for one block can be reduced further.
template <class Visit>
void Decomposition::for_each_block(const Polynomial& f, const Visit& visit) const {
  Polynomial remainder = f;
  Matrix block;
  Index start = basis().rows;
  for (Index i = std::ssize(invariants()) - 1; i >= 0; --i) {
    if (const Polynomial& modulus = invariants()[i]; modulus.degree() != block.rows) {
      remainder = remainder % modulus;
      block = Matrix::undefined(f.field(), modulus.degree(), modulus.degree());
      shifted_residues(block, remainder, modulus);
    }
    start -= block.rows;
    visit(start, block);
  }
}

Matrix Decomposition::evaluate(const Polynomial& f) const {
  const Echelon& factored = factored_basis();
  const Phase phase("evaluation");
  Matrix images = Matrix::undefined(*basis().field, basis().rows, basis().cols);
  for_each_block(f, [&](Index start, ConstView block) {
    multiply(images.row_range(start, block.rows), block, basis().row_range(start, block.rows));
  });
  factored.divide_left_in_place(images);
  return images;
}

Matrix Decomposition::apply(const Polynomial& f, ConstView vectors) const {
  const Matrix before = coordinates(vectors);
  const Matrix images = Matrix::undefined(*basis().field, vectors.rows, vectors.cols);
  for_each_block(f, [&](Index start, ConstView block) {
    multiply(images.col_range(start, block.rows), before.col_range(start, block.rows), block);
  });
  return product(images, basis());
}

Matrix Decomposition::apply_transposed(const Polynomial& f, ConstView vectors) const {
  require_vectors(basis(), vectors);
  const Matrix coordinates = product(basis(), transposed(vectors));
  const Matrix images = Matrix::undefined(*basis().field, vectors.cols, vectors.rows);
  for_each_block(f, [&](Index start, ConstView block) {
    multiply(images.row_range(start, block.rows), block, coordinates.row_range(start, block.rows));
  });
  return transposed(factored_basis().divide_left(images));
}

Matrix Decomposition::similarity(const Decomposition& other) const {
  if (invariants() != other.invariants()) {
    throw std::invalid_argument("the matrices are not similar: their invariant factors differ");
  }
  return other.factored_basis().divide_left(basis());
}

}  // namespace sage_krylov
