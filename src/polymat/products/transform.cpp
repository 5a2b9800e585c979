#include "polymat/products/transform.hpp"

#include <algorithm>

#include "dense/entries.hpp"
#include "dense/kernels/select.hpp"
#include "dense/product.hpp"
#include "dense/products/cyclic/cyclic_product.hpp"
#include "polymat/cutoffs.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

// The terms from `start` to before `end` in a row of the product come from those from `from` to before `to` in `a`.
struct Window {
  Index row, from, to, start, end;
};

void add_windows(std::vector<Window>& windows, Index row, Index a_length, Index b_length, Index low, Index high,
                 Index size) {
  for (Index start = low; start < high; start = windows.back().end) {
    const Index from = std::max<Index>(0, start - b_length + 1);
    const bool fits = high - from <= size && std::min(high, a_length) + b_length - 1 - start <= size;
    const Index end = fits ? high : std::min(high, start + size - b_length + 1);
    windows.push_back({row, from, std::min(end, a_length), start, end});
  }
}

const TransformLoops& active_loops() { return *kernel_choice().active().transforms; }

double terms_of(Index inner, Index a_length, Index b_length) {
  return static_cast<double>(inner) * static_cast<double>(std::min(a_length, b_length));
}

// Threads share out the rows, or the entries of each row if the rows are too few to keep them all busy.
template <class Visit>
void for_each_row(const CyclicProduct& cyclic, Index rows, Index cols, const Visit& visit) {
  parallel_each(
      rows,
      rows < std::min<Index>(cols, 4 * get_num_threads()) ? 0 : static_cast<double>(cols) * cyclic.transform_cycles(),
      [&](Index i) {
        poll();
        visit(i);
      });
}

// Values take several times the room of coefficients. So the columns of b are taken in strips, and the windows in
// batches that have about as many values as a strip. The result is not trimmed.
PolyMatrix multiply_windows(const PolyMatrix& a, const PolyMatrix& b, std::span<const Window> windows, Index low,
                            IndexSpan high, Index size) {
  Indices lengths(high.begin(), high.end());
  for (Index& length : lengths) length = std::max<Index>(0, length - low);
  PolyMatrix c(a.field(), lengths, b.cols());
  const Index k = b.rows();
  const Index count = std::ssize(windows);
  const auto even_part = [](Index total, Index most) {
    return std::min(total, round_up(ceil_div(total, ceil_div(total, most)), 2));
  };
  const Index width =
      even_part(b.cols(), std::max(polymat_cutoffs.transform_cols, 16 * polymat_cutoffs.transform_values / (size * k)));
  const Index batch =
      even_part(count, std::max(std::min(polymat_cutoffs.transform_rows, ceil_div(k * width, 2 * (k + width))),
                                polymat_cutoffs.transform_values / (size * (k + width))));
  const CyclicProduct cyclic(a.field(), size, terms_of(k, a.length(), b.length()), active_loops());
  const CyclicProduct::Values left = cyclic.room_for(batch * k);
  const CyclicProduct::Values right = cyclic.room_for(k * width);
  const CyclicProduct::Values result = cyclic.room_for(batch * width);
  for (Index first_col = 0; first_col < b.cols(); first_col += width) {
    const Index n = std::min(width, b.cols() - first_col);
    for_each_row(cyclic, k, n,
                 [&](Index i) { cyclic.evaluate(right, i, k, transposed(b.row(i).col_range(first_col, n))); });
    for (Index first = 0; first < count; first += batch) {
      const std::span<const Window> part = windows.subspan(first, std::min(batch, count - first));
      for_each_row(cyclic, std::ssize(part), k, [&](Index i) {
        cyclic.evaluate(left, i * k, 1,
                        transposed(a.row(part[i].row).row_range(part[i].from, part[i].to - part[i].from)));
      });
      cyclic.multiply(result, left, right, {std::ssize(part), k, n});
      for_each_row(cyclic, std::ssize(part), n, [&](Index i) {
        const Matrix entries = Matrix::undefined(a.field(), n, part[i].end - part[i].start);
        cyclic.interpolate(entries, result, i * n, part[i].start - part[i].from);
        transpose(c.row(part[i].row).block(part[i].start - low, first_col, entries.cols, n), entries);
      });
    }
  }
  return c;
}

}  // namespace

PolyMatrix slice_by_transform(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high, Index size) {
  std::vector<Window> windows;
  for (Index i = 0; i < a.rows(); ++i) add_windows(windows, i, a.lengths()[i], b.length(), low, high[i], size);
  PolyMatrix c = multiply_windows(a, b, windows, low, high, size);
  c.trim();
  return c;
}

PolyMatrix slice_by_wrapping(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high, Index size) {
  std::vector<Window> windows;
  for (Index i = 0; i < a.rows(); ++i) {
    if (low < std::min(high[i], size)) windows.push_back({i, 0, a.lengths()[i], low, std::min(high[i], size)});
  }
  PolyMatrix c = multiply_windows(a, b, windows, low, high, size);
  const Index first = largest(high) > size ? 0 : low;
  const PolyMatrix top = product_slice(a, b, size + first, 2 * size);
  for (Index i = 0; i < a.rows(); ++i) {
    const Index wrapped = std::min(top.lengths()[i] + first - low, c.lengths()[i]);
    if (wrapped > 0) subtract(c.row(i).row_range(0, wrapped), top.row(i).row_range(low - first, wrapped));
    add_terms(c, i, size + first - low, top.row(i));
  }
  c.trim();
  return c;
}

double windows_cycles(const SliceShape& s, Index size, Index windows) {
  return CyclicProduct::cycles(s.field, size, terms_of(s.k, s.a_length, s.b_length), {windows, s.k, s.n},
                               active_loops());
}

// A window has N - b_length + 1 terms, unless the ends of the product leave room for more.
double transform_cycles(const SliceShape& s, Index size) {
  const bool fits = std::max(s.low + s.c_length, s.a_length + s.b_length - 1 - s.low) <= size;
  const Index step = size - s.b_length + 1;
  return windows_cycles(s, size, s.m * (fits ? 1 : ceil_div(s.c_length, step)));
}

}  // namespace sage_krylov
