// Times FLINT's product over GF(p^k). `fq_product P K N` prints the seconds that it takes at best.
#include <iostream>
#include <string>

#include "timing.hpp"
// Last, for FLINT's macros.
#include <flint/fq_nmod.h>
#include <flint/fq_nmod_mat.h>

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  const fmpz p = std::stol(argv[1]);
  const long n = std::stol(argv[3]);
  fq_nmod_ctx_t context;
  fq_nmod_ctx_init(context, &p, std::stol(argv[2]), "t");
  flint_rand_t random;
  flint_randinit(random);
  fq_nmod_mat_t a;
  fq_nmod_mat_t c;
  fq_nmod_mat_init(a, n, n, context);
  fq_nmod_mat_init(c, n, n, context);
  for (long i = 0; i < n * n; ++i) fq_nmod_rand(fq_nmod_mat_entry(a, i / n, i % n), random, context);
  std::cout << best_time([&] { fq_nmod_mat_mul(c, a, a, context); }) << "\n";
}
