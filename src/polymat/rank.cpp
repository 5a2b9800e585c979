#include "polymat/rank.hpp"

#include <algorithm>

#include "dense/echelon.hpp"
#include "polymat/kernel_basis.hpp"
#include "polymat/product.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// The rank of a value is a lower bound. Many matrices that people write down lose rank at 0 and 1, so those points are
// the last resort.
bool has_full_rank_somewhere(const PolyMatrix& a) {
  Index number = 1021;
  while (!a.field().has_elements(number + 1)) number /= 2;
  const Matrix point(a.field(), 1, 1);
  a.field().set_element(point, number);
  return std::ssize(row_rank_profile(value_at(a, point))) == std::min(a.rows(), a.cols());
}

PolyMatrix null_space(const PolyMatrix& a) { return kernel_basis(a, row_degrees(a)).basis; }

}  // namespace

Index rank(const PolyMatrix& a) {
  const Phase phase("rank");
  if (has_full_rank_somewhere(a)) return std::min(a.rows(), a.cols());
  return a.rows() <= a.cols() ? a.rows() - null_space(a).rows() : a.cols() - null_space(transposed(a)).rows();
}

// The null space of the left half of the columns tells what the right half adds to them.
Indices column_rank_profile(const PolyMatrix& a) {
  const Index most = std::min(a.rows(), a.cols());
  if (a.length() == 0) return {};
  if (a.cols() == 1 || has_full_rank_somewhere(col_range(a, 0, most))) return index_range(0, most);
  const Index half = a.cols() / 2;
  const PolyMatrix left = col_range(a, 0, half);
  Indices profile = column_rank_profile(left);
  for (const Index j :
       column_rank_profile(product(null_space(select_cols(left, profile)), col_range(a, half, a.cols() - half))))
    profile.push_back(half + j);
  return profile;
}

}  // namespace sage_krylov
