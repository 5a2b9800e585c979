// Times FFLAS-FFPACK and NTL. `peers JOB P N` prints the seconds that one run of JOB takes at best.
#include <NTL/mat_ZZ_p.h>
#include <NTL/mat_lzz_p.h>
#include <fflas-ffpack/fflas-ffpack.h>
#include <givaro/givpoly1.h>
#include <givaro/modular-balanced.h>
#include <givaro/modular-integer.h>

#include <iostream>

#include "timing.hpp"

namespace {

template <class Field>
double fflas_product(const Field& field, std::size_t n) {
  typename Field::RandIter random(field);
  std::vector<typename Field::Element> a(n * n);
  for (auto& entry : a) random.random(entry);
  std::vector<typename Field::Element> c(n * n);
  return best_time([&] {
    FFLAS::fgemm(field, FFLAS::FflasNoTrans, FFLAS::FflasNoTrans, n, n, n, field.one, a.data(), n, a.data(), n,
                 field.zero, c.data(), n);
  });
}

template <class Field>
double fflas_charpoly(const Field& field, std::size_t n) {
  typename Field::RandIter random(field);
  std::vector<typename Field::Element> a(n * n);
  for (auto& entry : a) random.random(entry);
  const Givaro::Poly1Dom<Field> ring(field);
  typename Givaro::Poly1Dom<Field>::Element polynomial;
  return best_time([&] {
    auto overwritten = a;
    FFPACK::CharPoly(ring, polynomial, n, overwritten.data(), n, random);
  });
}

template <class Matrix>
double ntl_product(long n) {
  Matrix a;
  Matrix c;
  NTL::random(a, n, n);
  return best_time([&] { NTL::mul(c, a, a); });
}

double ntl_product(const NTL::ZZ& p, long n) {
  if (NTL::NumBits(p) > NTL_SP_NBITS) {
    NTL::ZZ_p::init(p);
    return ntl_product<NTL::mat_ZZ_p>(n);
  }
  NTL::zz_p::init(NTL::conv<long>(p));
  return ntl_product<NTL::mat_zz_p>(n);
}

double run(const std::string& job, const char* p, long n) {
  using Givaro::ModularBalanced;
  if (job == "ntl") return ntl_product(NTL::conv<NTL::ZZ>(p), n);
  if (job == "fgemm-float") return fflas_product(ModularBalanced<float>(std::stol(p)), n);
  if (job == "fgemm-double") return fflas_product(ModularBalanced<double>(std::stol(p)), n);
  if (job == "fgemm-int64") return fflas_product(ModularBalanced<std::int64_t>(std::stol(p)), n);
  if (job == "fgemm-integer") return fflas_product(Givaro::Modular<Givaro::Integer>(Givaro::Integer(p)), n);
  if (job == "charpoly-float") return fflas_charpoly(ModularBalanced<float>(std::stol(p)), n);
  if (job == "charpoly-double") return fflas_charpoly(ModularBalanced<double>(std::stol(p)), n);
  throw std::invalid_argument("there is no job " + job);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  std::cout << run(argv[1], argv[2], std::stol(argv[3])) << "\n";
}
