// Times FFLAS-FFPACK and NTL. `peers JOB P N` prints the seconds that one run of JOB takes at best.
#include <NTL/mat_ZZ_p.h>
#include <NTL/mat_lzz_p.h>
#include <fflas-ffpack/fflas-ffpack.h>
#include <givaro/givpoly1.h>
#include <givaro/modular-balanced.h>

#include <chrono>
#include <iostream>

namespace {

template <class Call>
double best_time(const Call& call) {
  double best = 1e9;
  for (double spent = 0, runs = 0; runs < 3 && spent < 3; ++runs) {
    const auto start = std::chrono::steady_clock::now();
    call();
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    best = std::min(best, seconds);
    spent += seconds;
  }
  return best;
}

template <class Element>
double fflas(const std::string& job, long p, std::size_t n) {
  using Field = Givaro::ModularBalanced<Element>;
  const Field field(p);
  typename Field::RandIter random(field);
  std::vector<Element> a(n * n);
  for (Element& entry : a) random.random(entry);
  std::vector<Element> c(n * n);
  if (job == "fgemm") {
    return best_time([&] {
      FFLAS::fgemm(field, FFLAS::FflasNoTrans, FFLAS::FflasNoTrans, n, n, n, field.one, a.data(), n, a.data(), n,
                   field.zero, c.data(), n);
    });
  }
  const Givaro::Poly1Dom<Field> ring(field);
  typename Givaro::Poly1Dom<Field>::Element polynomial;
  return best_time([&] {
    c = a;
    FFPACK::CharPoly(ring, polynomial, n, c.data(), n, random);
  });
}

template <class Matrix>
double ntl_product(long n) {
  Matrix a;
  Matrix c;
  NTL::random(a, n, n);
  return best_time([&] { NTL::mul(c, a, a); });
}

double run(const std::string& job, const NTL::ZZ& p, long n) {
  if (job != "ntl")
    return p < 800 ? fflas<float>(job, NTL::conv<long>(p), n) : fflas<double>(job, NTL::conv<long>(p), n);
  if (NTL::NumBits(p) > NTL_SP_NBITS) {
    NTL::ZZ_p::init(p);
    return ntl_product<NTL::mat_ZZ_p>(n);
  }
  NTL::zz_p::init(NTL::conv<long>(p));
  return ntl_product<NTL::mat_zz_p>(n);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  std::cout << run(argv[1], NTL::conv<NTL::ZZ>(argv[2]), std::stol(argv[3])) << "\n";
}
