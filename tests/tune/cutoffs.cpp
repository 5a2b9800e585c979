// Measures the main cut-offs of each layer, and writes any clearly better value into the layer's cutoffs.hpp. It is run
// in the source folder. Each cut-off is tried at half and at twice its value, on work for which it matters.
#include <array>
#include <fstream>
#include <functional>
#include <iostream>
#include <sstream>

#include "../bench/timing.hpp"
#include "dense/cutoffs.hpp"
#include "dense/extension.hpp"
#include "dense/fields/moduli.hpp"
#include "dense/fields/random.hpp"
#include "dense/product.hpp"
#include "frobenius/cutoffs.hpp"
#include "frobenius/power.hpp"
#include "krylov/cutoffs.hpp"
#include "krylov/krylov.hpp"
#include "polymat/cutoffs.hpp"
#include "runtime/cutoffs.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

using Work = std::function<void()>;

constexpr double least_gain = 1.05;
constexpr double seconds_per_turn = 0.1;
constexpr int turns = 3;

// `name` is that of a member, such as split_rows or word.block_width.
void write_value(const std::string& layer, const std::string& name, double value) {
  const std::string path = "src/" + layer + "/cutoffs.hpp";
  std::ostringstream stream;
  stream << std::ifstream(path).rdbuf();
  std::string text = stream.str();
  const std::size_t dot = name.find('.');
  const bool is_nested = dot != std::string::npos;
  const std::string assignment = (is_nested ? name.substr(dot) : " " + name) + " = ";
  const std::size_t place = text.find(assignment, is_nested ? text.find(" " + name.substr(0, dot) + "{") : 0);
  if (place == std::string::npos) throw std::runtime_error("there is no " + name + " in " + path);
  const std::size_t start = place + assignment.size();
  std::ostringstream number;
  number << value;
  std::ofstream(path) << text.replace(start, text.find_first_of(",;}", start) - start, number.str());
}

template <class T>
void tune(const std::string& layer, const std::string& name, T& cutoff, const Work& work) {
  const std::array<T, 3> values{cutoff, cutoff / 2, cutoff * 2};
  std::array<double, 3> times{1e9, 1e9, 1e9};
  for (int turn = 0; turn < 3 * turns; ++turn) {
    cutoff = values[turn % 3];
    const Job job;
    times[turn % 3] = std::min(times[turn % 3], best_time(work, seconds_per_turn));
  }
  const int other = times[1] < times[2] ? 1 : 2;
  cutoff = values[least_gain * times[other] < times[0] ? other : 0];
  std::cout << layer << " " << name << ": " << values[0] << " -> " << cutoff << " (half takes " << times[1] / times[0]
            << " times as long, and twice " << times[2] / times[0] << ")" << '\n'
            << std::flush;
  if (cutoff != values[0]) write_value(layer, name, static_cast<double>(cutoff));
}

// The work on random matrices of a large size and of a third of it.
template <class Call>
Work on_matrices(const std::shared_ptr<const Field>& field, Index n, Call call) {
  const auto a = std::make_shared<Matrix>(Random(1).matrix(*field, n, n));
  return [field, a, call, n] {
    call(*a);
    for (int i = 0; i < 20; ++i) call(a->block(0, 0, n / 3, n / 3));
  };
}

std::shared_ptr<const Field> extension(std::uint64_t p, Index degree) {
  const auto prime_field = Field::make(p);
  for (Random random(1);;) {
    const Matrix f = random.matrix(*prime_field, 1, degree + 1);
    set_entry(f, 0, degree, 1);
    if (is_irreducible(f)) return make_extension_field(prime_field, f);
  }
}

void form(ConstView a) { frobenius_form(a, FrobeniusAlgorithm::fastest); }

void tune_field(const std::string& name, FieldCutoffs& cutoffs, const std::shared_ptr<const Field>& field, Index n) {
  const Work elimination = on_matrices(field, n, [](ConstView a) { row_rank_profile(a); });
  tune("dense", name + ".elimination_rows", cutoffs.elimination_rows, elimination);
  tune("dense", name + ".triangular_size", cutoffs.triangular_size, elimination);
  tune("dense", name + ".block_width", cutoffs.block_width, on_matrices(field, n, form));
}

#define TUNE(layer, name, work) tune(#layer, #name, layer##_cutoffs.name, work)

void tune_all() {
  set_num_threads(1);
  const auto field = Field::make(65521);
  tune_field("binary", dense_cutoffs.binary, Field::make(2), 3000);
  tune_field("word", dense_cutoffs.word, field, 1000);
  tune_field("wide", dense_cutoffs.wide, Field::make(std::vector<std::uint64_t>{13, 1}), 300);
  tune_field("extension", dense_cutoffs.extension, extension(17, 2), 600);
  tune_field("wide_extension", dense_cutoffs.wide_extension, extension(2, 128), 300);
  const auto square = [](ConstView a) { product(a, a); };
  TUNE(dense, split_rows, on_matrices(Field::make((std::uint64_t{1} << 61U) - 1), 700, square));
  TUNE(dense, strip_bytes, on_matrices(extension(2, 16), 1000, square));

  const Work pencil = on_matrices(
      field, 500, [](ConstView a) { maximal_krylov_basis(a, a.row_range(0, 8), KrylovAlgorithm::polynomial); });
  TUNE(polymat, evaluation_length, pencil);
  TUNE(polymat, evaluation_cols, pencil);
  TUNE(polymat, convolution_cols, pencil);
  TUNE(polymat, iterative_order, pencil);

  const Work orbit = on_matrices(field, 1000, [](ConstView a) { maximal_krylov_basis(a, a.row(0)); });
  TUNE(krylov, least_block_steps, orbit);
  TUNE(krylov, compression_weight, orbit);
  TUNE(krylov, series_lift_weight, orbit);
  TUNE(frobenius, decomposition_products, on_matrices(field, 400, [](ConstView a) {
         for (const std::uint64_t k : {8, 32, 128, 1024}) power(a, Exponent{{k}});
       }));

  set_num_threads(2);
  TUNE(runtime, cycles_per_thread, on_matrices(field, 600, form));
}

}  // namespace
}  // namespace sage_krylov

int main() { sage_krylov::tune_all(); }
