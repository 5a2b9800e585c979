// The clock of the benchmark's C++ programs.
#pragma once

#include <algorithm>
#include <chrono>

// Returns the least seconds that `call` takes. It runs at least three times and for at least that many seconds, but no
// run starts after six times as long.
template <class Call>
double best_time(const Call& call, double patience = 0.5) {
  double best = 1e9;
  double spent = 0;
  for (int runs = 0; (runs < 3 || spent < patience) && spent < 6 * patience; ++runs) {
    const auto start = std::chrono::steady_clock::now();
    call();
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    best = std::min(best, seconds);
    spent += seconds;
  }
  return best;
}
