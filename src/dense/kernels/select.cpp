#include "dense/kernels/select.hpp"

#include <atomic>
#include <cstdlib>
#include <stdexcept>

#include "runtime/cpu.hpp"

namespace sage_krylov {
namespace {

std::atomic<const Kernel*> active = nullptr;

std::vector<const Kernel*> runnable() {
  std::vector<const Kernel*> kernels;
#ifdef SAGE_KRYLOV_AMX
  if (has_amx()) kernels.push_back(&amx_kernel);
#endif
#ifdef SAGE_KRYLOV_VNNI
  if (has_avx512_vnni()) kernels.push_back(&vnni_kernel);
#endif
#ifdef SAGE_KRYLOV_AVX2
  if (has_avx2()) kernels.push_back(&avx2_kernel);
#endif
  kernels.push_back(&portable_kernel);
  return kernels;
}

}  // namespace

std::vector<std::string> available_kernels() {
  std::vector<std::string> names;
  for (const Kernel* kernel : runnable()) names.emplace_back(kernel->name);
  return names;
}

void select_kernel(const std::string& name) {
  std::string choices;
  for (const Kernel* kernel : runnable()) {
    if (name == kernel->name) {
      active = kernel;
      return;
    }
    choices += std::string(choices.empty() ? "" : ", ") + kernel->name;
  }
  throw std::invalid_argument("SAGE_KRYLOV_KERNEL: there is no kernel '" + name + "' on this machine, only " + choices);
}

const Kernel& active_kernel() {
  if (active == nullptr) {
    const char* forced = std::getenv("SAGE_KRYLOV_KERNEL");
    select_kernel(forced != nullptr && *forced != 0 ? forced : runnable().front()->name);
  }
  return *active;
}

}  // namespace sage_krylov
