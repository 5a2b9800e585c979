// Lets a stretch of work go on from where an earlier process has left it.
//
// The random choices of the library are the same in every run. So a call that is repeated meets the same stretches with
// the same input, and the digest of that input names the state of each. The short work between them is done again.
#pragma once

#include "long_run/long_run.hpp"

namespace sage_krylov {

// As a member of a class, it must come after the members that it saves.
class Checkpoint {
 public:
  // This may throw Damaged, but only before it has changed anything.
  using Restore = std::function<void(Reader& head, Reader& log)>;
  // This is called inside any poll() on this thread, so the state must be consistent there. It must not poll itself.
  using Save = std::function<void(Writer& head, Writer& log)>;

  Checkpoint() = default;
  Checkpoint(const Checkpoint&) = delete;
  Checkpoint& operator=(const Checkpoint&) = delete;
  ~Checkpoint() { close(); }

  // Whether work of that many cycles gets a checkpoint. The estimate must not depend on the processor.
  static bool is_wanted(double cycles);
  // Whether a call of `remembered` is computing its value.
  static bool is_inside_result();

  // Restores the state if there is one, and saves it from now on. The stretches that begin while the checkpoint of a
  // result is open belong to it, and their states are dropped once it has one of its own.
  void open(const Describe& describe, const Restore& restore, Save save, bool is_result = false);
  [[nodiscard]] bool is_open() const { return run_ != nullptr; }
  // Saves for the last time.
  void close() noexcept;

 private:
  friend class LongRun;
  static const Checkpoint* innermost_result();
  void save() noexcept;

  LongRun* run_ = nullptr;
  std::string name_;
  Save save_;
  Index log_size_ = 0;
  bool is_result_ = false;
};

// Returns compute(), unless an earlier process has saved its value, which read(Reader&) then returns.
template <class Compute, class Read>
auto remembered(double cycles, const Describe& describe, const Compute& compute, const Read& read) {
  if (!Checkpoint::is_wanted(cycles)) return compute();
  std::optional<decltype(compute())> value;
  Checkpoint checkpoint;
  const auto save = [&](Writer& head, Writer& /*log*/) {
    if (value) write(head, *value);
  };
  checkpoint.open(
      describe, [&](Reader& head, Reader& /*log*/) { value = read(head); }, save, true);
  if (!value) value = compute();
  checkpoint.close();
  return std::move(*value);
}

}  // namespace sage_krylov
