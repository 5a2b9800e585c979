// The algorithms that share their own loops among threads must give the results of one thread.
#include "dense/echelon.hpp"
#include "frobenius/frobenius.hpp"
#include "harness.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov::testing {
namespace {

TEST(threads_leave_the_transformation_and_the_inverse_unchanged) {
  for (const std::uint64_t p : {2, 3, 65521}) {
    describe_case("p = " + std::to_string(p));
    const auto field = Field::make(p);
    const Index n = p == 2 ? 140 : 70;
    Random random(p);
    Matrix a;
    do a = random.matrix(*field, n, n);
    while (!has_independent_rows(a));
    reset_cutoffs();
    set_num_threads(1);
    const Matrix basis = frobenius_form(a).basis;
    const Matrix inverted = inverse(a);

    lower_cutoffs();
    frobenius_cutoffs = {};
    dense_cutoffs.word.block_width = 8;
    runtime_cutoffs.cycles_per_thread = runtime_cutoffs.cycles_to_start_thread = 1000;
    set_num_threads(3);
    PhaseLog log;
    const Job job(&log);
    CHECK(equal(frobenius_form(a).basis, basis) && equal(inverse(a), inverted) && job.has_workers());
    CHECK(p < 4 || log.text.find("by values") != std::string::npos);
  }
}

TEST(threads_start_once_short_loops_have_added_up) {
  set_num_threads(2);
  const Job job;
  const double cycles = runtime_cutoffs.cycles_to_start_thread;
  for (int loop = 0; loop < static_cast<int>(runtime_cutoffs.unshared_starts); ++loop) CHECK(threads_for(cycles) == 1);
  CHECK(threads_for(cycles) == 2);
}

}  // namespace
}  // namespace sage_krylov::testing
