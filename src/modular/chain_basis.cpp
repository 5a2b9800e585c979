#include "dense/product.hpp"
#include "frobenius/direct_evaluation.hpp"
#include "krylov/chains.hpp"
#include "modular/cutoffs.hpp"
#include "modular/hessenberg.hpp"
#include "runtime/job.hpp"
// Last, for FLINT's macros.
#include "modular/chain_basis.hpp"
#include "modular/inverse.hpp"

namespace sage_krylov::modular {

// The class Chains only multiplies and eliminates, so it serves a base that is not prime.
std::optional<ChainBasis> ChainBasis::find(const Part& part, ConstView a) {
  const Phase phase("basis of chains");
  const Matrix image = change_ring(a, *part.base_ring);
  const Matrix vectors = Random(1).matrix(*part.base_ring, a.rows / modular_cutoffs.rows_per_chain + 4, a.rows);
  const Chains chains(DenseOperator(image), Supply::rows_of(vectors), {});
  if (chains.basis().rows < a.rows) return std::nullopt;

  ChainBasis result;
  Indices& lengths = result.form_.lengths = chains.lengths();
  result.basis_ =
      part.exponent == 1 ? Matrix(chains.basis()) : iterate(DenseOperator(a), change_ring(vectors, *a.field), lengths);
  std::erase(lengths, 0);
  result.inverse_ = lifted_inverse(part, result.basis_, chains.echelon());
  result.form_.tails = product(product(gather_rows(result.basis_, chain_ends(lengths)), a), result.inverse_);
  return result;
}

// The form is triangular only modulo the base.
Polynomial ChainBasis::characteristic_polynomial() const {
  Matrix dense(*basis_.field, basis_.rows, basis_.rows);
  for (Index i = 0; i + 1 < dense.rows; ++i) set_entry(dense, i, i + 1, 1);
  scatter_rows(dense, form_.tails, chain_ends(form_.lengths));
  return by_hessenberg_form(std::move(dense));
}

Matrix ChainBasis::evaluate(const Polynomial& g) const {
  const Phase phase("evaluation");
  return product(inverse_, product(value_in_form(form_, g), basis_));
}

}  // namespace sage_krylov::modular
