// Prints the seconds that FLINT's nmod_poly_mat_nullspace takes: `nullspace P ROWS COLS DEGREE`.
#include <chrono>
#include <iostream>
#include <random>
// Last, for FLINT's macros.
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_mat.h>

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  const unsigned long p = std::stoul(argv[1]);
  const long rows = std::stol(argv[2]);
  const long cols = std::stol(argv[3]);
  const long degree = std::stol(argv[4]);
  std::mt19937_64 random(p);
  nmod_poly_mat_t f;
  nmod_poly_mat_t kernel;
  nmod_poly_mat_init(f, rows, cols, p);
  nmod_poly_mat_init(kernel, cols, cols, p);
  for (long i = 0; i < rows * cols; ++i) {
    for (long t = 0; t <= degree; ++t)
      nmod_poly_set_coeff_ui(nmod_poly_mat_entry(f, i / cols, i % cols), t, random() % p);
  }
  const auto start = std::chrono::steady_clock::now();
  nmod_poly_mat_nullspace(kernel, f);
  std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << "\n";
  nmod_poly_mat_clear(kernel);
  nmod_poly_mat_clear(f);
}
