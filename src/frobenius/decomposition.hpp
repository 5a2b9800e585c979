// A Frobenius form that is kept, to answer many questions about one matrix A. Threads may share it.
#pragma once

#include <mutex>

#include "dense/echelon.hpp"
#include "frobenius/frobenius.hpp"

namespace sage_krylov {

// Where the companion blocks have their coefficients, named as in Sage. Sage writes vectors as columns, so the name
// describes the transpose of W A W^-1, for the basis W.
enum class CompanionFormat : std::uint8_t { right, bottom, left, top };

class Decomposition {
 public:
  explicit Decomposition(ConstView a, FrobeniusAlgorithm algorithm = FrobeniusAlgorithm::fastest)
      : form_(frobenius_form(a, algorithm)) {}
  // Rebuilds a decomposition from its parts. Throws std::invalid_argument unless they have the shape of a Frobenius
  // form.
  Decomposition(Polynomials invariants, Matrix basis);

  [[nodiscard]] const Polynomials& invariants() const { return form_.invariants; }
  [[nodiscard]] Polynomial minimal_polynomial() const;
  [[nodiscard]] ConstView basis() const { return form_.basis; }
  [[nodiscard]] Matrix basis(CompanionFormat format) const;
  [[nodiscard]] Matrix inverse_basis() const;
  // Returns the rows of V in the basis.
  [[nodiscard]] Matrix coordinates(ConstView vectors) const;

  // Returns f(A). The number of matrix products that this takes does not depend on f.
  [[nodiscard]] Matrix evaluate(const Polynomial& f) const;
  // Returns V f(A), with O(n^2) operations for each row of V.
  [[nodiscard]] Matrix apply(const Polynomial& f, ConstView vectors) const;
  // Returns V times the transpose of f(A), at the same cost.
  [[nodiscard]] Matrix apply_transposed(const Polynomial& f, ConstView vectors) const;
  // Returns an invertible S with S A = B S, where B is the matrix of `other`. Throws std::invalid_argument if there is
  // none.
  [[nodiscard]] Matrix similarity(const Decomposition& other) const;

 private:
  [[nodiscard]] const Echelon& factored_basis() const;
  template <class Visit>
  void for_each_block(const Polynomial& f, const Visit& visit) const;

  FrobeniusForm form_;
  mutable std::mutex mutex_;
  mutable std::unique_ptr<const Echelon> factored_;
};

}  // namespace sage_krylov
