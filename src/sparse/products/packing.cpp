#include "sparse/products/packing.hpp"

#include <algorithm>
#include <tuple>

#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "dense/storage/bits.hpp"
#include "sparse/cutoffs.hpp"

namespace sage_krylov {
namespace {

// Each value as a small integer, or as `not_small`.
constexpr std::int32_t not_small = INT32_MAX;
std::vector<std::int32_t> small_values(ConstView values) {
  const Index size = values.field->entry_words();
  std::vector<std::uint64_t> words(values.cols * size);
  std::vector<std::int32_t> result(values.cols, not_small);
  const auto read = [&](ConstView row, int sign, std::uint64_t limit) {
    widen(words.data(), row);
    for (Index k = 0; k < row.cols; ++k) {
      const std::uint64_t* value = &words[k * size];
      if (*value < limit && std::count(value + 1, value + size, 0U) == size - 1)
        result[k] = sign * static_cast<std::int32_t>(*value);
    }
  };
  if (values.field->entry_bytes() >= 8) {
    read(values, 1, small_value_limit);
    read(negated(values), -1, small_value_limit);
  } else {
    read(values, 1, 1);
  }
  return result;
}

void append_bytes(std::vector<std::uint8_t>& bytes, const void* from, Index count) {
  std::copy_n(static_cast<const std::uint8_t*>(from), count, std::back_inserter(bytes));
}

struct Piece {
  bool adds, is_small;
  Index length, row;
  Index start;  // in the list of the places of the entries

  [[nodiscard]] auto kind() const { return std::tuple(adds, is_small, length); }
};

}  // namespace

bool has_mostly_small_values(const SparseMatrix& a) {
  if (a.field().degree() > 1 || a.field().entry_bytes() < 8) return false;
  const Index step = a.entries() / 1024 + 1;
  Indices places = index_range(0, a.entries() / step);
  for (Index& place : places) place *= step;
  return 2 * std::ranges::count(small_values(gather_cols(a.storage().values, places)), not_small) < std::ssize(places);
}

Packer::Packer(const Field& prime_field, const SparseLoops& loops, bool is_for_one_vector)
    : field_(prime_field),
      loop_(loops.bits),
      small_loop_(loops.small),
      has_pieces_(prime_field.entry_bytes() == 8 && !is_for_one_vector),
      longest_(std::min(longest_sparse_row, sparse_cutoffs.longest_piece)),
      factor_(Matrix::identity(prime_field, 1)) {
  const Index bytes = field_.entry_bytes();
  if (bytes == 0) return;
  if (const std::uint64_t most = field_.modulus()[0] - 1; bytes == 1 && most < 7) {
    loop_ = loops.tiny;
    longest_ = std::min<Index>(longest_, (largest_tiny_sum - most) / (most * most));
    return;
  }
  loop_ = bytes == 1    ? loops.bytes
          : bytes == 2  ? loops.halves
          : bytes == 4  ? loops.half_words
          : has_pieces_ ? loops.word
                        : loops.words;
  const Matrix half = Matrix::undefined(field_, 1, 1);
  for (Index bit = 0; bit < 8 * (bytes + std::min<Index>(bytes, 8)); ++bit) {
    copy(half, factor_);
    field_.add(factor_, half);
  }
}

void Packer::append_value(std::vector<std::uint8_t>& bytes, ConstView value) const {
  if (!has_pieces_) return append_bytes(bytes, value.data, field_.entry_bytes());
  for (Index t = 0; t < word_pieces; ++t) {
    const auto piece =
        static_cast<std::uint32_t>(*value.row_as<std::uint64_t>(0) >> t * word_piece_bits & low_bits(word_piece_bits));
    append_bytes(bytes, &piece, 4);
  }
}

PackedRows Packer::pack(const SparseMatrix& a, Index first, Index last, View values) const {
  const std::vector<std::int32_t> small = small_values(values);
  const Index base = a.start(first);
  Indices places;
  std::vector<Piece> pieces;
  for (Index i = first; i < last; ++i) {
    const std::size_t earlier = pieces.size();
    const auto cut = [&](bool is_small, const auto& belongs) {
      Index start = std::ssize(places);
      for (Index k = a.start(i) - base; k < a.start(i + 1) - base; ++k) {
        if (small[k] != 0 && belongs(k)) places.push_back(k);
      }
      for (; start < std::ssize(places); start += longest_)
        pieces.push_back({pieces.size() > earlier, is_small, std::min(longest_, std::ssize(places) - start), i, start});
    };
    // A few small values are not worth a reduction of their own.
    const auto own = std::span(small).subspan(a.start(i) - base, a.length(i));
    const Index large = std::ranges::count(own, not_small);
    const bool splits = large == 0 || a.length(i) - large - std::ranges::count(own, 0) >= sparse_cutoffs.small_values;
    cut(true, [&](Index k) { return splits && small[k] != not_small; });
    cut(false, [&](Index k) { return !splits || small[k] == not_small; });
    if (pieces.size() == earlier) pieces.push_back({false, false, 0, i, 0});
  }
  std::ranges::stable_sort(pieces, {}, &Piece::kind);

  field_.scale(values, factor_);
  PackedRows packed;
  packed.targets_.reserve(pieces.size());
  packed.columns_.reserve(places.size() + sparse_lookahead);
  for (const Piece& piece : pieces) {
    if (&piece == pieces.data() || piece.kind() != (&piece)[-1].kind()) {
      packed.values_.resize(round_up(std::ssize(packed.values_), 8));
      packed.runs_.push_back(
          {piece.is_small ? small_loop_ : loop_, 0, piece.length, std::ssize(packed.values_), piece.adds});
    }
    ++packed.runs_.back().rows;
    packed.targets_.push_back(static_cast<Position>(piece.row));
    for (const Index k : IndexSpan(places).subspan(piece.start, piece.length)) {
      packed.columns_.push_back(a.storage().columns[base + k]);
      piece.is_small ? append_bytes(packed.values_, &small[k], 4) : append_value(packed.values_, values.at(0, k));
    }
  }
  packed.columns_.resize(places.size() + sparse_lookahead);
  packed.values_.shrink_to_fit();
  return packed;
}

void PackedRows::multiply(const SparseBlocks& blocks, const SparsePrime& prime, bool adds) const {
  const Position* targets = targets_.data();
  const Position* columns = columns_.data();
  for (const Run& run : runs_) {
    if (run.length > 0 || !adds)
      run.loop({targets, columns, values_.data() + run.values, run.rows, run.length, adds || run.adds}, blocks, prime);
    targets += run.rows;
    columns += run.rows * run.length;
  }
}

}  // namespace sage_krylov
