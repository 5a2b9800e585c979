#include "sparse/wiedemann/attempt.hpp"

#include <sys/random.h>
#include <unistd.h>

#include <cerrno>
#include <cmath>
#include <system_error>

#include "dense/entries.hpp"
#include "long_run/checkpoint.hpp"
#include "runtime/job.hpp"
#include "sparse/cutoffs.hpp"
#include "sparse/products/sparse_product.hpp"
#include "sparse/records.hpp"
#include "sparse/structure/permutations.hpp"

namespace sage_krylov {
namespace {

Index below(Random& random, Index bound) {
  return static_cast<Index>(random.next() % static_cast<std::uint64_t>(bound));
}

// Up to 255 elements that are not zero. They are small, so that products with them are fast.
Matrix small_elements(const Field& field) {
  Index count = 1;
  while (count < 255 && field.has_elements(count + 2)) ++count;
  Matrix elements(field, 1, count);
  for (Index j = 0; j < count; ++j) field.set_element(elements.at(0, j), j + 1);
  return elements;
}

Indices shuffled(Index count, Random& random) {
  Indices order = index_range(0, count);
  for (Index i = count - 1; i > 0; --i) std::swap(order[i], order[below(random, i + 1)]);
  return order;
}

// In a random order of the coordinates, it is triangular with ones on the diagonal and two entries beside each.
SparseMatrix mixing_layer(const Field& field, Index size, Random& random) {
  const Matrix elements = small_elements(field);
  const Indices order = shuffled(size, random);
  EntryList entries(field, size, size);
  for (Index t = 0; t < size; ++t) {
    entries.append(order[t], order[t])[0] = 1;
    for (Index back = 1; back <= std::min<Index>(t, 2); ++back) {
      if (below(random, 8) > 0) entries.append(order[t], order[t - back], elements.at(0, below(random, elements.cols)));
    }
  }
  return SparseMatrix(std::move(entries));
}

Matrix rows_from_system(const Field& field, Index count, Index length) {
  Matrix vectors(field, count, length);
  std::vector<std::uint64_t> words(round_up(length * field.entry_words(), 32));
  for (Index i = 0; i < count; ++i) {
    poll();
    for (std::size_t w = 0; w < words.size(); w += 32) {
      if (getentropy(&words[w], 256) != 0) throw std::system_error(errno, std::generic_category(), "getentropy");
    }
    field.set_random(vectors.row(i), words.data());
  }
  return vectors;
}

}  // namespace

Random Attempt::random(std::uint64_t purpose) const {
  return Random(Random(purpose << 56U ^ static_cast<std::uint64_t>(level) << 32U ^ round).next());
}

// With the same number of entries in every row, the sum of the columns over GF(2) would not be random at all.
SparseMatrix Attempt::sketch(const Field& field, Index rows, Index cols, std::uint64_t purpose, Index spacing) const {
  Random source = random(purpose);
  const Matrix elements = small_elements(field);
  EntryList entries(field, rows, cols);
  for (Index i = 0; i < rows && cols > 0; i += spacing) {
    for (Index count = 1 + 2 * level + (below(source, 16) == 0 ? 1 : 0); count > 0; --count) {
      const Index j = below(source, cols);
      entries.append(i, j, elements.at(0, below(source, elements.cols)));
    }
  }
  return SparseMatrix(std::move(entries));
}

Attempt usual_attempt(const SparseMatrix& a, Index level, Index given) {
  const bool is_large = a.entries() >= sparse_cutoffs.wide_block_entries;
  const Index bytes = is_large ? sparse_cutoffs.wide_block_bytes : sparse_cutoffs.block_bytes;
  // Long entries take more room, since the last stage works with one vector and is as long as the block is narrow.
  const Index least =
      std::clamp(width_of_bytes(a.field(), 4 * bytes), sparse_cutoffs.least_width, 2 * sparse_cutoffs.least_width);
  const Index width = std::max(width_of_bytes(a.field(), bytes), least) << std::min<Index>(level, 2);
  const Index wanted = std::min(width, std::min(a.rows(), a.cols()) + spare_vectors(a.field()));
  return {given == 0 ? wanted : padded_width(a.field(), std::max(wanted, given + (wanted + 1) / 2)) - given, level};
}

Index spare_vectors(const Field& field) { return field.has_elements(1024) ? 1 : field.has_elements(8) ? 4 : 10; }

Preconditioner preconditioner_for(const SparseMatrix& a, const Attempt& attempt) {
  Random random = attempt.random(0);
  const Index size = std::max(a.rows(), a.cols());
  const Indices order = shuffled(size, random);
  EntryList fold(a.field(), a.cols(), a.rows());
  for (Index t = 0; t < size; ++t) {
    (a.rows() > a.cols() ? fold.append(order[t] % a.cols(), t) : fold.append(t, order[t] % a.rows()))[0] = 1;
  }
  // The layers act in the larger of the two spaces.
  std::vector<SparseMatrix> factors;
  factors.reserve(2 * attempt.level + 1);
  for (Index layer = 0; layer < 2 * attempt.level; ++layer) factors.push_back(mixing_layer(a.field(), size, random));
  factors.emplace(a.rows() > a.cols() ? factors.end() : factors.begin(), std::move(fold));
  return {std::move(factors), is_odd(order)};
}

// Over a field of q elements, Field::set_random gives no element a probability above 2 / q, or above 1 / 2.
Index convincing_count(const Field& field) {
  Index bits = 1;
  while (bits < 48 && field.has_elements(Index{4} << bits)) ++bits;
  return ceil_div(97, bits);
}

Matrix unforeseeable_vectors(const SparseMatrix& a, Index count, Index number) {
  return remembered(
      INFINITY, [&](Writer& out) { write_all(out, "random vectors", a.field(), a, count, number); },
      [&] { return rows_from_system(a.field(), count, a.cols()); },
      [&](Reader& in) { return in.matrix(a.field(), count, a.cols()); });
}

}  // namespace sage_krylov
