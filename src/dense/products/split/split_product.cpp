#include "dense/products/split/split_product.hpp"

#include "dense/cutoffs.hpp"
#include "dense/kernels/kernel.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

// A right factor, as its parts. They are packed if `is_packed` holds, and are otherwise left as they are.
class SplitFactor final : public Multiplier {
 public:
  SplitFactor(const Splitting& splitting, ConstView b, bool is_packed, Index block_rows)
      : splitting_(splitting), block_rows_(block_rows), parts_(splitting.split_right(b)) {
    if (!is_packed) return;
    packed_.resize(splitting.size());
    for_each_part(splitting.ring(0).method_for_factor(b.rows, b.cols).preparing_cycles({0, b.rows, b.cols}),
                  [&](Index s) { packed_[s] = splitting.ring(s).prepare(splitting.part(parts_, s)); });
    parts_ = {};
  }

  void multiply(View c, ConstView a, Update update) const override {
    const Index height = ceil_div(c.rows, ceil_div(c.rows, block_rows_));
    for (Index first = 0; first < c.rows; first += height) {
      const View target = c.row_range(first, std::min(height, c.rows - first));
      const Parts left = splitting_.split_left(a.row_range(first, target.rows));
      const Parts products = splitting_.undefined(target.rows, c.cols);
      const double cycles = splitting_.ring(0).product_cycles(target.rows, a.cols, c.cols);
      for_each_part(costs::split_prepared_share * cycles, [&](Index s) {
        const View to = splitting_.part(products, s);
        if (!packed_.empty()) return packed_[s]->multiply(to, splitting_.part(left, s), Update::assign);
        to.field->multiply(to, splitting_.part(left, s), splitting_.part(parts_, s), Update::assign);
      });
      splitting_.join(target, products, update);
    }
  }

 private:
  // The threads share out the parts if there are enough of them. Otherwise they all work on one part after another.
  template <class Visit>
  void for_each_part(double cycles, const Visit& visit) const {
    const int threads = threads_for(cycles * static_cast<double>(splitting_.size()));
    if (threads == 1 || threads_for(cycles) < threads || splitting_.size() >= 3 * Index{threads}) {
      return parallel_each(splitting_.size(), cycles, visit);
    }
    for (Index s = 0; s < splitting_.size(); ++s) visit(s);
  }

  const Splitting& splitting_;
  Index block_rows_;
  Parts parts_;
  std::vector<std::unique_ptr<Multiplier>> packed_;
};

}  // namespace

// Each part is padded to whole blocks of remainders. An odd number of cache lines keeps the parts in different cache
// sets. As in a Matrix, a spare word lets a shift of bits read past the end.
Parts Splitting::undefined(Index rows, Index cols) const {
  const Index entries = round_up(rows * ring(0).padded_cols(cols), crt_block);
  const Index step = 64 * (ceil_div(ring(0).row_bytes(entries), 64) | 1);
  return {rows, cols, step, Buffer(size() * step + 8, Buffer::Fill::undefined)};
}

View Splitting::part(const Parts& parts, Index s) const {
  return {&ring(s), parts.buffer.data() + s * parts.step, parts.rows, parts.cols, ring(s).row_bytes(parts.cols)};
}

void SplitProduct::multiply(View c, ConstView a, ConstView b, Update update) const {
  const ProductShape shape{c.rows, a.cols, c.cols};
  const bool packs = is_packed(shape);
  SplitFactor(splitting_for(a.cols), b, packs, packs ? packed_rows() : tall_rows(shape)).multiply(c, a, update);
}

std::unique_ptr<Multiplier> SplitProduct::prepare(ConstView b) const {
  return std::make_unique<SplitFactor>(splitting_for(b.rows), b, true, packed_rows());
}

double SplitProduct::preparing_cycles(ProductShape shape) const {
  return total_cycles({0, shape.k, shape.n}, shape.k,
                      sample_.method_for_factor(shape.k, shape.n).preparing_cycles(shape));
}

double SplitProduct::prepared_cycles(ProductShape shape) const {
  return total_cycles(shape, 0, sample_.prepared_cycles(shape.m, shape.k, shape.n));
}

double SplitProduct::cycles(ProductShape shape) const {
  return total_cycles(shape, shape.k, sample_.product_cycles(shape.m, shape.k, shape.n));
}

double SplitProduct::packed_bytes(Index k, Index n) const {
  return static_cast<double>(count_for(k)) * sample_.prepared_bytes(k, n);
}

// The parts of the left factor and of the result are made for one block of rows at a time. Short blocks stay in the
// cache, and share one packed right factor. Winograd's method needs taller ones, and packs for itself. Even those take
// no more memory than the parts of the right factor.
Index SplitProduct::packed_rows() const {
  return sample_.has_elements(4) ? dense_cutoffs.split_rows : dense_cutoffs.split_table_rows;
}

Index SplitProduct::tall_rows(ProductShape shape) const {
  return std::max(packed_rows(), ceil_div(std::min(shape.k, shape.n), 2));
}

bool SplitProduct::is_packed(ProductShape shape) const {
  if (shape.m <= packed_rows()) return false;
  const ProductShape block{std::min(shape.m, tall_rows(shape)), shape.k, shape.n};
  const ProductMethod& method = sample_.method_for(block);
  return method.cycles(block) >= method.preparing_cycles(block) + method.prepared_cycles(block);
}

// The work on each part takes `each` cycles.
double SplitProduct::total_cycles(ProductShape shape, Index right_rows, double each) const {
  return costs::split_call + static_cast<double>(count_for(shape.k)) * each + conversion_cycles(shape, right_rows);
}

}  // namespace sage_krylov
