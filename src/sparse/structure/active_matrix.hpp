// The part of a sparse matrix that an elimination has not yet reached, in a form that can change.
//
// A line is a row or a column. Row i is line i, and column j is line j + rows. Each line lists the lines that cross it
// in an entry. Values are held as the words of dense/entries.hpp.
#pragma once

#include <algorithm>
#include <unordered_map>

#include "sparse/sparse_matrix.hpp"
#include "sparse/structure/short_lists.hpp"

namespace sage_krylov {

class ActiveMatrix {
 public:
  struct Crossing {
    Position line, slot;  // the slot is the place of the value
  };

  explicit ActiveMatrix(const SparseMatrix& a);

  [[nodiscard]] Index entries() const { return entries_; }
  // The number of entries of a line that are not zero.
  [[nodiscard]] Index count(Index line) const { return lines_[line].count; }
  // Calls visit(crossing) for each of those.
  template <class Visit>
  void for_each_entry(Index line, const Visit& visit) const {
    for (const Crossing& crossing : lines_[line].crossings.items()) {
      if (!lines_[crossing.line].is_removed && !is_zero(value(crossing.slot))) visit(crossing);
    }
  }
  [[nodiscard]] std::span<const std::uint64_t> value(Index slot) const {
    return std::span(words_).subspan(slot * size_, size_);
  }

  // Returns the slot of the entry where the two lines cross, which is made and set to zero if there is none.
  Index slot_at(Index row, Index column);
  void set(Index row, Index column, Index slot, std::span<const std::uint64_t> words);
  void remove(Index line);

 private:
  struct Line {
    ShortLists<Crossing>::List crossings;
    Position count = 0;
    Position stale = 0;  // the crossings whose lines have been removed
    bool is_removed = false;
  };

  static bool is_zero(std::span<const std::uint64_t> words) {
    return std::ranges::all_of(words, [](std::uint64_t word) { return word == 0; });
  }
  Index search_or_insert(Index row, Index column);

  Index size_, entries_;
  ShortLists<Crossing> lists_;
  std::vector<Line> lines_;
  std::vector<std::uint64_t> words_;
  std::vector<Position> free_slots_;
  // Where two long lines cross, the search is made only once.
  std::unordered_map<Index, Index> known_slots_;
};

}  // namespace sage_krylov
