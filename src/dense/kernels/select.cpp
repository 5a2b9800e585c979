#include "dense/kernels/select.hpp"

#include <array>
#include <cstdlib>
#include <stdexcept>

#include "runtime/cpu.hpp"

// The build lists the parts that it has compiled, from the fastest to the slowest, as PART(name) PART(name) and so on.
#ifndef SAGE_KRYLOV_PARTS
#define SAGE_KRYLOV_PARTS
#endif

namespace sage_krylov {

#define PART(name) extern const KernelPart name##_part;
SAGE_KRYLOV_PARTS PART(portable)
#undef PART

    namespace {

#define PART(name) &name##_part,
  constexpr std::array all_parts{SAGE_KRYLOV_PARTS PART(portable)};
#undef PART

  // A name stands for the features that the kernel may use. It is offered if a part uses the feature that it is named
  // after. The names avx512, avx2 and neon allow nothing else, so that they mean the same code on every processor.
  struct KernelName {
    const char* name;
    Features key, allowed;
  };

  constexpr std::array<KernelName, 7> kernel_names{{
      {"amx", feature::amx, ~Features{0}},
      {"vnni", feature::avx512_vnni, ~feature::amx},
      {"avx512", feature::avx512, feature::avx2 | feature::avx512},
      {"avx_vnni", feature::avx_vnni, ~(feature::amx | feature::avx512)},
      {"avx2", feature::avx2, feature::avx2},
      {"dotprod", feature::dotprod, ~Features{0}},
      {"neon", feature::neon, feature::neon},
  }};

  bool can_run(const KernelPart& part, Features allowed) { return (part.needs & ~allowed) == 0; }

  std::vector<KernelChoice::Candidate> kernels_of_this_processor() {
    static std::array<Kernel, kernel_names.size()> composed;
    std::vector<KernelChoice::Candidate> kernels;
    for (const auto& [name, key, most] : kernel_names) {
      const Features allowed = most & processor_features();
      Features used = 0;
      for (const KernelPart* part : all_parts) used |= can_run(*part, allowed) ? part->needs : 0;
      if ((used & key) == 0) continue;
      Kernel& kernel = composed[kernels.size()] = compose_kernel(name, allowed, all_parts);
      kernels.push_back({&kernel, (used & feature::amx) != 0 ? ask_for_amx : nullptr});
    }
    kernels.push_back({&portable_kernel()});
    return kernels;
  }

}  // namespace

Kernel compose_kernel(const char* name, Features allowed, std::span<const KernelPart* const> parts) {
  Kernel kernel{{}, name};
  for (const KernelPart* part : parts) {
    const auto fill = [&](auto... routine) {
      ((kernel.*routine = kernel.*routine != nullptr ? kernel.*routine : part->routines.*routine), ...);
    };
    if (can_run(*part, allowed))
      fill(&Routines::digits, &Routines::schemes, &Routines::bits, &Routines::loops, &Routines::crt,
           &Routines::transforms, &Routines::sparse, &Routines::long_schemes, &Routines::bit_squares,
           &Routines::shuffles, &Routines::affine, &Routines::carryless);
  }
  return kernel;
}

const Kernel& portable_kernel() {
  static const Kernel kernel = compose_kernel("portable", 0, all_parts);
  return kernel;
}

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
