#include "dense/products/split/crt_system.hpp"

#include <bit>
#include <cstring>

#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/fields/arithmetics.hpp"
#include "dense/fields/limbs.hpp"
#include "dense/storage/bits.hpp"
#include "runtime/rounding.hpp"
#include "runtime/threads.hpp"
// FLINT defines macros that standard headers must not see.
#include <flint/ulong_extras.h>

namespace sage_krylov {
namespace {

double* doubles_in(const Buffer& buffer) { return reinterpret_cast<double*>(buffer.data()); }

// Calls visit(position, segment) for the pieces of rows that hold the `count` entries from `first` on, where the
// entries are counted row after row. `position` counts from `first`.
template <class Byte, class Visit>
void for_each_segment(BasicView<Byte> a, Index first, Index count, const Visit& visit) {
  for (Index i = first / a.cols, j = first % a.cols, done = 0; done < count; ++i, j = 0) {
    const Index length = std::min(count - done, a.cols - j);
    visit(done, a.block(i, j, 1, length));
    done += length;
  }
}

// The entries are converted in runs of this many, which stay in the cache between the steps of a conversion.
constexpr Index run_entries = 8 * crt_block;

// Turns the sums of CrtLoops::join into entries of type T, or of `Words` such words. If `Words` is 0, their number
// is not known in advance. The sums of an entry stand for a number below 2^52 p. Montgomery's reduction divides that by
// 2^64 modulo p: it adds the multiple of p that clears the lowest word, and drops that word. The result is below 2 p.
template <class T, Index Words>
void assemble(View entries, const std::uint64_t* __restrict sums) {
  const Index words = Words > 0 ? Words : entries.field->entry_words();
  const std::uint64_t* __restrict p = entries.field->modulus().data();
  const std::uint64_t minus_inverse = -inverse_modulo_word(p[0]);
  T* __restrict entry = entries.row_as<T>(0);
  for (Index j = 0; j < entries.cols; ++j, ++sums, entry += words) {
    __uint128_t number = 0;
    __uint128_t total = 0;
    std::uint64_t quotient = 0;
    for (Index w = 0; w < words; ++w, number >>= 64U, total >>= 64U) {
      number += (__uint128_t{sums[(2 * w + 1) * crt_block]} << 32U) + sums[2 * w * crt_block];
      if (w == 0) quotient = static_cast<std::uint64_t>(number) * minus_inverse;
      total += __uint128_t{quotient} * p[w] + static_cast<std::uint64_t>(number);
      if (w > 0) entry[w - 1] = static_cast<T>(total);
    }
    total += number + (sizeof(T) == 8 ? sums[2 * words * crt_block] : 0);
    if constexpr (Words == 1) {
      *entry = static_cast<T>(total >= p[0] ? total - p[0] : total);
    } else {
      entry[words - 1] = static_cast<T>(total);
      if (total < p[words - 1]) continue;
      auto* limbs = reinterpret_cast<Limb*>(entry);
      const auto* modulus = reinterpret_cast<const Limb*>(p);
      if (total > p[words - 1] || mpn_cmp(limbs, modulus, words) >= 0) mpn_sub_n(limbs, limbs, modulus, words);
    }
  }
}

// Does the same for an even p, by a division. The cofactors then have no factor 2^64.
template <class T>
void assemble_by_division(View entries, const std::uint64_t* sums) {
  const Index words = entries.field->entry_words();
  const std::vector<std::uint64_t>& p = entries.field->modulus();
  const auto number_at = [&](Index w) {
    return (__uint128_t{sums[(2 * w + 1) * crt_block]} << 32U) + sums[2 * w * crt_block];
  };
  const bool is_power_of_two = std::has_single_bit(p.back()) && std::count(p.begin(), p.end(), 0) == words - 1;
  Limbs number(words > 1 ? words + 3 : 0);  // and its quotient
  T* entry = entries.row_as<T>(0);
  for (Index j = 0; j < entries.cols; ++j, ++sums, entry += words) {
    const std::uint64_t top = sizeof(T) == 8 ? sums[2 * words * crt_block] : 0;
    if (words == 1) {
      const __uint128_t total = number_at(0) + (__uint128_t{top} << 64U);
      *entry = static_cast<T>(is_power_of_two ? total & (p[0] - 1) : total % p[0]);
      continue;
    }
    __uint128_t carry = 0;
    for (Index w = 0; w < words; ++w, carry >>= 64U) number[w] = static_cast<Limb>(carry += number_at(w));
    number[words] = static_cast<Limb>(carry) + top;
    if (is_power_of_two) {
      number[words - 1] &= p.back() - 1;
    } else {
      mpn_tdiv_qr(&number[words + 1], number.data(), 0, number.data(), words + 1,
                  reinterpret_cast<const Limb*>(p.data()), words);
    }
    std::copy_n(number.begin(), words, entry);
  }
}

auto assembler_for(const Field& field) {
  const Index entry_bytes = field.entry_bytes();
  if (field.modulus()[0] % 2 == 0)
    return entry_bytes == 4 ? assemble_by_division<std::uint32_t> : assemble_by_division<std::uint64_t>;
  if (entry_bytes <= 8) return entry_bytes == 4 ? assemble<std::uint32_t, 1> : assemble<std::uint64_t, 1>;
  return entry_bytes == 16 ? assemble<std::uint64_t, 2> : assemble<std::uint64_t, 0>;
}

}  // namespace

CrtSystem::CrtSystem(const Field& field, const Kernel& kernel, std::span<const std::uint64_t> moduli) : field_(field) {
  const Index count = std::ssize(moduli);
  Limbs product{1};
  for (const std::uint64_t m : moduli) {
    rings_.push_back(make_crt_ring(m, kernel));
    values_.push_back(static_cast<double>(m));
    inverses_.push_back(1 / values_.back());
    multiply_by_word(product, m);
  }
  loops_ = &kernel.crt[std::countr_zero(static_cast<unsigned>(ring(0).entry_bytes()))];

  // In `join`, q and the remainders add up to at most count times the largest modulus, and each is multiplied by a
  // piece. In `split`, each piece is multiplied by less than a modulus, and there are fewer pieces than twice the
  // moduli. With balanced weights, both sums therefore stay below 2^52.
  const Index piece_bits = std::min<Index>(32, 52 - std::bit_width(count * std::ranges::max(moduli)));
  const Index pieces = ceil_div(field.modulus_bits(), piece_bits);
  sizes_ = {field.entry_bytes(), pieces, piece_bits, count, values_.data(), inverses_.data()};
  for (Buffer* table : {&left_weights_, &right_weights_, &cofactors_}) {
    *table = Buffer(sizeof(double) * pieces * (count + 1), Buffer::Fill::undefined);
  }

  // For an odd p the cofactors are multiplied by 2^64, by which `assemble` divides.
  const Limbs p(field.modulus().begin(), field.modulus().end());
  const auto store_cofactor = [&](Index s, Limbs x, bool is_negated) {
    if (p[0] % 2 == 1) x.insert(x.begin(), 0);
    x = remainder_of(std::move(x), p);
    if (is_negated && mpn_zero_p(x.data(), std::ssize(x)) == 0) mpn_sub_n(x.data(), p.data(), x.data(), std::ssize(p));
    std::vector<std::uint64_t> words(x.begin(), x.end());
    words.push_back(0);
    for (Index t = 0; t < pieces; ++t) {
      doubles_in(cofactors_)[t * (count + 1) + s] =
          static_cast<double>(read_bits(words.data(), t * piece_bits, piece_bits));
    }
  };
  const auto store_weights = [&](const Buffer& table, Index s, std::uint64_t weight) {
    const std::uint64_t m = moduli[s];
    for (Index t = 0; t < pieces; ++t, weight = (weight << piece_bits) % m) {
      doubles_in(table)[s * pieces + t] = static_cast<double>(weight) - (2 * weight > m ? values_[s] : 0);
    }
  };
  for (Index s = 0; s < count; ++s) {
    poll();
    Limbs cofactor(product.size());
    mpn_divrem_1(cofactor.data(), 0, product.data(), std::ssize(product), moduli[s]);
    store_weights(left_weights_, s, 1);
    store_weights(right_weights_, s, n_invmod(mpn_mod_1(cofactor.data(), std::ssize(cofactor), moduli[s]), moduli[s]));
    store_cofactor(s, std::move(cofactor), false);
  }
  store_cofactor(count, product, true);
}

double CrtSystem::split_cycles(Index bits, Index moduli) {
  const auto pieces = static_cast<double>(ceil_div(bits, 32));
  return costs::crt_piece * pieces + static_cast<double>(moduli) * (costs::crt_split + costs::crt_term * pieces);
}

double CrtSystem::join_cycles(Index bits, Index moduli) {
  const auto pieces = static_cast<double>(ceil_div(bits, 32));
  return (bits > 64 ? costs::crt_wide_entry : costs::crt_entry) + costs::crt_assembled_piece * pieces +
         static_cast<double>(moduli) * (costs::crt_join + costs::crt_term * pieces);
}

// Room for the scratch space of the loops, followed by room for the sums of `join`.
Buffer CrtSystem::scratch() const {
  return {sizeof(double) * crt_block * (size() + sizes_.pieces + sizes_.entry_bytes / 4 + 2), Buffer::Fill::undefined};
}

Parts CrtSystem::split(ConstView a, const Buffer& weights) const {
  Parts remainders = undefined(a.rows, a.cols);
  const Index total = a.rows * a.cols;
  const double cycles = static_cast<double>(total) * split_cycles(field_.modulus_bits(), size());
  parallel_ranges(total, run_entries, cycles, [&](Index first, Index count) {
    const NearestRounding rounding;
    const Buffer space = scratch();
    const Matrix run(field_, 1, std::min(run_entries, round_up(count, crt_block)));
    for (Index start = first; start < first + count; start += run_entries) {
      const Index length = std::min(run_entries, first + count - start);
      for_each_segment(a, start, length, [&](Index position, ConstView segment) {
        std::memcpy(run.at(0, position).data, segment.data, field_.row_bytes(segment.cols));
      });
      for (Index j = 0; j < length; j += crt_block) {
        loops_->split(remainders.buffer.data() + ring(0).row_bytes(start + j), remainders.step, run.at(0, j).data,
                      doubles_in(weights), sizes_, doubles_in(space));
      }
    }
  });
  return remainders;
}

void CrtSystem::join(View c, const Parts& products, Update update) const {
  const Index total = c.rows * c.cols;
  // The padding takes part in the conversion, so it must hold remainders too.
  const Index padding = ring(0).row_bytes(round_up(total, crt_block) - total);
  for (Index s = 0; padding > 0 && s < size(); ++s) std::memset(part(products, s).row_as<char>(c.rows), 0, padding);
  const double cycles = static_cast<double>(total) * join_cycles(field_.modulus_bits(), size());
  parallel_ranges(total, run_entries, cycles, [&](Index first, Index count) {
    const NearestRounding rounding;
    const Buffer space = scratch();
    auto* sums = reinterpret_cast<std::uint64_t*>(doubles_in(space) + crt_block * (size() + 1 + sizes_.pieces));
    const Matrix run = Matrix::undefined(field_, 1, std::min(run_entries, count));
    for (Index start = first; start < first + count; start += run_entries) {
      const Index length = std::min(run_entries, first + count - start);
      for (Index j = 0; j < length; j += crt_block) {
        loops_->join(sums, products.buffer.data() + ring(0).row_bytes(start + j), products.step, doubles_in(cofactors_),
                     sizes_, doubles_in(space));
        assembler_for(field_)(run.col_range(j, std::min(crt_block, length - j)), sums);
      }
      for_each_segment(c, start, length, [&](Index position, View segment) {
        const ConstView values = run.col_range(position, segment.cols);
        if (update == Update::assign) return copy(segment, values);
        update == Update::add ? field_.add(segment, values) : field_.subtract(segment, values);
      });
    }
  });
}

}  // namespace sage_krylov
