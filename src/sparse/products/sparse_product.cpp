#include "sparse/products/sparse_product.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "dense/entries.hpp"
#include "dense/extension.hpp"
#include "dense/fields/limbs.hpp"
#include "dense/product.hpp"
#include "runtime/threads.hpp"
#include "sparse/cutoffs.hpp"
#include "sparse/products/generator_product.hpp"

namespace sage_krylov {
namespace {

SparsePrime describe(const std::vector<std::uint64_t>& p) {
  const Index words = std::ssize(p);
  const double top =
      static_cast<double>(p.back()) + (words > 1 ? std::ldexp(static_cast<double>(p[words - 2]), -64) : 0);
  return {p.data(), words, inverse_modulo_word(p[0]), 1 / top};
}

// Row u of the result holds the coefficients of t^u. The rows at the end that would be zero are left out.
Matrix planes_of_values(ConstView values) {
  if (values.field->degree() == 1) return Matrix(values);
  Matrix planes = transposed(coefficients_of(values));
  while (planes.rows > 1 && is_zero(planes.row(planes.rows - 1))) --planes.rows;
  return planes;
}

}  // namespace

SparseProduct::SparseProduct(const SparseMatrix& a, Index width, const Kernel& kernel)
    : field_(&a.field()), rows_(a.rows()), cols_(a.cols()), prime_(describe(field_->modulus())), entries_(a.entries()) {
  const auto planes = static_cast<double>(field_->degree());
  require_memory(planes * (4 * static_cast<double>(a.entries() + rows_) +
                           field_->prime_field().matrix_bytes(1, static_cast<double>(a.entries()))));
  const Packer packer(field_->prime_field(), *kernel.sparse, width * field_->degree() == 1);
  // The threads wait for the last window of each product, so a small matrix gets small windows.
  const Index window =
      std::clamp((entries_ + rows_) / 64, sparse_cutoffs.window_entries / 4, sparse_cutoffs.window_entries);
  for (Index first = 0, last = 0; first < rows_; first = last) {
    while (last < rows_ && a.start(last) - a.start(first) + last - first < window) ++last;
    windows_.push_back({first, last - first, {}});
  }
  const int threads = threads_for(costs::sparse_packing * planes * static_cast<double>(a.entries()));
  parallel_for(std::ssize(windows_), threads, [&](Index w) {
    auto& [first, count, packed] = windows_[w];
    const Matrix values =
        planes_of_values(a.storage().values.col_range(a.start(first), a.start(first + count) - a.start(first)));
    for (Index u = 0; u < values.rows; ++u) packed.push_back(packer.pack(a, first, first + count, values.row(u)));
  });
}

void SparseProduct::multiply_window(const Window& window, View y, ConstView x, bool adds) const {
  const View rows = y.row_range(window.first, window.count);
  const bool is_plain = window.planes.size() == 1;
  const Matrix before = adds && !is_plain ? Matrix(rows) : Matrix();
  std::vector<std::uint64_t> scratch(y.stride / 2 + 4);
  const SparseBlocks blocks{y.data, x.data, y.stride, scratch.data()};
  window.planes.back().multiply(blocks, prime_, adds && is_plain);
  for (Index u = std::ssize(window.planes) - 2; u >= 0; --u) {
    multiply_by_generator(rows);
    window.planes[u].multiply(blocks, prime_, true);
  }
  if (!before.empty()) field_->add(rows, before);
}

void SparseProduct::multiply(View y, ConstView x, bool adds) const {
  if (y.empty()) return;
  const int threads = threads_for(cycles(y.cols));
  parallel_for(std::ssize(windows_), threads, [&](Index w) { multiply_window(windows_[w], y, x, adds); });
}

Matrix SparseProduct::images_of(ConstView vectors) const {
  if (vectors.field != field_ || vectors.cols != cols_)
    throw std::invalid_argument("the vectors do not have the field and the length that the matrix needs");
  Matrix images = Matrix::undefined(*field_, vectors.rows, rows_);
  const Index most = width_of_bytes(*field_, sparse_cutoffs.wide_block_bytes);
  for (Index first = 0; first < vectors.rows; first += most) {
    const Index count = std::min(most, vectors.rows - first);
    const Matrix x = block_of(vectors.row_range(first, count));
    const Matrix y = Matrix::undefined(*field_, rows_, x.cols);
    multiply(y, x);
    transpose(images.row_range(first, count), y.col_range(0, count));
  }
  return images;
}

double SparseProduct::cycles(Index width) const { return sparse_cycles(*field_, entries_, rows_, width); }

double sparse_cycles(const Field& field, Index entries, Index rows, Index width) {
  const Field& prime_field = field.prime_field();
  const double byte = prime_field.is_binary() ? costs::sparse_binary_byte
                                              : costs::sparse_byte * static_cast<double>(prime_field.entry_words());
  return static_cast<double>(field.degree() * (entries + costs::sparse_row * rows)) *
         (costs::sparse_entry + byte * static_cast<double>(field.row_bytes(width)));
}

Index padded_width(const Field& field, Index count) {
  if (count <= 1) return count;
  const Index bytes = field.row_bytes(count);
  const Index strip = bytes >= 64 ? 64 : static_cast<Index>(std::bit_ceil(static_cast<std::size_t>(bytes)));
  if (field.is_binary()) return round_up(count, 8 * strip);
  return field.is_wide() ? count : round_up(count, std::max<Index>(strip, 16) / field.entry_bytes());
}

Index width_of_bytes(const Field& field, Index bytes) {
  return field.is_binary() ? 8 * bytes : ceil_div(bytes, field.entry_bytes());
}

Matrix block_of(ConstView vectors) {
  Matrix block(*vectors.field, vectors.cols, padded_width(*vectors.field, vectors.rows));
  transpose(block.col_range(0, vectors.rows), vectors);
  return block;
}

}  // namespace sage_krylov
