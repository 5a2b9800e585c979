// One attempt at the Krylov space of a square matrix A, which is not empty. Block Wiedemann runs on A itself, from some
// given vectors followed by random ones.
//
// The space is isomorphic to the rows of polynomials modulo its relations, where x acts as A does. So a basis of the
// relations has the invariant factors of A on that space.
#pragma once

#include "runtime/job.hpp"
#include "sparse/wiedemann/generator.hpp"

namespace sage_krylov {

class KrylovRun {
 public:
  KrylovRun(const SparseMatrix& a, ConstView vectors, const Attempt& attempt, Index most_terms = INT64_MAX);

  [[nodiscard]] const PolyMatrix& recurrences() const { return generator_.recurrences; }
  [[nodiscard]] Index dimension() const { return generator_.dimension; }
  // Whether the recurrences are a basis of the relations. That needs no check if the dimension is the size of A.
  [[nodiscard]] bool is_exact() const;
  // Returns the vectors for which these rows of polynomials stand, as rows.
  [[nodiscard]] Matrix vectors_of(const PolyMatrix& f) const;

  // The monic determinant of the recurrences, their invariant factors, and the diagonal of their Hermite form.
  [[nodiscard]] Polynomial characteristic_polynomial() const;
  [[nodiscard]] Polynomials invariant_factors() const;
  [[nodiscard]] Polynomials hermite_diagonal() const;

 private:
  [[nodiscard]] Polynomials polynomials(std::string_view name, Polynomials (*compute)(const PolyMatrix&)) const;

  Phase phase_{"block Wiedemann"};
  BlackBox box_;
  SparseMatrix start_;
  Generator generator_;
};

// Returns a run that is exact.
std::unique_ptr<KrylovRun> exact_run(const SparseMatrix& a, ConstView vectors);

}  // namespace sage_krylov
