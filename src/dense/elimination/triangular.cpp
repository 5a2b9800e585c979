#include "dense/elimination/triangular.hpp"

#include "dense/cutoffs.hpp"
#include "dense/elimination/steps.hpp"
#include "dense/product.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

// x = T^-1 x by row operations. If x starts as the identity, then `is_identity` saves the work on its zeros.
void substitute(View x, ConstView lu, Triangle triangle, bool is_identity) {
  const Field& field = *lu.field;
  const Index n = lu.rows;
  if (triangle == Triangle::unit_upper) {
    for (Index i = n - 1; i > 0; --i) {
      const View part = x.cols_from(is_identity ? i : 0);
      field.subtract_outer(part.row_range(0, i), lu.block(0, i, i, 1), part.row(i));
    }
    return;
  }
  const Matrix inverse = Matrix::undefined(field, 1, 1);
  for (Index i = 0; i < n; ++i) {
    const View part = x.col_range(0, is_identity ? i + 1 : x.cols);
    copy(inverse, lu.at(i, i));
    field.invert(inverse);
    field.scale(part.row(i), inverse);
    field.subtract_outer(part.rows_from(i + 1), lu.block(i + 1, i, n - i - 1, 1), part.row(i));
  }
}

// A triangle that is cut into blocks. Block j starts at starts[j], and its inverse is the leading part of inverses[j].
// Without inverses, it can only divide on the left.
struct Blocks {
  ConstView lu;
  Triangle triangle;
  Side side;
  Indices starts;
  std::vector<ConstView> inverses;

  [[nodiscard]] Index size(Index first, Index end) const { return starts[end] - starts[first]; }
  [[nodiscard]] ConstView diagonal(Index j) const {
    return lu.block(starts[j], starts[j], size(j, j + 1), size(j, j + 1));
  }
  [[nodiscard]] View part(View x, Index first, Index end) const {
    return side == Side::left ? x.row_range(starts[first], size(first, end))
                              : x.col_range(starts[first], size(first, end));
  }

  // Divides the part of x that belongs to the blocks from `first` to before `end`.
  void divide(View x, Index first, Index end) const {
    if (end - first == 1) {
      const View own = part(x, first, end);
      if (inverses.empty()) return substitute(own, diagonal(first), triangle, false);
      const ConstView inverse = inverses[first].block(0, 0, size(first, end), size(first, end));
      const Matrix before{ConstView(own)};
      return side == Side::left ? multiply(own, inverse, before) : multiply(own, before, inverse);
    }
    // The half that does not depend on the other comes first.
    const Index middle = (first + end + 1) / 2;
    Swap solved{first, middle};
    Swap rest{middle, end};
    if ((triangle == Triangle::lower) != (side == Side::left)) std::swap(solved, rest);
    divide(x, solved.first, solved.second);
    const View known = part(x, solved.first, solved.second);
    const View open = part(x, rest.first, rest.second);
    if (side == Side::left) {
      subtract_product(open, lu.block(starts[rest.first], starts[solved.first], open.rows, known.rows), known);
    } else {
      subtract_product(open, known, lu.block(starts[solved.first], starts[rest.first], known.cols, open.cols));
    }
    divide(x, rest.first, rest.second);
  }
};

// Finds the inverses that `known` lacks. That of a first block which starts inside its place is returned.
Matrix invert_blocks(Blocks& blocks, std::vector<Matrix>& known, Index first) {
  const Field& field = *blocks.lu.field;
  const Index base = field.tuning().triangular_size;
  const Index count = std::ssize(blocks.starts) - 1;
  if (std::ssize(known) < first / base + count) known.resize(first / base + count);
  Matrix partial;
  const auto inverse = [&](Index j) -> Matrix& {
    return j == 0 && first % base != 0 ? partial : known[first / base + j];
  };
  Indices missing = index_range(0, count);
  std::erase_if(missing, [&](Index j) { return inverse(j).rows >= blocks.size(j, j + 1); });
  const double cycles = missing.size() > 1 ? static_cast<double>(base) * field.product_cycles(base / 2, 1, base) : 0;
  parallel_each(std::ssize(missing), cycles, [&](Index i) {
    Matrix made = Matrix::identity(field, blocks.diagonal(missing[i]).rows);
    substitute(made, blocks.diagonal(missing[i]), blocks.triangle, true);
    inverse(missing[i]) = std::move(made);
  });
  for (Index j = 0; j < count; ++j) blocks.inverses.emplace_back(inverse(j));
  return partial;
}

}  // namespace

void divide(View x, ConstView lu, Triangle triangle, Side side, KnownInverses known) {
  if (x.empty()) return;
  const Field& field = *lu.field;
  const Index base = field.tuning().triangular_size;
  Blocks blocks{lu, triangle, side, {0}, {}};
  for (Index end = base - known.first % base; end < lu.rows + base; end += base)
    blocks.starts.push_back(std::min(end, lu.rows));
  const Index count = std::ssize(blocks.starts) - 1;
  if (side == Side::left && x.cols <= std::min(base, lu.rows)) return blocks.divide(x, 0, count);
  std::vector<Matrix> own;
  const Matrix partial = invert_blocks(blocks, known.blocks != nullptr ? *known.blocks : own, known.first);

  // Each thread solves for its own rows or columns. Two threads must never write to one word of a matrix of bits.
  const Index lines = side == Side::left ? x.cols : x.rows;
  const Index least = round_up(dense_cutoffs.divided_lines, field.padded_cols(1));
  const int threads = lines < 2 * least || get_num_threads() == 1 || (side == Side::left && x.bit != 0)
                          ? 1
                          : threads_for(field.product_cycles(lines, lu.rows, lu.rows) / 2);
  const Index share = round_up(ceil_div(lines, threads), least);
  parallel_for(ceil_div(lines, share), threads, [&](Index i) {
    const Index length = std::min(share, lines - i * share);
    blocks.divide(side == Side::left ? x.col_range(i * share, length) : x.row_range(i * share, length), 0, count);
  });
}

}  // namespace sage_krylov
