#include "sparse/wiedemann/image_run.hpp"

#include <algorithm>

#include "dense/echelon.hpp"
#include "dense/product.hpp"
#include "polymat/product.hpp"
#include "polymat/shift.hpp"
#include "sparse/cutoffs.hpp"
#include "sparse/wiedemann/route.hpp"

namespace sage_krylov {
namespace {

// Adds that many rows, which are zero or else begin an identity matrix in further columns.
SparseMatrix extended(const SparseMatrix& a, Index count, bool with_identity) {
  if (count == 0) return a;
  EntryList entries(a.field(), a.rows() + count, a.cols() + (with_identity ? count : 0));
  entries.reserve(a.entries() + count);
  append_block(entries, 0, 0, a);
  for (Index t = 0; t < count && with_identity; ++t) entries.append(a.rows() + t, a.cols() + t)[0] = 1;
  return SparseMatrix(std::move(entries));
}

}  // namespace

ImageRun::ImageRun(const SparseMatrix& a, ConstView y, const Attempt& attempt)
    : attempt_(widened_for_workers(a, attempt, y)), further_(y.rows), preconditioner_(preconditioner_for(a, attempt)) {
  const Field& field = a.field();
  std::vector<SparseMatrix>& factors = preconditioner_.factors;
  SparseMatrix own = a;
  Matrix columns = transposed(y);
  // If R only shuffles the rows and repeats a few, then R A has the same kernel as A, and takes its place. With
  // long rows, that would gain too little to be worth a copy.
  if (factors.size() == 1 && a.rows() <= a.cols() && 8 * a.cols() <= 9 * a.rows() &&
      a.entries() < sparse_cutoffs.shuffled_row * a.rows()) {
    const Indices order(factors[0].storage().columns.begin(), factors[0].storage().columns.end());
    own = submatrix(a, order, index_range(0, a.cols()), a.cols());
    columns = gather_rows(columns, order);
    factors.clear();
  }
  // After the shuffle, an eigenvector with few entries is rare, so the first attempt reads only some of the
  // coordinates. The kernel may well have such vectors, and Z must reach them if they are wanted.
  const Index spacing =
      attempt.level > 0 ? 1 : std::clamp<Index>(std::min(a.rows(), a.cols()) / (64 * attempt_.width), 1, 8);
  const SparseMatrix z = attempt.sketch(field, a.cols(), attempt_.width, 2, further_ > 0 ? spacing : 1);
  Matrix w(field, own.rows(), z.cols() + further_);
  transpose(w.col_range(0, z.cols()), images_of(own, transposed(to_dense(z))));
  copy(w.cols_from(z.cols()), columns);
  {
    std::vector<SparseMatrix> all = factors;
    all.push_back(own);
    const BlackBox b(std::move(all));
    const Stage stage(0, costs::generator_share);
    generator_ = find_generator(b, w, std::min(a.rows(), a.cols() + further_), attempt_, spacing);
  }
  augmented_ = side_by_side(own, SparseMatrix(columns));
  start_ = extended(z, further_, true);
}

// With C = R [A | Y], the vector of a row f for the black box C and the block `start_` is mapped to that of f for B and
// W. R has no rows for the columns of Y, so the last entries of the vector are those of f(0).
ImageRun::Candidates ImageRun::candidates(const PolyMatrix& recurrences) const {
  const Stage stage(costs::generator_share, 1);
  std::vector<SparseMatrix> factors{augmented_};
  factors.insert(factors.end(), preconditioner_.factors.begin(), preconditioner_.factors.end());
  factors.back() = extended(factors.back(), further_, false);
  Matrix vectors = krylov_combinations(BlackBox(std::move(factors), recurrences.rows()), start_, recurrences);
  Matrix images = Matrix::undefined(augmented_.field(), augmented_.rows(), vectors.cols);
  SparseProduct(augmented_, vectors.cols).multiply(images, vectors);
  return {std::move(vectors), std::move(images)};
}

// If the projection has missed a few dimensions, some combinations of the recurrences still are relations.
Matrix ImageRun::kernel_vectors(Index count) const {
  const PolyMatrix& all = generator_.recurrences;
  const Field& field = all.field();
  count = std::min(count, all.rows());
  const Candidates found =
      count < all.rows()
          ? candidates(product(PolyMatrix::constant(attempt_.random(3).matrix(field, count, all.rows())), all))
          : candidates(all);
  Matrix vectors = transposed(found.vectors.col_range(0, count));
  if (is_zero(found.images)) return vectors;
  return product(left_kernel(transposed(found.images.col_range(0, count))), vectors);
}

bool ImageRun::is_exact() const { return is_zero(candidates(generator_.recurrences).images); }

// The vector of the kernel that ends in -1 at the place of y, and in 0 at the other places of Y, begins with x.
std::optional<Matrix> ImageRun::solutions() const {
  const PolyMatrix& all = generator_.recurrences;
  const std::optional<Matrix> mixture =
      solve_left(all.coefficient(0).cols_from(attempt_.width), negated(Matrix::identity(all.field(), further_)));
  if (!mixture) return std::nullopt;
  const Candidates found = candidates(product(PolyMatrix::constant(*mixture), all));
  if (!is_zero(found.images)) return std::nullopt;
  return transposed(found.vectors.block(0, 0, augmented_.cols() - further_, further_));
}

// The determinant of the generator, made monic, is the characteristic polynomial of A R.
Matrix ImageRun::determinant() const {
  const PolyMatrix& f = generator_.recurrences;
  Matrix value = sage_krylov::determinant(f.coefficient(0));
  const Matrix leading = leading_matrix(f, row_degrees(f), Indices(f.rows(), 0));
  f.field().scale(value, inverse(sage_krylov::determinant(leading)));
  return preconditioner_.is_odd == (dimension() % 2 == 1) ? std::move(value) : negated(value);
}

}  // namespace sage_krylov
