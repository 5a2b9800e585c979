#include "polymat/minimal_recurrence.hpp"

#include "dense/entries.hpp"
#include "polymat/approximant_basis.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {

// Let S have the N terms as its coefficients, with the first term at the top. Then f is a recurrence exactly if f S,
// modulo x^N, has a lower degree than f. So f is the pivot of an approximant of S on top of 1. The weak Popov form has
// the least such pivot, and the algorithm keeps it monic.
Polynomial minimal_recurrence(ConstView terms) {
  const Phase phase("minimal recurrence");
  const Index count = terms.cols;
  Matrix column = stacked(transposed(terms).every(count - 1, -1, count), Matrix::identity(*terms.field, 1));
  return approximant_basis({std::move(column), Indices{count, 1}}, count, {0, 0}).basis.entry(0, 0);
}

}  // namespace sage_krylov
