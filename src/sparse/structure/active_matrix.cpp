#include "sparse/structure/active_matrix.hpp"

#include "dense/entries.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

constexpr std::size_t long_line = 256;

}  // namespace

ActiveMatrix::ActiveMatrix(const SparseMatrix& a) : size_(a.field().entry_words()), entries_(a.entries()) {
  require_memory(static_cast<double>(16 + 16 * size_) * static_cast<double>(entries_) +
                 96 * static_cast<double>(a.rows() + a.cols()));
  lines_.resize(a.rows() + a.cols());
  poll();
  words_.resize(entries_ * size_);
  widen(words_.data(), a.storage().values);
  for (Index i = 0; i < a.rows(); ++i) {
    if (i % 256 == 0) poll();
    lines_[i].count = a.length(i);
    for (const Position j : a.columns(i)) ++lines_[a.rows() + j].count;
  }
  for (Line& line : lines_) line.crossings = lists_.with_capacity(line.count);
  for (Position i = 0, slot = 0; i < a.rows(); ++i) {
    if (i % 256 == 0) poll();
    for (const Position j : a.columns(i)) {
      lists_.append(lines_[i].crossings, {static_cast<Position>(a.rows() + j), slot});
      lists_.append(lines_[a.rows() + j].crossings, {i, slot++});
    }
  }
}

Index ActiveMatrix::slot_at(Index row, Index column) {
  if (std::min(lines_[row].crossings.size, lines_[column].crossings.size) < long_line)
    return search_or_insert(row, column);
  const auto [known, is_new] = known_slots_.try_emplace(row * std::ssize(lines_) + column);
  return is_new ? known->second = search_or_insert(row, column) : known->second;
}

Index ActiveMatrix::search_or_insert(Index row, Index column) {
  const bool is_row_shorter = lines_[row].crossings.size < lines_[column].crossings.size;
  const std::span<const Crossing> shorter = lines_[is_row_shorter ? row : column].crossings.items();
  const auto found = std::ranges::find(shorter, static_cast<Position>(is_row_shorter ? column : row), &Crossing::line);
  if (found != shorter.end()) return found->slot;
  if (free_slots_.empty()) {
    if (words_.size() == words_.capacity()) require_memory(48 * static_cast<double>(words_.size()));
    free_slots_.push_back(std::ssize(words_) / size_);
    words_.resize(words_.size() + size_);
  }
  const Position slot = free_slots_.back();
  free_slots_.pop_back();
  std::fill_n(&words_[slot * size_], size_, 0);
  lists_.append(lines_[row].crossings, {static_cast<Position>(column), slot});
  lists_.append(lines_[column].crossings, {static_cast<Position>(row), slot});
  return slot;
}

void ActiveMatrix::set(Index row, Index column, Index slot, std::span<const std::uint64_t> words) {
  const int change = (is_zero(words) ? 0 : 1) - (is_zero(value(slot)) ? 0 : 1);
  lines_[row].count += change;
  lines_[column].count += change;
  entries_ += change;
  std::ranges::copy(words, &words_[slot * size_]);
}

void ActiveMatrix::remove(Index line) {
  entries_ -= std::exchange(lines_[line].count, 0);
  lines_[line].is_removed = true;
  for (const Crossing& crossing : lines_[line].crossings.items()) {
    Line& other = lines_[crossing.line];
    if (other.is_removed) continue;
    free_slots_.push_back(crossing.slot);
    if (!is_zero(value(crossing.slot))) --other.count;
    if (2 * std::size_t{++other.stale} > other.crossings.size) {
      const auto is_gone = [&](Crossing c) { return lines_[c.line].is_removed; };
      const std::span<Crossing> items = other.crossings.items();
      other.crossings.size = std::remove_if(items.begin(), items.end(), is_gone) - items.begin();
      other.stale = 0;
    }
  }
  lists_.release(std::exchange(lines_[line].crossings, {}));
}

}  // namespace sage_krylov
