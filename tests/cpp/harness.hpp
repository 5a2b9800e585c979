// A small test runner. `tests [WORD ..]` runs the tests whose names contain one of the words, or all of them.
#pragma once

#include <functional>
#include <string>

#include "dense/cutoffs.hpp"
#include "dense/fields/random.hpp"
#include "frobenius/cutoffs.hpp"
#include "krylov/cutoffs.hpp"
#include "long_run/cutoffs.hpp"
#include "modular/cutoffs.hpp"
#include "polymat/cutoffs.hpp"
#include "rational/cutoffs.hpp"
#include "runtime/cutoffs.hpp"
#include "runtime/job.hpp"
#include "sparse/cutoffs.hpp"

namespace sage_krylov::testing {

struct Test {
  Test(const char* name, void (*body)()) noexcept;
  const char* name;
  void (*body)();
  const Test* previous;
};

void check(bool holds, const char* claim, const char* file, int line);
// Appears in the report if a check fails.
void describe_case(const std::string& text);

template <class Error>
bool throws(const std::function<void()>& call) {
  try {
    call();
  } catch (const Error&) {
    return true;
  }
  return false;
}

// Lists the phases that end while it is the host of a Job, each followed by a semicolon.
struct PhaseLog : Host {
  void phase_ended(const char* phase, int /*depth*/, double /*seconds*/) override { text += std::string(phase) + ";"; }
  std::string text;
};

// Cut-offs so low that matrices of size 10 reach every branch. The runner restores them after each test.
void lower_cutoffs();
void reset_cutoffs();
// The value of the environment variable SAGE_KRYLOV_CASES, or else `usual`.
Index case_count(Index usual);
// The value of SAGE_KRYLOV_STEP, or else 1. Slow builds set it to 7, and take only one in that many seeded cases.
Index chosen_step() noexcept;

// Small, medium and large fields of the three arithmetics of prime fields.
const std::vector<std::shared_ptr<const Field>>& sample_fields();
// Extension fields, most of them small.
const std::vector<std::shared_ptr<const Field>>& sample_extensions();
// An extension of that degree, with a pseudo-random defining polynomial.
std::shared_ptr<const Field> extension_of(const std::shared_ptr<const Field>& prime_field, Index degree);

inline Index below(Random& random, Index bound) {
  return static_cast<Index>(random.next() % static_cast<std::uint64_t>(bound));
}

}  // namespace sage_krylov::testing

#define CHECK(...) ::sage_krylov::testing::check((__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)
#ifdef OVER_EXTENSIONS
#define TEST_PREFIX "extension_"
#else
#define TEST_PREFIX ""
#endif
#define TEST(name)                                                               \
  void name();                                                                   \
  const ::sage_krylov::testing::Test name##_registered(TEST_PREFIX #name, name); \
  void name()
