// The step that block Wiedemann repeats on a block X of vectors. Besides the black box B it has a side, which is a thin
// sparse matrix, and in each step a small dense matrix passes through that side.
//
// - If the side is a projection U, the step puts out the term U X, and then replaces X by B X.
// - If the side is a feed W, the step takes in some coefficients F, and replaces X by B X + W F.
#pragma once

#include "long_run/tasks.hpp"
#include "sparse/wiedemann/black_box.hpp"

namespace sage_krylov {

enum class SideKind : bool { projection, feed };

class Stepper {
 public:
  // `width` is as for a SparseProduct.
  Stepper(BlackBox b, SideKind kind, const SparseMatrix& side, Index width = 0)
      : b_(std::move(b)), kind_(kind), side_(side), side_product_(side, width) {}

  [[nodiscard]] const BlackBox& box() const { return b_; }
  [[nodiscard]] bool feeds() const { return kind_ == SideKind::feed; }
  // The number of rows of a small matrix.
  [[nodiscard]] Index side_rows() const { return feeds() ? side_.cols() : side_.rows(); }

  // Returns the block after one step, in the way of BlackBox::apply. `small` has as many columns as the block.
  Matrix& step(ConstView block, View small, std::vector<Matrix>& images) const;
  // Returns the block after that many steps, whose small matrices stand below each other.
  [[nodiscard]] Matrix steps(Matrix block, View smalls, Index count) const;

  // Its black box and its side are transposed, so that a projection becomes a feed and a feed a projection.
  [[nodiscard]] Stepper dual(Index width) const;

  friend void write(Writer& out, const Stepper& stepper);

 private:
  BlackBox b_;
  SideKind kind_;
  SparseMatrix side_;
  SparseProduct side_product_;
};

// Checks a number of steps that someone else has done, in the time of a few products with the block. Some random
// vectors are taken through the dual steps once. Their inner products with the first block, the last block and the
// small matrices then obey one linear equation, which wrong ones satisfy with a chance of at most about 2^-24.
class StepCheck {
 public:
  // The number of those vectors.
  static Index width(const Field& field);

  StepCheck(const Stepper& dual, Index count);
  [[nodiscard]] bool holds(ConstView first, ConstView smalls, ConstView last) const;

 private:
  bool feeds_;  // whether the checked steps have a feed
  Matrix for_first_, for_smalls_, for_last_;
};

// The setup of this worker is a Stepper. A request has a number of steps, a block, and the small matrices of a feed.
// The reply has the block after those steps, and the small matrices of a projection.
constexpr std::string_view step_worker_name = "steps";
std::unique_ptr<Worker> make_step_worker(Reader& setup);

}  // namespace sage_krylov
