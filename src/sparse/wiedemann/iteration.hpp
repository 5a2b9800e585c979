// Takes a block through many steps, which is where block Wiedemann spends its time.
//
// The vectors of a block do not depend on each other. So in a long run they are cut into groups, which advance on
// different workers at their own pace. The checkpoint has the block of each group in its head, and the terms in its
// log.
#pragma once

#include <map>

#include "long_run/checkpoint.hpp"
#include "polymat/poly_matrix.hpp"
#include "sparse/wiedemann/stepper.hpp"

namespace sage_krylov {

class BlockIteration {
 public:
  // The columns of `start` are the vectors, and about `planned` steps are expected. A feed needs a row of `fed` for
  // each vector, whose coefficients it takes from the top down. That matrix must outlive the iteration.
  BlockIteration(Stepper stepper, ConstView start, Index planned, const PolyMatrix* fed = nullptr);

  // The steps that every vector has done, which a checkpoint may make positive from the start.
  [[nodiscard]] Index steps() const;
  void advance_to(Index count);
  // The terms of that many steps, below each other.
  [[nodiscard]] ConstView terms(Index count) const { return terms_.row_range(0, count * stepper_.side_rows()); }
  // Ends the iteration. The vectors are the first columns of the result.
  Matrix take_block();

 private:
  struct Group {
    Index first, count;  // its vectors
    Index steps;
    Matrix block;  // padded
  };

  [[nodiscard]] Group group_of(ConstView vectors, Index first, Index steps) const;
  [[nodiscard]] Index steps_left(Index count) const;
  [[nodiscard]] Matrix smalls_for(const Group& group, Index count) const;
  void finish_steps(Group& group, Index count, ConstView smalls, Matrix& block);
  void advance_here(Index count);
  void advance_on_workers(Index count, Index workers);
  void split_groups(Index most);
  const StepCheck& check_for(Index count);
  void save(Writer& head, Writer& log);
  void restore(Reader& head, Reader& log);

  Stepper stepper_;
  const Field& field_;
  const PolyMatrix* fed_;
  Index width_;
  std::vector<Group> groups_;
  Matrix terms_;
  Indices logged_;  // for each vector, the rows of the terms that the checkpoint has
  std::optional<Stepper> dual_;
  std::map<Index, StepCheck> checks_;  // by their number of steps
  Checkpoint checkpoint_;
};

// The vectors in a group, if that many workers share a block of this width.
Index group_width(const Field& field, Index width, Index workers);

// A row f of polynomials, with the vectors of coefficients f_0, f_1, .., stands for the vector W f_0 + B W f_1 + .. of
// the Krylov space of the columns of W. This returns those vectors as the first columns of a block, by Horner's rule.
Matrix krylov_combinations(const BlackBox& b, const SparseMatrix& w, const PolyMatrix& f);

}  // namespace sage_krylov
