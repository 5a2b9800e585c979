#include "dense/products/kernels/select.hpp"

#include <cstdlib>
#include <stdexcept>

#include "runtime/cpu.hpp"

namespace sage_krylov {
namespace {

std::vector<KernelChoice::Candidate> kernels_of_this_processor() {
  std::vector<KernelChoice::Candidate> kernels;
#ifdef SAGE_KRYLOV_AMX
  if (has_amx()) kernels.push_back({&amx_kernel, ask_for_amx});
#endif
#ifdef SAGE_KRYLOV_VNNI
  if (has_avx512_vnni()) kernels.push_back({&vnni_kernel});
#endif
#ifdef SAGE_KRYLOV_AVX_VNNI
  if (has_avx_vnni()) kernels.push_back({&avx_vnni_kernel});
#endif
#ifdef SAGE_KRYLOV_AVX2
  if (has_avx2()) kernels.push_back({&avx2_kernel});
#endif
#ifdef SAGE_KRYLOV_DOTPROD
  if (has_dotprod()) kernels.push_back({&dotprod_kernel});
#endif
#ifdef SAGE_KRYLOV_NEON
  kernels.push_back({&neon_kernel});
#endif
  kernels.push_back({&portable_kernel});
  return kernels;
}

}  // namespace

std::vector<std::string> KernelChoice::names() const {
  std::vector<std::string> result;
  for (const Candidate& candidate : left()) result.emplace_back(candidate.kernel->name);
  return result;
}

void KernelChoice::select(const std::string& name) {
  std::string choices;
  for (const Candidate& candidate : left()) {
    if (name == candidate.kernel->name) {
      selected_ = &candidate;
      return;
    }
    choices += std::string(choices.empty() ? "" : ", ") + candidate.kernel->name;
  }
  throw std::invalid_argument("SAGE_KRYLOV_KERNEL: there is no kernel '" + name + "' on this machine, only " + choices);
}

const KernelChoice::Candidate& KernelChoice::current() const {
  const Candidate* selected = selected_;
  return selected != nullptr ? *selected : left().front();
}

const Kernel& KernelChoice::acquire() {
  for (;;) {
    const Candidate& candidate = current();
    if (candidate.ask_permission == nullptr || candidate.ask_permission()) return *candidate.kernel;
    if (&candidate == selected_) {
      throw std::invalid_argument(std::string("SAGE_KRYLOV_KERNEL: the operating system refuses to run the kernel '") +
                                  candidate.kernel->name + "'");
    }
    refused_ = &candidate - candidates_.data() + 1;
  }
}

KernelChoice& kernel_choice() {
  static KernelChoice choice(kernels_of_this_processor());
  [[maybe_unused]] static const bool follows_environment = [] {
    const char* name = std::getenv("SAGE_KRYLOV_KERNEL");
    if (name != nullptr && *name != 0) choice.select(name);
    return true;
  }();
  return choice;
}

}  // namespace sage_krylov
