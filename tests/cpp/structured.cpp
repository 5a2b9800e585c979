#include "structured.hpp"

namespace sage_krylov::testing::inline ORACLE {

NtlPolynomial random_monic(const Field& field, Random& random, Index degree) {
  NtlPolynomial f = ntl(Polynomial(random.matrix(field, 1, degree)));
  NTL::SetCoeff(f, degree);
  return f;
}

std::vector<NtlPolynomial> random_invariants(const Field& field, Random& random, Index n) {
  const std::vector<NtlPolynomial> favourites = {NtlPolynomial(NTL::INIT_MONO, 1), random_monic(field, random, 1),
                                                 random_monic(field, random, 2)};
  const Index repeats = below(random, 4);
  std::vector<NtlPolynomial> chain;
  for (NtlPolynomial f(1); n > 0; n -= NTL::deg(f)) {
    if (chain.empty() || below(random, 4) >= repeats) {
      f *= below(random, 3) > 0 ? favourites[below(random, 3)]
                                : random_monic(field, random, 1 + below(random, 1 + n / 3));
    }
    if (NTL::deg(f) > n) {
      if (chain.empty()) chain.emplace_back(1);
      chain.back() *= random_monic(field, random, n);
      break;
    }
    chain.push_back(f);
  }
  return chain;
}

NtlMatrix companion_blocks(const std::vector<NtlPolynomial>& polynomials) {
  Index n = 0;
  for (const NtlPolynomial& f : polynomials) n += NTL::deg(f);
  NtlMatrix a(NTL::INIT_SIZE, n, n);
  Index start = 0;
  for (const NtlPolynomial& f : polynomials) {
    const Index d = NTL::deg(f);
    for (Index t = 0; t < d; ++t) {
      if (t + 1 < d) a[start + t][start + t + 1] = 1;
      a[start + d - 1][start + t] = -f[t];
    }
    start += d;
  }
  return a;
}

NtlMatrix disguised(const Field& field, Random& random, NtlMatrix a) {
  const Index n = a.NumRows();
  const Index shears = n < 2 ? 0 : below(random, 3) * below(random, 4 * n);
  for (Index step = 0; step < shears + (n < 2 ? 0 : below(random, 2) * n); ++step) {
    const Index i = below(random, n);
    const Index j = (i + 1 + below(random, n - 1)) % n;
    if (step < shears) {
      const NtlElement factor = ntl(random.matrix(field, 1, 1))[0][0];
      a[i] += factor * a[j];
      for (Index k = 0; k < n; ++k) a[k][j] -= factor * a[k][i];
    } else {
      for (Index k = 0; k < n; ++k) NTL::swap(a[i][k], a[j][k]);
      for (Index k = 0; k < n; ++k) NTL::swap(a[k][i], a[k][j]);
    }
  }
  return below(random, 2) == 0 ? a : NTL::transpose(a);
}

NtlMatrix structured_matrix(const Field& field, Random& random, Index n) {
  const Index kind = below(random, 9);
  if (kind > 4) return disguised(field, random, companion_blocks(random_invariants(field, random, n)));
  NtlMatrix a = ntl(random.matrix(field, n, n));
  for (Index i = 0; i < n; ++i) {
    const Index image = below(random, n);
    for (Index j = 0; j < n; ++j) {
      const bool zigzag = j == i || (i % 2 == 0 && std::abs(i - j) == 1);
      if (kind == 0 && j >= i) a[i][j] = j == i ? below(random, 2) : 0;
      if ((kind == 1 && !zigzag) || (kind == 2 && below(random, n) > 0)) a[i][j] = 0;
      if (kind == 3) a[i][j] = j == image ? 1 : 0;
    }
  }
  return a;
}

NtlMatrix awkward_vectors(const Field& field, Random& random, const NtlMatrix& a, Index count) {
  const Index n = a.NumRows();
  NtlMatrix u = ntl(random.matrix(field, count, n));
  const Index calm = below(random, 3) * 4;
  for (Index j = 0; j < count && n > 0; ++j) {
    const Index kind = below(random, 6 + calm);
    if (kind <= 2) NTL::clear(u[j]);
    if (kind == 1 || kind == 2) u[j][below(random, n)] = 1;
    if (kind == 3) u[j] = u[below(random, j + 1)] * a;
    if (kind == 4) u[j] = (u[j] * a - u[j]) * a * a;
  }
  return u;
}

Indices unbalanced(Random& random, Index count, Index most) {
  Indices values(count);
  for (Index& value : values) value = below(random, 1 + (below(random, 4) == 0 ? most : std::min<Index>(most, 4)));
  return values;
}

PolyMatrix random_poly_matrix(const Field& field, Random& random, Index rows, Index cols, Index most) {
  const Indices lengths = unbalanced(random, rows, most);
  return {random.matrix(field, sum(lengths), cols), lengths};
}

void for_each_case(std::uint64_t seed, Index count, const std::function<void(const Field&, Random&)>& test) {
  Random random(seed);
  for (Index round = 0; round < count; round += case_step) {
    if (round >= count / 2) lower_cutoffs();
    const Field& field = *oracle_fields()[round % std::ssize(oracle_fields())];
    use_field(field, "round " + std::to_string(round));
    test(field, random);
  }
}

// Version 14 of the formatter never accepts the closing comment of a nested inline namespace.
// clang-format off
}  // namespace sage_krylov::testing::inline ORACLE
// clang-format on
