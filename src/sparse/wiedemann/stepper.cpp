#include "sparse/wiedemann/stepper.hpp"

#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "sparse/wiedemann/attempt.hpp"

namespace sage_krylov {
namespace {

Stepper read_stepper(Reader& in, const Field& field) {
  BlackBox b = read_black_box(in, field);
  const auto kind = static_cast<SideKind>(in.count(1));
  return {std::move(b), kind, read_sparse_matrix(in, field)};
}

class StepWorker final : public Worker {
 public:
  explicit StepWorker(Reader& setup) : field_(setup.field()), stepper_(read_stepper(setup, *field_)) {}

  void answer(Reader& request, Writer& reply) const override {
    const Index count = request.count(INT32_MAX);
    Matrix block = request.matrix(*field_);
    require_intact(block.rows == stepper_.box().size());
    const Index rows = count * stepper_.side_rows();
    const Matrix smalls =
        stepper_.feeds() ? request.matrix(*field_, rows, block.cols) : Matrix::undefined(*field_, rows, block.cols);
    write(reply, stepper_.steps(std::move(block), smalls, count));
    if (!stepper_.feeds()) write(reply, smalls);
  }

 private:
  std::shared_ptr<const Field> field_;
  Stepper stepper_;
};

}  // namespace

Matrix& Stepper::step(ConstView block, View small, std::vector<Matrix>& images) const {
  if (!feeds()) side_product_.multiply(small, block);
  Matrix& next = b_.apply(block, images);
  if (feeds()) side_product_.multiply(next, small, true);
  return next;
}

Matrix Stepper::steps(Matrix block, View smalls, Index count) const {
  std::vector<Matrix> images;
  for (Index t = 0; t < count; ++t)
    std::swap(block, step(block, smalls.row_range(t * side_rows(), side_rows()), images));
  return block;
}

Stepper Stepper::dual(Index width) const {
  return {transposed(b_, width), feeds() ? SideKind::projection : SideKind::feed, transposed(side_), width};
}

void write(Writer& out, const Stepper& stepper) {
  write_all(out, stepper.b_.field(), stepper.b_, Index{stepper.feeds()}, stepper.side_);
}

Index StepCheck::width(const Field& field) { return padded_width(field, ceil_div(convincing_count(field), 4)); }

// The dual steps run backwards in time. With Y as their block, a step changes the transpose of Y times X only by the
// product of the two small matrices.
StepCheck::StepCheck(const Stepper& dual, Index count) : feeds_(!dual.feeds()) {
  const Field& field = dual.box().field();
  const Index m = dual.side_rows();
  Random random(count);
  Matrix block = transposed(random.matrix(field, width(field), dual.box().size()));
  const Matrix smalls = transposed(random.matrix(field, block.cols, count * m));
  for_last_ = transposed(block);
  for_first_ = transposed(dual.steps(std::move(block), smalls, count));
  Indices backwards = index_range(0, count * m);
  for (Index& i : backwards) i = (count - 1 - i / m) * m + i % m;
  for_smalls_ = transposed(gather_rows(smalls, backwards));
}

bool StepCheck::holds(ConstView first, ConstView smalls, ConstView last) const {
  const Matrix before = product(for_first_, first);
  const Matrix after = product(for_last_, last);
  first.field->add(feeds_ ? before : after, product(for_smalls_, smalls));
  return equal(before, after);
}

std::unique_ptr<Worker> make_step_worker(Reader& setup) { return std::make_unique<StepWorker>(setup); }

}  // namespace sage_krylov
