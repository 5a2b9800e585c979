// The operations of entries.hpp that move columns.
#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/storage/entry_access.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

// Whether the entries are bits, and moving `count` of them in each row would take longer than transposing `cols`
// columns and transposing them back.
bool is_many_bits(ConstView a, Index count, Index cols) {
  return a.field->is_binary() && std::min<Index>(a.rows, 64) * count > costs::transposed_bit_column * cols;
}

// Swaps columns of bits by transposing 64 rows at a time, which turns each column into one word. In `swaps`, column j
// of `a` has the number first + j.
void swap_as_words(View a, std::span<const Swap> swaps, Index first) {
  const double cycles = costs::swapped_bit_column * static_cast<double>(a.rows * a.cols);
  parallel_ranges(a.rows, 64, cycles, [&](Index start, Index count) {
    const Matrix columns(*a.field, a.cols, 64);
    auto* words = columns.row_as<std::uint64_t>(0);
    for (Index i = start; i < start + count; i += 64) {
      const View strip = a.row_range(i, std::min<Index>(64, start + count - i));
      transpose(columns.col_range(0, strip.rows), strip);
      for (const auto& [j, k] : swaps) std::swap(words[j - first], words[k - first]);
      transpose(strip, columns.col_range(0, strip.rows));
    }
  });
}

}  // namespace

Matrix gather_cols(ConstView source, IndexSpan positions) {
  if (is_many_bits(source, std::ssize(positions), source.cols))
    return transposed(gather_rows(transposed(source), positions));
  Matrix result = Matrix::undefined(*source.field, source.rows, std::ssize(positions));
  with_access(*source.field, [&](auto access) {
    parallel_each(source.rows, costs::gathered_entry * static_cast<double>(result.cols), [&](Index i) {
      auto* to = result.row_as<std::uint8_t>(i);
      const auto* from = source.row_as<std::uint8_t>(i);
      if constexpr (std::is_same_v<decltype(access), BitAccess>) {
        for (Index j = 0; j < result.cols; j += 64) {
          std::uint64_t word = 0;
          for (Index t = std::min(j + 64, result.cols) - 1; t >= j; --t)
            word = 2 * word + BitAccess::get(from, source.bit + positions[t]);
          result.row_as<std::uint64_t>(i)[j / 64] = word;
        }
      } else {
        Index j = 0;
        for (const Index position : positions) access.copy(to, j++, from, position);
      }
    });
  });
  return result;
}

void scatter_cols(View destination, ConstView source, IndexSpan positions) {
  with_access(*source.field, [&](auto access) {
    parallel_each(source.rows, costs::gathered_entry * static_cast<double>(source.cols), [&](Index i) {
      auto* to = destination.row_as<std::uint8_t>(i);
      const auto* from = source.row_as<std::uint8_t>(i);
      Index j = source.bit;
      for (const Index position : positions) access.copy(to, destination.bit + position, from, j++);
    });
  });
}

void swap_cols(View a, std::span<const Swap> swaps) {
  if (swaps.empty()) return;
  if (a.field->is_binary()) {
    Index low = a.cols;
    Index high = 0;
    for (const auto& [j, k] : swaps) {
      low = std::min({low, j, k});
      high = std::max({high, j, k});
    }
    low = std::max<Index>(0, low - (a.bit + low) % 64);
    if (is_many_bits(a, costs::swapped_bits * std::ssize(swaps), high + 64 - low))
      return swap_as_words(a.col_range(low, high + 1 - low), swaps, low);
  }
  with_access(*a.field, [&](auto access) {
    // The swaps in one row wait for each other, so several rows are taken side by side.
    constexpr Index together = 8;
    const double cycles = costs::swapped_entries * static_cast<double>(a.rows * std::ssize(swaps));
    parallel_ranges(a.rows, together, cycles, [=](Index first, Index count) {
      const auto swap_in = [data = a.data, stride = a.stride, bit = a.bit, swaps, access](Index i, auto rows) {
        std::uint8_t* const top = data + i * stride;
        for (const Swap& swap : swaps) {
          const Index j = bit + swap.first;
          const Index k = bit + swap.second;
          for (Index r = 0; r < rows; ++r) access.swap(top + r * stride, j, k);
        }
      };
      Index i = first;
      for (; i + together <= first + count; i += together) swap_in(i, std::integral_constant<Index, together>());
      swap_in(i, first + count - i);
    });
  });
}

}  // namespace sage_krylov
