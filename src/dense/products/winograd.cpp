// Write A, B and C as matrices of 2 x 2 blocks, and let
//   S1 = A21 + A22,  S2 = S1 - A11,  S3 = S2 - A12,  S4 = A11 - A21,
//   T1 = B12 - B11,  T2 = T1 - B22,  T3 = T2 + B21,  T4 = B22 - B12.
// With Z = A11 B11 - S2 T2, the blocks of the product are
//   C11 = A11 B11 + A12 B21,   C12 = Z + S1 T1 - S3 B22,
//   C21 = Z + S4 T4 + A22 T3,  C22 = Z + S4 T4 + S1 T1.
// The second block of each dimension may be smaller than the first. It then counts as padded with zeros.
#include "dense/products/winograd.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

// The seven right factors, in the order in which they are used.
enum Right : std::uint8_t { t1, b11, b21, t2, b22, t3, t4 };
constexpr std::array all_rights{t1, b11, b21, t2, b22, t3, t4};

// The sizes of the two blocks of the rows of B, and of the two blocks of its columns.
struct Halves {
  // Over GF(2), the blocks are fastest to add if they start at a word.
  Halves(const ProductMethod& base, Index k, Index n)
      : first_k(round_up(ceil_div(k, 2), std::min<Index>(base.col_step(), 64))),
        second_k(k - first_k),
        first_n(round_up(ceil_div(n, 2), base.col_step())),
        second_n(n - first_n) {}
  [[nodiscard]] bool exist() const { return second_k > 0 && second_n > 0; }
  Index first_k, second_k, first_n, second_n;
};

template <class Byte>
struct Quarters {
  Quarters(BasicView<Byte> a, Index rows, Index cols)
      : top_left(a.block(0, 0, rows, cols)),
        top_right(a.block(0, cols, rows, a.cols - cols)),
        bottom_left(a.block(rows, 0, a.rows - rows, cols)),
        bottom_right(a.block(rows, cols, a.rows - rows, a.cols - cols)) {}
  BasicView<Byte> top_left, top_right, bottom_left, bottom_right;
};

// The leading block of `a` that has the shape of `model`.
View like(View a, ConstView model) { return a.block(0, 0, model.rows, model.cols); }

void assign_padded(View c, ConstView a) {
  copy(like(c, a), a);
  set_zero(c.block(0, a.cols, a.rows, c.cols - a.cols));
  set_zero(c.rows_from(a.rows));
}

// Makes the right factors, which must be asked for in their order. Each is valid until the next is made.
class RightFactors {
 public:
  RightFactors(ConstView b, const Halves& halves)
      : b_(b, halves.first_k, halves.first_n), t_(Matrix::undefined(*b.field, halves.first_k, halves.first_n)) {}

  ConstView make(Right right) const {
    switch (right) {
      case t1:
        assign_padded(t_, b_.top_right);
        subtract(t_, b_.top_left);
        return like(t_, b_.top_right);
      case b11: return b_.top_left;
      case b21: return b_.bottom_left;
      case t2: subtract(like(t_, b_.bottom_right), b_.bottom_right); return t_;
      case b22: return b_.bottom_right;
      case t3: add(like(t_, b_.bottom_left), b_.bottom_left); return like(t_, b_.bottom_left);
      case t4:
        assign_padded(like(t_, b_.top_right), b_.bottom_right);
        subtract(like(t_, b_.top_right), b_.top_right);
        return like(t_, b_.top_right);
    }
    return {};
  }

 private:
  Quarters<const std::uint8_t> b_;
  Matrix t_;
};

// One level of the method. `factor` returns the Multiplier for each right factor. A and C may be narrower than B, and
// then count as padded with zeros too. If A has a single row, three of the seven products are empty, so that nothing is
// lost.
template <class Factor>
void multiply_by_quarters(View whole_c, ConstView whole_a, const Halves& halves, Update update, const Factor& factor) {
  const Index m = ceil_div(whole_a.rows, 2);
  const Index k = std::min(halves.first_k, whole_a.cols);
  const Index n = std::min(halves.first_n, whole_c.cols);
  const Quarters a(whole_a, m, k);
  const Quarters c(whole_c, m, n);
  const Matrix s = Matrix::undefined(*whole_a.field, m, k);
  const Matrix z = Matrix::undefined(*whole_a.field, m, n);
  const Update plus = update == Update::subtract ? Update::subtract : Update::add;
  const Update minus = update == Update::subtract ? Update::add : Update::subtract;
  const auto times = [&](View target, ConstView left, Right right, Update how) {
    const Multiplier& multiplier = factor(right);
    if (!target.empty() && left.cols > 0) {
      multiplier.multiply(target, left, how);
    } else if (how == Update::assign) {
      set_zero(target);
    }
  };
  const auto from_z = [&](View target, Update how) { update_with(target, like(z, target), how); };

  assign_padded(s, a.bottom_left);
  add(like(s, a.bottom_right), a.bottom_right);
  times(like(z, c.bottom_right), like(s, a.bottom_left), t1, Update::assign);
  set_zero(z.rows_from(c.bottom_right.rows));
  from_z(c.top_right, update);
  from_z(c.bottom_right, update);

  times(z, a.top_left, b11, Update::assign);
  from_z(c.top_left, update);
  times(c.top_left, a.top_right, b21, plus);

  subtract(s, a.top_left);
  times(z, s, t2, Update::subtract);
  from_z(c.top_right, plus);

  subtract(like(s, a.top_right), a.top_right);
  times(c.top_right, s.col_range(0, std::min(k, halves.second_k)), b22, minus);
  times(c.bottom_left, a.bottom_right, t3, update);

  const View s4 = like(s, a.bottom_left);
  copy(s4, a.top_left.row_range(0, s4.rows));
  subtract(s4, a.bottom_left);
  times(z.block(0, 0, s4.rows, std::min(n, halves.second_n)), s4, t4, Update::add);
  from_z(c.bottom_left, plus);
  from_z(c.bottom_right, plus);
}

class PreparedQuarters final : public Multiplier {
 public:
  PreparedQuarters(const ProductMethod& base, ConstView b, const Halves& halves) : halves_(halves) {
    const RightFactors rights(b, halves);
    for (const Right right : all_rights) factors_[right] = base.prepare(rights.make(right));
  }

  void multiply(View c, ConstView a, Update update) const override {
    multiply_by_quarters(c, a, halves_, update, [&](Right right) -> const Multiplier& { return *factors_[right]; });
  }

 private:
  Halves halves_;
  std::array<std::unique_ptr<Multiplier>, all_rights.size()> factors_;
};

// A factor whose strips of columns are prepared apart, so that each thread can run the whole method on its own.
class PreparedStrips final : public Multiplier {
 public:
  PreparedStrips(const ProductMethod& method, ConstView b, Index width, int threads)
      : method_(method), width_(width), strips_(ceil_div(b.cols, width)) {
    parallel_for(std::ssize(strips_), threads, [&](Index s) { strips_[s] = method.prepare(strip(b, s)); });
  }

  // Two threads must never write to one word, which matters for a matrix of bits.
  void multiply(View c, ConstView a, Update update) const override {
    const int threads = c.bit == 0 ? threads_for(method_.prepared_cycles({c.rows, a.cols, c.cols})) : 1;
    parallel_for(ceil_div(c.cols, width_), threads, [&](Index s) { strips_[s]->multiply(strip(c, s), a, update); });
  }

 private:
  template <class Byte>
  [[nodiscard]] BasicView<Byte> strip(BasicView<Byte> a, Index s) const {
    return a.col_range(s * width_, std::min(width_, a.cols - s * width_));
  }

  const ProductMethod& method_;
  Index width_;
  std::vector<std::unique_ptr<Multiplier>> strips_;
};

// A larger processor often has cores of two speeds, so it gets more parts than threads.
Index parts_for(int threads) { return threads > 2 ? 2 * Index{threads} : threads; }

ProductShape halved(ProductShape shape) { return {ceil_div(shape.m, 2), shape.k / 2, shape.n / 2}; }

}  // namespace

// A level makes six passes over a block of each of the three matrices.
double WinogradProduct::addition_cycles(ProductShape half) const {
  const auto [m, k, n] =
      std::array{static_cast<double>(half.m), static_cast<double>(half.k), static_cast<double>(half.n)};
  return 6 * (entry_cycles_ * (m * k + k * n + m * n) + costs::added_row * (2 * m + k));
}

bool WinogradProduct::splits(ProductShape shape) const {
  if (std::min({shape.m, shape.k, shape.n}) < dense_cutoffs.winograd_size) return false;
  const ProductShape half = halved(shape);
  return 7 * base_->cycles(half) + addition_cycles(half) < dense_cutoffs.winograd_share * base_->cycles(shape) &&
         Halves(*base_, shape.k, shape.n).exist();
}

double WinogradProduct::cycles(ProductShape shape) const {
  return splits(shape) ? 7 * cycles(halved(shape)) + addition_cycles(halved(shape)) : base_->cycles(shape);
}

// Each thread runs the whole method on its own part of the result. If they shared each small product and each sum,
// their caches would keep passing the blocks to each other. Two threads must never write to one word.
void WinogradProduct::multiply_by_parts(View c, ConstView a, ConstView b, Update update, int threads) const {
  const Index parts = parts_for(threads);
  const auto part_for = [&](Index col_parts) {
    return ProductShape{ceil_div(c.rows, parts / col_parts), a.cols,
                        round_up(ceil_div(c.cols, col_parts), base_->col_step())};
  };
  ProductShape part = part_for(1);
  for (Index col_parts = 2; c.bit == 0 && col_parts <= parts; ++col_parts) {
    if (parts % col_parts == 0 && cycles(part_for(col_parts)) < cycles(part)) part = part_for(col_parts);
  }
  if (!splits(part)) return base_->multiply(c, a, b, update);
  const Index across = ceil_div(c.cols, part.n);
  parallel_for(ceil_div(c.rows, part.m) * across, threads, [&](Index number) {
    const Index i = number / across * part.m;
    const Index j = number % across * part.n;
    const View target = c.block(i, j, std::min(part.m, c.rows - i), std::min(part.n, c.cols - j));
    multiply(target, a.row_range(i, target.rows), b.col_range(j, target.cols), update);
  });
}

void WinogradProduct::multiply(View c, ConstView a, ConstView b, Update update) const {
  if (!splits({c.rows, a.cols, c.cols})) return base_->multiply(c, a, b, update);
  if (const int threads = threads_for(cycles({c.rows, a.cols, c.cols})); threads > 1) {
    return multiply_by_parts(c, a, b, update, threads);
  }
  const Halves halves(*base_, b.rows, b.cols);
  const RightFactors rights(b, halves);
  std::optional<UnpreparedFactor> factor;
  multiply_by_quarters(c, a, halves, update,
                       [&](Right right) -> const Multiplier& { return factor.emplace(*this, rights.make(right)); });
}

// The sums of the right factor are made only once, so even a narrow factor gains if it is deep.
std::unique_ptr<Multiplier> WinogradProduct::prepare(ConstView b) const {
  const Index side =
      std::min(b.rows, dense_cutoffs.prepared_winograd_depth * b.cols) / dense_cutoffs.prepared_winograd_ratio;
  if (!halves_prepared_ || !splits({side, side, side}) || !Halves(*base_, b.rows, b.cols).exist())
    return base_->prepare(b);
  const int threads = threads_for(prepared_cycles({dense_cutoffs.prepared_rows, b.rows, b.cols}));
  const Index width =
      round_up(std::max(ceil_div(b.cols, parts_for(threads)), dense_cutoffs.prepared_strip), 2 * base_->col_step());
  if (width < b.cols) return std::make_unique<PreparedStrips>(*this, b, width, threads);
  return std::make_unique<PreparedQuarters>(*base_, b, Halves(*base_, b.rows, b.cols));
}

}  // namespace sage_krylov
