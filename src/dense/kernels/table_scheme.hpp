// The schemes for GF(2) and GF(3), which multiply by the method of the four Russians.
//
// A row of a panel takes 64 bytes. It has one bit for each entry over GF(2), and two over GF(3). A table holds every
// linear combination of a few such rows, and the matching entries of a row of the left factor select one of them. Those
// entries are packed into one number, which is called an index. A pass builds as many tables as a word has indices, and
// applies them to each row. Nothing can overflow, since every sum is again a row of entries.
#pragma once

#include "dense/kernels/bit_blocks.hpp"
#include "dense/kernels/vectors.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why

// NOLINTBEGIN(modernize-avoid-c-arrays)
constexpr Size row_vectors = table_row_bytes / vector_bytes;

// GCC would copy a plain struct in pieces of 16 bytes, and a wider load then waits for those pieces to reach the cache.
struct TableRow {
  TableRow() = default;
  TableRow(const TableRow& other) { *this = other; }
  TableRow& operator=(const TableRow& other) {  // NOLINT(bugprone-unhandled-self-assignment): it is harmless
    for (Size v = 0; v < row_vectors; ++v) words[v] = other.words[v] ^ Words {};
    return *this;
  }
  void keep_in_registers() {
    for (Words& word : words) keep_in_register(word);
  }

  Words words[row_vectors];
};

// An index is `width` consecutive bits of a row of the left factor.
struct Bits {
  static constexpr Size base = 2;
  static constexpr Size width = 5;
  static constexpr Size tables = index_word_bits / width;
  static constexpr Size index_bits = width;
  static constexpr Size cols = 8 * table_row_bytes;

  static Size panel_row(Size table, Size digit) { return table * width + digit; }
  static void list_columns(std::uint16_t* lists, const ConstBlock& a, Size i) { list_bits(lists, a, i); }
  static void pack_indices(std::uint64_t* words, const ConstBlock& a) { pack_bit_indices(words, a); }
  static void pack_right(std::uint8_t* panels, Size panel_step, const ConstBlock& rows, std::uint64_t /*p*/) {
    pack_bit_panels(panels, panel_step, rows);
  }

  [[gnu::always_inline]] static TableRow plus(const TableRow& x, const TableRow& y) {
    TableRow z;
    for (Size v = 0; v < row_vectors; ++v) z.words[v] = x.words[v] ^ y.words[v];
    return z;
  }

  static void update(const PanelProduct& product, Size first_col, const TableRow* sums) {
    update_bits(product.c, first_col, reinterpret_cast<const std::uint64_t*>(sums), product.keep);
  }
};

// The first half of a row has a bit that says whether the entry is not 0, and the second half has a bit that says
// whether it is 2. Bit b of byte j belongs to column 32 b + j, so that whole vectors of entries are packed at once. For
// the same reason, an index is made of `width` entries that lie 8 columns apart, and takes one byte.
struct Trits {
  static constexpr Size base = 3;
  static constexpr Size width = 3;
  static constexpr Size tables = 8;
  static constexpr Size index_bits = 8;
  static constexpr Size cols = 4 * table_row_bytes;
  static constexpr Size half = row_vectors / 2;
  static constexpr std::uint64_t lowest_bits = 0x0101010101010101;

  static Size panel_row(Size table, Size digit) { return digit * tables + table; }

  static void pack_indices(std::uint64_t* __restrict words, const ConstBlock& a) {
    constexpr Size taken = tables * width;
    const auto indices = [](const std::uint8_t* entries) {
      std::uint64_t word = 0;
      for (Size digit = width - 1; digit >= 0; --digit) {
        std::uint64_t digits = 0;
        __builtin_memcpy(&digits, entries + digit * tables, sizeof digits);
        word = 3 * word + digits;
      }
      return word;
    };
    for (Size k = 0; k < a.cols; k += taken, words += a.rows) {
      for (Size i = 0; i < a.rows; ++i) {
        const std::uint8_t* entries = a.data + i * a.stride + k;
        if (k + taken <= a.cols) {
          words[i] = indices(entries);
        } else {
          std::uint8_t edge[taken] = {};
          __builtin_memcpy(edge, entries, a.cols - k);
          words[i] = indices(edge);
        }
      }
    }
  }

  // A multiplication collects one bit from each of 8 entries in its top byte.
  static void list_columns(std::uint16_t* __restrict lists, const ConstBlock& a, Size i) {
    for (unsigned bit = 0; bit < 2; ++bit, lists += a.cols + 1) {
      Size count = 0;
      for (Size k = 0; k < a.cols; k += 64) {
        const std::uint8_t* entries = a.data + i * a.stride + k;
        std::uint8_t edge[64] = {};
        if (k + 64 > a.cols) entries = static_cast<std::uint8_t*>(__builtin_memcpy(edge, entries, a.cols - k));
        std::uint64_t found = 0;
        for (Size w = 0; w < 8; ++w) {
          std::uint64_t word = 0;
          __builtin_memcpy(&word, entries + 8 * w, sizeof word);
          found |= (word >> bit & lowest_bits) * 0x0102040810204080U >> 56U << 8 * w;
        }
        for (; found != 0; found &= found - 1) lists[++count] = static_cast<std::uint16_t>(k + __builtin_ctzll(found));
      }
      *lists = static_cast<std::uint16_t>(count);
    }
  }

  static void pack_row(TableRow& row, const std::uint8_t* entries) {
    for (Size v = 0; v < half; ++v) {
      Words ones{};
      Words twos{};
      for (Size b = 0; b < 8; ++b) {
        const Words x = load_words(entries + (b * half + v) * vector_bytes);
        ones |= (x & lowest_bits) << b;
        twos |= (x >> 1 & lowest_bits) << b;
      }
      row.words[v] = ones | twos;
      row.words[half + v] = twos;
    }
  }

  static void pack_right(std::uint8_t* panels, Size panel_step, const ConstBlock& shared, std::uint64_t /*p*/) {
    const ConstBlock b = shared;
    const Size whole = b.cols / cols;
    std::uint8_t edge[cols] = {};
    for (Size i = 0; i < b.rows; ++i) {
      const std::uint8_t* entries = b.data + i * b.stride;
      __builtin_memcpy(edge, entries + whole * cols, b.cols % cols);
      for (Size q = 0; q * cols < b.cols; ++q)
        pack_row(reinterpret_cast<TableRow*>(panels + q * panel_step)[i], q < whole ? entries + q * cols : edge);
    }
  }

  // Boothby and Bradshaw found that six logical operations add in this encoding. Trying the nine cases confirms it.
  [[gnu::always_inline]] static TableRow plus(const TableRow& x, const TableRow& y) {
    TableRow z;
    for (Size v = 0; v < half; ++v) {
      const Words first = x.words[v] ^ y.words[half + v];
      const Words second = x.words[half + v] ^ y.words[v];
      z.words[v] = (first ^ x.words[half + v]) | (second ^ y.words[half + v]);
      z.words[half + v] = first & second;
    }
    return z;
  }

  static void update(const PanelProduct& product, Size first_col, const TableRow* sums) {
    const Size count = least(cols, product.c.cols - first_col);
    for (Size i = 0; i < product.c.rows; ++i) {
      Words entries[8][half];
      for (Size b = 0; b < 8; ++b) {
        for (Size v = 0; v < half; ++v) {
          entries[b][v] = (sums[i].words[v] >> b & lowest_bits) + (sums[i].words[half + v] >> b & lowest_bits);
        }
      }
      update_entries<std::uint8_t>(product.c.data + i * product.c.stride + first_col,
                                   reinterpret_cast<const std::uint8_t*>(entries), count, product.keep, product.sign,
                                   3);
    }
  }
};

// The packed left factor is a row of sums for each of its rows, followed by the words of indices of each pass.
template <class Digits>
struct TablePasses {
  static constexpr Size depth_step = Digits::tables * Digits::width;
  static constexpr Size table_size = [] {
    Size size = 1;
    for (Size digit = 0; digit < Digits::width; ++digit) size *= Digits::base;
    return size;
  }();
  using Table = TableRow[table_size];

  static Size left_bytes(Size rows, Size depth) { return rows * (table_row_bytes + 8 * parts_of(depth, depth_step)); }
  static std::uint64_t* indices_in(std::uint8_t* left, Size rows) {
    return reinterpret_cast<std::uint64_t*>(left + rows * table_row_bytes);
  }

  // A row past the end of the panel may hold anything, since no index selects a combination that includes it.
  static void build(Table* __restrict tables, const TableRow* __restrict panel) {
    for (Size t = 0; t < Digits::tables; ++t) {
      tables[t][0] = {};
#pragma GCC unroll 8
      for (Size digit = 0, known = 1; digit < Digits::width; ++digit, known *= Digits::base) {
        const TableRow term = panel[Digits::panel_row(t, digit)];
#pragma GCC unroll 32
        for (Size e = known; e < Digits::base * known; ++e) tables[t][e] = Digits::plus(tables[t][e - known], term);
      }
    }
  }

  static void apply(TableRow* __restrict sums, Size rows, const std::uint64_t* words, const Table* __restrict tables) {
    constexpr std::uint64_t mask = ((1U << Digits::index_bits) - 1) * table_row_bytes;
    for (Size i = 0; i < rows; ++i) {
      TableRow sum = sums[i];
#pragma GCC unroll 32
      for (Size t = 0; t < Digits::tables; ++t) {
        // One rotation moves the index to the low bits and multiplies it by the 64 bytes of a row.
        const auto turn = static_cast<unsigned>(t * Digits::index_bits - 6);
        const std::uint64_t offset = (words[i] >> (turn & 63U) | words[i] << (-turn & 63U)) & mask;
        sum = Digits::plus(sum, *reinterpret_cast<const TableRow*>(reinterpret_cast<const char*>(tables[t]) + offset));
        sum.keep_in_registers();
      }
      sums[i] = sum;
    }
  }

  static void multiply(const PanelProduct& product) {
    const Size rows = product.c.rows;
    auto* sums = reinterpret_cast<TableRow*>(product.left);
    alignas(64) Table tables[Digits::tables];
    for (Size j = 0; j < product.c.cols; j += Digits::cols) {
      const auto* panel = reinterpret_cast<const TableRow*>(product.panels + j / Digits::cols * product.panel_step);
      const std::uint64_t* words = indices_in(product.left, rows);
      __builtin_memset(product.left, 0, rows * table_row_bytes);
      for (Size k = 0; k < product.depth; k += depth_step, words += rows) {
        build(tables, panel + k);
        apply(sums, rows, words, tables);
      }
      Digits::update(product, j, sums);
    }
  }
};

// A few rows do not pay for tables. Each is packed as one list for each nonzero value, which has the number of the
// entries with that value and then their columns. The matching rows of several panels are added up in registers.
template <class Digits>
struct RowSelection {
  static constexpr Size lists = Digits::base - 1;

  static Size left_bytes(Size rows, Size depth) { return 2 * rows * lists * (depth + 1); }

  static void pack_left(std::uint8_t* left, const ConstBlock& a) {
    for (Size i = 0; i < a.rows; ++i)
      Digits::list_columns(reinterpret_cast<std::uint16_t*>(left + left_bytes(i, a.cols)), a, i);
  }

  template <Size Panels>
  [[gnu::noinline]] static void add_rows(TableRow* result, const std::uint16_t* list, const std::uint8_t* panels,
                                         Size panel_step) {
    TableRow sums[Panels] = {};
    for (Size t = 1; t <= *list; ++t) {
#pragma GCC unroll 4
      for (Size q = 0; q < Panels; ++q)
        sums[q] = Digits::plus(sums[q], reinterpret_cast<const TableRow*>(panels + q * panel_step)[list[t]]);
    }
#pragma GCC unroll 4
    for (Size q = 0; q < Panels; ++q) result[q] = sums[q];
  }

  template <Size Panels = 8 / row_vectors>
  static void multiply(const PanelProduct& product, Size first = 0) {
    for (; first + (Panels - 1) * Digits::cols < product.c.cols; first += Panels * Digits::cols) {
      PanelProduct row = product;
      row.c.rows = 1;
      for (Size i = 0; i < product.c.rows; ++i, row.c.data += row.c.stride) {
        const auto* list = reinterpret_cast<const std::uint16_t*>(product.left + left_bytes(i, product.depth));
        TableRow sums[lists][Panels];
        for (Size l = 0; l < lists; ++l) {
          add_rows<Panels>(sums[l], list + l * (product.depth + 1),
                           product.panels + first / Digits::cols * product.panel_step, product.panel_step);
        }
        for (Size q = 0; q < Panels; ++q) {
          if constexpr (lists == 2) sums[0][q] = Digits::plus(sums[0][q], Digits::plus(sums[1][q], sums[1][q]));
          Digits::update(row, first + q * Digits::cols, &sums[0][q]);
        }
      }
    }
    if constexpr (Panels > 1) multiply<Panels / 2>(product, first);
  }
};
// NOLINTEND(modernize-avoid-c-arrays)

// Fewer than FewRows rows get no tables. Both ways use the same panels.
template <class Digits, Size FewRows>
constexpr Scheme table_scheme(const char* name, const costs::SchemeCosts& costs) {
  using Many = TablePasses<Digits>;
  using Few = RowSelection<Digits>;
  return {
      name,
      Digits::base == 2 ? 0 : 1,
      {1, Digits::cols, Many::depth_step, costs::table_depth, costs::table_left_bytes, costs::table_most_rows,
       costs::table_thread_rows},
      table_row_bytes,
      costs,
      [](std::uint64_t p) -> Size { return p == Digits::base ? costs::table_depth : 0; },
      [](Size rows, Size depth) { return (rows < FewRows ? Few::left_bytes : Many::left_bytes)(rows, depth); },
      [](std::uint8_t* left, const ConstBlock& a, std::uint64_t /*p*/) {
        a.rows < FewRows ? Few::pack_left(left, a) : Digits::pack_indices(Many::indices_in(left, a.rows), a);
      },
      Digits::pack_right,
      [](const PanelProduct& product) { product.c.rows < FewRows ? Few::multiply(product) : Many::multiply(product); }};
}

constexpr Scheme bit_scheme(const costs::SchemeCosts& costs) noexcept {
  return table_scheme<Bits, costs::few_bit_rows>("bits", costs);
}
constexpr Scheme trit_scheme(const costs::SchemeCosts& costs) {
  return table_scheme<Trits, costs::few_trit_rows>("trits", costs);
}

}  // namespace
}  // namespace sage_krylov
