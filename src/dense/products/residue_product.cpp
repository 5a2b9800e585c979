#include "dense/products/residue_product.hpp"

#include <array>

#include "dense/product.hpp"
#include "runtime/cutoffs.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

// The left factor is taken in blocks of this many rows. They are enough to pay for reading the right factor, and few
// enough that their residues stay in the cache.
constexpr Index block_rows = 256;

// Their product exceeds 2^154.
constexpr std::array all_moduli{255, 253, 251, 247, 241, 239, 233, 229, 227, 223,
                                217, 211, 199, 197, 193, 191, 181, 179, 173, 167};

ResidueWeights weights_for(int modulus, int factor) {
  ResidueWeights weights{{}, 1 / static_cast<float>(modulus), modulus};
  for (float& piece : weights.pieces) {
    piece = static_cast<float>(2 * factor > modulus ? factor - modulus : factor);
    factor = (factor << 13) % modulus;
  }
  return weights;
}

}  // namespace

ResidueSystem::ResidueSystem(const Kernel& kernel, const WordPrime& prime, Index depth, MakeRing make_ring)
    : kernel(kernel), prime(prime), depth(depth) {
  const double bound = 2.001 * static_cast<double>(prime.p) * static_cast<double>(prime.p) * static_cast<double>(depth);
  double product = 1;
  while (product <= bound) {
    product *= all_moduli.at(rings.size());
    rings.push_back(make_ring(all_moduli.at(rings.size())));
  }
  const auto moduli = std::span(all_moduli).first(rings.size());
  // The product of the moduli other than `omitted`, times `start`, modulo `modulus`.
  const auto product_without = [&](int omitted, std::uint64_t start, std::uint64_t modulus) {
    for (const int m : moduli)
      start = static_cast<std::uint64_t>(__uint128_t{start} * (m == omitted ? 1 : m) % modulus);
    return start;
  };
  for (const int m : moduli) {
    const auto cofactor = static_cast<int>(product_without(m, 1, m));
    int inverse = 1;
    while (inverse * cofactor % m != 1) ++inverse;
    left.push_back(weights_for(m, 1));
    right.push_back(weights_for(m, inverse));
    const std::uint64_t scaled = product_without(m, prime.weights[0], prime.p);
    cofactors.push_back({static_cast<double>(scaled & UINT32_MAX), static_cast<double>(scaled >> 32U), 1.0 / m});
  }
  minus_product = prime.p - product_without(0, prime.weights[0], prime.p);
}

double ResidueSystem::cycles(Index m, Index k, Index n) const {
  const auto [rows, inner, cols] = std::array{static_cast<double>(m), static_cast<double>(k), static_cast<double>(n)};
  const double for_each_modulus = rings[0].field->product_cycles(m, k, n) +
                                  costs::residue_reduction * inner * (rows + cols) + costs::residue_term * rows * cols;
  return static_cast<double>(size()) * for_each_modulus + costs::residue_entry * rows * cols;
}

// The matrices of residues for all the moduli are stored one above the other. This returns the one for modulus s.
View ResidueMultiplier::plane(const Matrix& planes, Index s) const {
  const Index rows = planes.rows / system_.size();
  View result = planes.row_range(s * rows, rows);
  result.field = system_.rings[s].field.get();
  return result;
}

Matrix ResidueMultiplier::reduce(ConstView a, const std::vector<ResidueWeights>& weights) const {
  Matrix planes = Matrix::undefined(*system_.rings[0].field, std::ssize(weights) * a.rows, a.cols);
  parallel_each(a.rows, costs::residue_split_entry * static_cast<double>(a.cols), [&](Index i) {
    system_.kernel.residues->reduce(planes.row(i).data, a.rows * a.cols, a.row_as<std::uint64_t>(i), a.cols,
                                    weights.data(), std::ssize(weights));
  });
  return planes;
}

ResidueMultiplier::ResidueMultiplier(const ResidueSystem& system, ConstView b)
    : system_(system), multipliers_(system.size()) {
  const Matrix residues = reduce(b, system.right);
  parallel_each(system.size(), costs::residue_packing * static_cast<double>(b.rows * b.cols), [&](Index s) {
    multipliers_[s] = std::make_unique<DigitMultiplier>(system.rings[s].codec, plane(residues, s));
  });
}

void ResidueMultiplier::multiply(View c, ConstView a, Update update) const {
  const Index moduli = system_.size();
  for (Index first = 0; first < c.rows; first += block_rows) {
    const View target = c.row_range(first, std::min(block_rows, c.rows - first));
    const Matrix left = reduce(a.row_range(first, target.rows), system_.left);
    const Matrix products = Matrix::undefined(*system_.rings[0].field, moduli * target.rows, c.cols);
    const double one_product = system_.rings[0].field->product_cycles(target.rows, a.cols, c.cols);
    parallel_each(moduli, costs::residue_prepared_share * one_product,
                  [&](Index s) { multipliers_[s]->multiply(plane(products, s), plane(left, s), Update::assign); });
    const double joining = costs::residue_joined_entry * static_cast<double>(target.rows * c.cols);
    parallel_ranges(target.rows, 1, joining, [&](Index start, Index count) {
      const Matrix term = Matrix::undefined(*c.field, update == Update::assign ? 0 : 1, c.cols);
      for (Index i = start; i < start + count; ++i) {
        const View row = update == Update::assign ? target.row(i) : View(term);
        system_.kernel.residues->combine(row.row_as<std::uint64_t>(0), c.cols, products.row(i).data,
                                         target.rows * c.cols, system_.cofactors.data(), moduli, system_.minus_product,
                                         system_.prime);
        if (update != Update::assign) (update == Update::add ? add : subtract)(target.row(i), term);
      }
    });
  }
}

}  // namespace sage_krylov
