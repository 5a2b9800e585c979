// The choice of a kernel at run time.
#pragma once

#include <atomic>
#include <span>
#include <string>
#include <vector>

#include "dense/kernels/kernel.hpp"

namespace sage_krylov {

// Puts a kernel together. Each routine comes from the first part that has it, and that needs only allowed features.
Kernel compose_kernel(const char* name, Features allowed, std::span<const KernelPart* const> parts);
// The kernel that uses no particular instruction set.
const Kernel& portable_kernel();

// Chooses among the kernels that the processor has. A kernel may also need the permission of the operating system.
// That changes the whole process for good, so only `acquire` asks for it.
class KernelChoice {
 public:
  struct Candidate {
    const Kernel* kernel;
    bool (*ask_permission)() = nullptr;
  };

  // The candidates are given from the fastest to the slowest. Those that need a permission come first, and at least one
  // must need none.
  explicit KernelChoice(std::vector<Candidate> candidates) : candidates_(std::move(candidates)) {}

  // The kernels that have not been refused.
  [[nodiscard]] std::vector<std::string> names() const;
  // Throws std::invalid_argument if that kernel is not among the names.
  void select(const std::string& name);
  // The selected kernel, or else the fastest.
  [[nodiscard]] const Kernel& active() const { return *current().kernel; }
  // The active kernel, ready to run. If the system refuses the fastest, the next one takes its place; if it refuses
  // one that was selected, this throws std::invalid_argument.
  const Kernel& acquire();

 private:
  [[nodiscard]] const Candidate& current() const;
  [[nodiscard]] std::span<const Candidate> left() const { return std::span(candidates_).subspan(refused_); }

  std::vector<Candidate> candidates_;
  std::atomic<std::size_t> refused_ = 0;
  std::atomic<const Candidate*> selected_ = nullptr;
};

// The choice for the fields that are made from now on. It starts with the kernel that the environment variable
// SAGE_KRYLOV_KERNEL names, if that is set, and throws std::invalid_argument if there is no such kernel.
KernelChoice& kernel_choice();

}  // namespace sage_krylov
