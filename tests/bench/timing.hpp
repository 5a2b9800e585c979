// The clock of the benchmark's C++ programs.
#pragma once

#include <algorithm>
#include <chrono>

// Returns the least seconds that `call` takes. It runs at least three times and for at least half a second, but no run
// starts after three seconds.
template <class Call>
double best_time(const Call& call) {
  double best = 1e9;
  for (double spent = 0, runs = 0; (runs < 3 || spent < 0.5) && spent < 3; ++runs) {
    const auto start = std::chrono::steady_clock::now();
    call();
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    best = std::min(best, seconds);
    spent += seconds;
  }
  return best;
}
