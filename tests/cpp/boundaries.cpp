#include "boundaries.hpp"

#include "dense/fields/arithmetics.hpp"

namespace sage_krylov::testing {

std::shared_ptr<const Field> field_of(const NTL::ZZ& p, const Kernel& kernel) {
  std::vector<std::uint64_t> words((NTL::NumBits(p) + 63) / 64);
  NTL::BytesFromZZ(reinterpret_cast<unsigned char*>(words.data()), p, 8 * std::ssize(words));
  if (words.size() > 1) return make_wide_field(words, kernel);
  return p == 2 ? make_binary_field(kernel) : make_word_field(words[0], kernel);
}

const std::vector<NTL::ZZ>& boundary_primes() {
  static const std::vector<NTL::ZZ> primes = [] {
    // Near 105, 182, 46341 and 189812531, some register can take one step fewer.
    std::vector<NTL::ZZ> limits = {NTL::ZZ(3),   NTL::ZZ(6),     NTL::ZZ(105),
                                   NTL::ZZ(182), NTL::ZZ(46341), NTL::ZZ(189812531)};
    for (const long bits : {7, 8, 11, 15, 16, 23, 24, 31, 32, 40, 48, 56, 61, 62, 63, 64, 72, 128, 255}) {
      limits.push_back(NTL::power2_ZZ(bits));
    }
    std::vector<NTL::ZZ> result;
    for (const NTL::ZZ& limit : limits) {
      NTL::ZZ p = limit - 1;
      while (NTL::ProbPrime(p, 30) == 0) --p;
      result.push_back(p);
      result.push_back(NTL::NextPrime(limit, 30));
    }
    return result;
  }();
  return primes;
}

std::vector<NTL::ZZ_p> extreme_values() {
  const NTL::ZZ& p = NTL::ZZ_p::modulus();
  std::vector<NTL::ZZ_p> values = {NTL::ZZ_p(-1), NTL::conv<NTL::ZZ_p>(p / 2), NTL::conv<NTL::ZZ_p>(p / 2 + 1)};
  for (const long width : {8, 16}) {
    NTL::ZZ ones;
    for (long bit = 0; bit < NTL::NumBits(p); bit += width) NTL::SetBit(ones, bit);
    values.push_back(NTL::conv<NTL::ZZ_p>(-(ones << (width - 1))));
    values.push_back(NTL::conv<NTL::ZZ_p>((ones << (width - 1)) - ones));
  }
  return values;
}

}  // namespace sage_krylov::testing
