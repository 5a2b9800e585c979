#include "harness.hpp"

#include <algorithm>
#include <cstdlib>
#include <iostream>

#include "dense/entries.hpp"
#include "dense/extension.hpp"
#include "dense/fields/moduli.hpp"
#include "dense/kernels/select.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov::testing {
namespace {

const Test* last_test = nullptr;

std::string& current_case() {
  static std::string text;
  return text;
}

bool passes(const Test& test) {
  reset_cutoffs();
  set_num_threads(1);
  current_case().clear();
  try {
    test.body();
    return true;
  } catch (const std::exception& error) {
    std::cout << "FAILED " << test.name << ": " << error.what() << " [" << current_case() << "]\n";
    return false;
  }
}

}  // namespace

Test::Test(const char* name, void (*body)()) noexcept
    : name(name), body(body), previous(std::exchange(last_test, this)) {}

void check(bool holds, const char* claim, const char* file, int line) {
  if (!holds) throw std::logic_error(std::string(file) + ":" + std::to_string(line) + ": " + claim);
}

void describe_case(const std::string& text) { current_case() = text; }

void reset_cutoffs() {
  runtime_cutoffs = {};
  dense_cutoffs = {};
  polymat_cutoffs = {};
  krylov_cutoffs = {};
  frobenius_cutoffs = {};
  sparse_cutoffs = {};
  rational_cutoffs = {};
  modular_cutoffs = {};
  long_run_cutoffs = {};
}

void lower_cutoffs() {
  dense_cutoffs.first_method_weight = 8;
  for (FieldCutoffs* field : {&dense_cutoffs.binary, &dense_cutoffs.word, &dense_cutoffs.wide,
                              &dense_cutoffs.wide_extension, &dense_cutoffs.extension}) {
    field->elimination_rows = field->triangular_size = field->block_width = 3;
    field->compression_bytes = 16;
  }
  dense_cutoffs.split_rows = dense_cutoffs.split_table_rows = 20;
  dense_cutoffs.strip_bytes = dense_cutoffs.least_strip_bytes = dense_cutoffs.least_added_plane = 32;
  polymat_cutoffs.evaluation_cols = 2;
  polymat_cutoffs.evaluation_points = 20;
  polymat_cutoffs.iterative_order = 3;
  polymat_cutoffs.narrow_shift = polymat_cutoffs.small_determinant = polymat_cutoffs.determinant_points = 1;
  polymat_cutoffs.tall_rows = polymat_cutoffs.transform_values = polymat_cutoffs.transposed_entries = 1;
  polymat_cutoffs.long_factor = 15;
  polymat_cutoffs.transform_cols = polymat_cutoffs.pencil_size = 3;
  polymat_cutoffs.library_length = 4;
  polymat_cutoffs.factoring_cycles = 0;
  krylov_cutoffs.probe_length = frobenius_cutoffs.spanning_probe = 3;
  dense_cutoffs.batch_rows = 8;
  dense_cutoffs.skipped_strip = 2;
  dense_cutoffs.few_entries_ratio = 3;
  krylov_cutoffs.most_waste = 3;
  krylov_cutoffs.hybrid_threshold = 4;
  krylov_cutoffs.spanning_chain_elements = 2;
  krylov_cutoffs.compression_weight = krylov_cutoffs.series_lift_weight = 0;
  krylov_cutoffs.joint_steps = 2;
  krylov_cutoffs.lifted_cols = 5;
  dense_cutoffs.tall_table_rows = 9;
  polymat_cutoffs.recurrence_squarings = 1e9;
  dense_cutoffs.divided_lines = 2;
  dense_cutoffs.window_ratio = 3;
  frobenius_cutoffs.rounds_before_sorting = 1;
  sparse_cutoffs.window_entries = 16;
  sparse_cutoffs.longest_piece = 7;
  sparse_cutoffs.block_bytes = sparse_cutoffs.widening = 1;
  sparse_cutoffs.least_width = 2;
  sparse_cutoffs.shuffled_row = 4;
  sparse_cutoffs.dense_size = sparse_cutoffs.fill_allowance = 0;
  rational_cutoffs.short_primes_size = rational_cutoffs.short_factor_size = 4;
  rational_cutoffs.direct_evaluation_size = rational_cutoffs.direct_evaluation_degree = 1;
  rational_cutoffs.short_orbit_ratio = rational_cutoffs.direct_power_ratio = 1;
  rational_cutoffs.first_bits = rational_cutoffs.short_factor_bits = 20;
  rational_cutoffs.berkowitz_size = rational_cutoffs.prime_group = rational_cutoffs.batch_primes = 3;
  rational_cutoffs.shortened_bits = 30;
  modular_cutoffs.parts_size = 3;
  modular_cutoffs.trial_ratio = 0;
}

Index case_count(Index usual) {
  const char* text = std::getenv("SAGE_KRYLOV_CASES");
  return text != nullptr ? std::stol(text) : usual;
}

Index chosen_step() noexcept {
  const char* text = std::getenv("SAGE_KRYLOV_STEP");
  return text != nullptr ? std::max(1L, std::strtol(text, nullptr, 10)) : 1;
}

const std::vector<std::shared_ptr<const Field>>& sample_fields() {
  static const std::vector<std::shared_ptr<const Field>> fields = {Field::make(2),
                                                                   Field::make(2),
                                                                   Field::make(3),
                                                                   Field::make(3),
                                                                   Field::make(5),
                                                                   Field::make(251),
                                                                   Field::make(65521),
                                                                   Field::make(2147483647),
                                                                   Field::make(-std::uint64_t{59}),
                                                                   Field::make(std::vector<std::uint64_t>{13, 1})};
  return fields;
}

std::shared_ptr<const Field> extension_of(const std::shared_ptr<const Field>& prime_field, Index degree) {
  for (Random random(degree);;) {
    const Matrix f = random.matrix(*prime_field, 1, degree + 1);
    set_entry(f, 0, degree, 1);
    if (is_irreducible(f)) return make_extension_field(prime_field, f);
  }
}

const std::vector<std::shared_ptr<const Field>>& sample_extensions() {
  static const auto fields = [] {
    std::vector<std::shared_ptr<const Field>> list;
    for (const auto& [p, k] :
         {Swap{2, 2}, {2, 2}, {2, 3}, {3, 2}, {3, 2}, {2, 4}, {5, 2}, {3, 3}, {2, 8}, {17, 2}, {2, 9}})
      list.push_back(extension_of(Field::make(p), k));
    list.push_back(extension_of(Field::make(2147483647), 3));
    list.push_back(extension_of(sample_fields().back(), 2));
    return list;
  }();
  return fields;
}

}  // namespace sage_krylov::testing

int main(int argc, char** argv) {
  using namespace sage_krylov;
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words == std::vector<std::string>{"--kernels"}) {
    for (const std::string& name : kernel_choice().names()) std::cout << name << "\n";
    return 0;
  }
  int passed = 0;
  int failed = 0;
  for (const testing::Test* test = testing::last_test; test != nullptr; test = test->previous) {
    const auto matches = [&](const std::string& word) {
      return std::string(test->name).find(word) != std::string::npos;
    };
    if (words.empty() || std::ranges::any_of(words, matches)) ++(testing::passes(*test) ? passed : failed);
  }
  std::cout << "kernel " << kernel_choice().active().name << ": " << passed << " passed, " << failed << " failed\n";
  return failed > 0 || passed == 0 ? 1 : 0;
}
