#include <algorithm>

#include "dense/entries.hpp"
#include "dense/fields/arithmetics.hpp"
#include "dense/fields/limbs.hpp"
#include "dense/kernels/select.hpp"
#include "runtime/threads.hpp"
// Last, for FLINT's macros.
#include "modular/ring.hpp"

#include <flint/ulong_extras.h>

namespace sage_krylov::modular {
namespace {

// Reduces entries of `from` words each modulo n, into entries of as many words as n has.
void reduce_words(std::span<std::uint64_t> target, std::span<std::uint64_t> source, Index from,
                  const std::vector<std::uint64_t>& n) {
  const Index to = std::ssize(n);
  if (from == 1 && to == 1) {
    const ulong inverse = n_preinvert_limb(n[0]);
    std::ranges::transform(source, target.begin(), [&](std::uint64_t x) { return n_mod2_preinv(x, n[0], inverse); });
    return;
  }
  Limbs quotient(from + 1);
  for (Index j = 0; j * from < std::ssize(source); ++j) {
    auto* const entry = reinterpret_cast<Limb*>(&source[j * from]);
    if (from >= to) mpn_tdiv_qr(quotient.data(), entry, 0, entry, from, reinterpret_cast<const Limb*>(n.data()), to);
    std::copy_n(entry, std::min(from, to), &target[j * to]);
  }
}

}  // namespace

std::shared_ptr<const Field> make_ring(std::span<const std::uint64_t> n) {
  while (!n.empty() && n.back() == 0) n = n.first(n.size() - 1);
  if (n.size() > 1) return make_wide_ring(n, kernel_choice().acquire());
  if (n.empty() || n[0] < 2) throw std::invalid_argument("the modulus must be at least 2");
  return n[0] == 2 ? Field::make(2) : make_word_ring(n[0], kernel_choice().acquire());
}

Integer integer_of(ConstView scalar) {
  std::vector<std::uint64_t> words(scalar.field->entry_words());
  widen(words.data(), scalar);
  return Integer::of_words(words);
}

Matrix scalar_of(const Integer& x, const Field& ring) {
  Integer reduced;
  fmpz_mod(reduced, x, modulus_of(ring));
  Matrix scalar(ring, 1, 1);
  narrow(scalar, reduced.words(ring.entry_words()).data());
  return scalar;
}

Matrix change_ring(ConstView a, const Field& ring) {
  Matrix result(ring, a.rows, a.cols);
  const Index from = a.field->entry_words();
  const auto cycles = static_cast<double>(8 * a.rows * a.cols * from * ring.entry_words());
  parallel_ranges(a.rows, 1, cycles, [&](Index first, Index count) {
    std::vector<std::uint64_t> source(a.cols * from);
    std::vector<std::uint64_t> target(a.cols * ring.entry_words());
    for (Index i = first; i < first + count; ++i) {
      widen(source.data(), a.row(i));
      reduce_words(target, source, from, ring.modulus());
      narrow(result.row(i), target.data());
    }
  });
  return result;
}

}  // namespace sage_krylov::modular
