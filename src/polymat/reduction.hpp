// Row operations that bring a matrix of any shape and rank into the forms of normal_forms.hpp.
//
// Their cost grows with the amount by which the s-degrees have to fall. That suits a narrow shift, and a matrix that
// is nearly in its form. popov_form.hpp has the methods for any shift.
#pragma once

#include <optional>

#include "polymat/normal_forms.hpp"

namespace sage_krylov {

class Reduction {
 public:
  Reduction(PolyMatrix a, bool with_transformation);

  // Rows that become zero are dropped. If none does, then the operations of `reduce` have the determinant 1.
  void reduce(IndexSpan shift);
  void bring_to(Form form, IndexSpan shift);
  // Multiplies the transformation by u, for a caller that has its own way to the product of u and the rows.
  void transform(const PolyMatrix& u);

  [[nodiscard]] const PolyMatrix& rows() const { return rows_; }
  RowForm result() &&;

 private:
  void apply(const PolyMatrix& u);
  void keep_rows(IndexSpan positions);
  Indices separate_pivots(IndexSpan shift);

  PolyMatrix rows_;
  // The combinations of the original rows that give `rows_`, and those that give zero.
  std::optional<PolyMatrix> transformation_;
  PolyMatrix kernel_;
};

RowForm form_by_reduction(PolyMatrix a, IndexSpan shift, Form form, bool with_transformation);

// A zero row makes the answer false.
bool is_reduced(const PolyMatrix& a, IndexSpan shift);

}  // namespace sage_krylov
