#include "sparse/wiedemann/annihilation.hpp"

#include "canonical/residues.hpp"
#include "dense/entries.hpp"
#include "long_run/checkpoint.hpp"
#include "polymat/factoring.hpp"
#include "runtime/job.hpp"
#include "sparse/wiedemann/attempt.hpp"
#include "sparse/wiedemann/black_box.hpp"

namespace sage_krylov {

// The values that Horner's rule passes through are the coefficients of f(x) / (x - A), from the top.
std::optional<Polynomial> annihilation_trace(const Polynomial& f, const SparseMatrix& a) {
  const Phase phase("check of the minimal polynomial");
  const Field& field = a.field();
  const Index width = padded_width(field, usual_attempt(a).width);
  Index first = 0;  // the unit vectors before this one have passed, and are counted in the trace
  Matrix trace(field, 1, f.degree() + 1);
  Checkpoint checkpoint;
  if (Checkpoint::is_wanted(annihilation_cycles(f, a))) {
    checkpoint.open([&](Writer& out) { write_all(out, "annihilation", field, a, f.coefficients()); },
                    [&](Reader& head, Reader& /*log*/) {
                      const Index passed = head.count(a.rows() + width);
                      trace = head.matrix(field, 1, trace.cols);
                      first = passed;
                    },
                    [&](Writer& head, Writer& /*log*/) { write_all(head, first, trace); });
  }
  const BlackBox box(a);
  std::vector<Matrix> images;
  Matrix block(field, a.rows(), width);
  while (first < a.rows()) {
    Matrix total{ConstView(trace)};
    for (Index t = f.degree(); t >= 0; --t) {
      if (t < f.degree()) std::swap(block, box.apply(block, images));
      for (Index j = 0; j < std::min(width, a.rows() - first); ++j) {
        field.add(block.at(first + j, j), f.coefficients().at(0, t));
        field.add(total.at(0, t), block.at(first + j, j));
      }
    }
    if (!is_zero(block)) return std::nullopt;
    trace = std::move(total);
    report_progress(first += width, a.rows());
  }
  return Polynomial(trace.cols_from(1));
}

double annihilation_cycles(const Polynomial& f, const SparseMatrix& a) {
  const Index width = usual_attempt(a).width;
  return static_cast<double>(f.degree() + 1) * static_cast<double>(ceil_div(a.rows(), width)) *
         sparse_cycles(a.field(), a.entries(), a.rows(), width);
}

// The trace of 1 / (x - A) is the sum of m g' / g, over the powers g^m of irreducible polynomials in the result.
Polynomial characteristic_from_trace(const Polynomial& f, const Polynomial& trace) {
  const Polynomial x = Polynomial::monomial(f.field(), 1);
  Polynomials powers;
  for (const auto& [factor, exponent] : squarefree_parts(f)) {
    for (const Polynomial& g : irreducible_factors(factor)) {
      const Polynomial modulus = power(g, exponent);
      const Polynomial m = (trace % modulus) / (weighted(g, 1) / x * (f / g) % modulus);
      powers.push_back(power(g, static_cast<Index>(get_entry(m.coefficients(), 0, 0))));
    }
  }
  return product_of(f.field(), powers);
}

}  // namespace sage_krylov
