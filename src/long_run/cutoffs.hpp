// The tuned numbers of long_run/; runtime/cutoffs.hpp defines the terms. They were tuned on an AMD EPYC (Zen 3).
#pragma once

#include "runtime/errors.hpp"

namespace sage_krylov {

struct LongRunCutoffs {
  double saved_cycles = 1e8;   // a shorter stretch of work gets no checkpoint
  double pace_cycles = 1e8;    // the pace of primes is measured for this long before any goes to a worker
  double task_cycles = 3e9;    // a task is about this long,
  double task_transfers = 50;  // or this many times as long as it takes to send its data and to check its reply
  Index least_tasks = 12;      // a group of vectors is cut into at least this many tasks
  Index group_bytes = 16;      // a group has a multiple of this many bytes for each coordinate
};

inline constinit LongRunCutoffs long_run_cutoffs;

namespace costs {

constexpr double second = 3e9;
constexpr double sent_byte = 16;  // to send a byte of a block to a worker, get it back and check it

}  // namespace costs
}  // namespace sage_krylov
