// The tuned numbers of the threads. Each layer of the library has its own file of this name.
//
// A cut-off is a size at which one method takes over from another. Tests lower the cut-offs, so that small matrices
// reach every branch, and `make tune` measures the main ones again. A cost is a term in an estimate of a running time,
// by which the library picks the faster of two methods or a number of threads. Costs are in processor cycles unless
// their comment names another unit. These numbers were tuned on an Intel Xeon (model 207).
#pragma once

namespace sage_krylov {

struct RuntimeCutoffs {
  double cycles_to_start_thread = 5e5;  // a thread is started only if it gets this much work,
  double unshared_starts = 10;          // or if the shorter loops of a call have taken this many times as long in all
  double cycles_per_thread = 3e4;       // a thread that already runs is woken only if it gets this much
  int poll_milliseconds = 40;           // the host is asked about interrupts this often
};

inline constinit RuntimeCutoffs runtime_cutoffs;

}  // namespace sage_krylov
