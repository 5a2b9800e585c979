// Times the library's product on one thread. `shapes JOB P M K N` prints the seconds for an M x K by K x N product. The
// job "prepared" packs the right factor before the clock starts, "update" subtracts the product from a matrix, and
// "product" does neither.
#include <iostream>
#include <string>

#include "dense/fields/random.hpp"
#include "dense/product.hpp"
#include "runtime/threads.hpp"
#include "timing.hpp"

int main(int argc, char** argv) {
  using namespace sage_krylov;
  if (argc != 6) return 2;
  set_num_threads(1);
  const Job running;
  const std::string job = argv[1];
  const auto field = Field::make(std::stoul(argv[2]));
  Random random(0);
  const Matrix a = random.matrix(*field, std::stol(argv[3]), std::stol(argv[4]));
  const Matrix b = random.matrix(*field, a.cols, std::stol(argv[5]));
  const Matrix c(*field, a.rows, b.cols);
  if (job == "prepared") {
    const auto factor = field->prepare(b);
    std::cout << best_time([&] { factor->multiply(c, a, Update::assign); }) << "\n";
  } else {
    std::cout << best_time([&] { multiply(c, a, b, job == "update" ? Update::subtract : Update::assign); }) << "\n";
  }
}
