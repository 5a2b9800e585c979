#include "runtime/cpu.hpp"

#include <unistd.h>

#include <algorithm>
#include <limits>

#ifdef __x86_64__
#include <cpuid.h>
#include <sys/syscall.h>
#elif defined(__aarch64__) && defined(__linux__)
#include <sys/auxv.h>
#endif

namespace sage_krylov {

#if defined(__x86_64__) && defined(__linux__)

constexpr unsigned tile_data = 18;  // XFEATURE_XTILEDATA

static bool system_supports_amx() {
  constexpr int get_supported = 0x1021;  // ARCH_GET_XCOMP_SUPP
  unsigned long features = 0;
  return syscall(SYS_arch_prctl, get_supported, &features) == 0 && (features >> tile_data & 1U) != 0;
}

bool ask_for_amx() {
  constexpr int request_permission = 0x1023;  // ARCH_REQ_XCOMP_PERM
  static const bool granted = syscall(SYS_arch_prctl, request_permission, static_cast<long>(tile_data)) == 0;
  return granted;
}

#else

[[maybe_unused]] static bool system_supports_amx() { return false; }
bool ask_for_amx() { return false; }

#endif

#ifdef __x86_64__

Features processor_features() {
  constexpr unsigned avx_vnni = 1U << 4U;
  constexpr unsigned tile_and_int8 = 3U << 24U;
  unsigned eax = 0;
  unsigned edx = 0;
  unsigned unused = 0;
  Features found = 0;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2") &&
      __builtin_cpu_supports("pclmul"))
    found |= feature::avx2;
  if (__get_cpuid_count(7, 1, &eax, &unused, &unused, &unused) != 0 && (eax & avx_vnni) != 0)
    found |= feature::avx_vnni;
  if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
    found |= feature::avx512;
  if (__builtin_cpu_supports("gfni")) found |= feature::gfni;
  if (__builtin_cpu_supports("avx512vnni")) found |= feature::avx512_vnni;
  if (__get_cpuid_count(7, 0, &unused, &unused, &unused, &edx) != 0 && (edx & tile_and_int8) == tile_and_int8 &&
      system_supports_amx())
    found |= feature::amx;
  return found;
}

// Each part of leaf 4 describes one cache, by four numbers whose product is its size.
double fast_cache_bytes() {
  static const double bytes = [] {
    unsigned eax = 0;
    unsigned ebx = 0;
    unsigned ecx = 0;
    unsigned edx = 0;
    for (unsigned part = 0; part < 4 && __builtin_cpu_is("intel"); ++part) {
      if (__get_cpuid_count(4, part, &eax, &ebx, &ecx, &edx) != 0 && (eax >> 5U & 7U) == 2)
        return ((ebx >> 22U) + 1.0) * ((ebx >> 12U & 1023U) + 1.0) * ((ebx & 4095U) + 1.0) * (ecx + 1.0);
    }
    return std::numeric_limits<double>::infinity();
  }();
  return bytes;
}

#else

// Every ARM processor for macOS has the dot products, and there the compiler's default says so.
Features processor_features() {
#if defined(__aarch64__) && defined(__linux__)
  return feature::neon | ((getauxval(AT_HWCAP) & HWCAP_ASIMDDP) != 0 ? feature::dotprod : 0);
#elif defined(__ARM_FEATURE_DOTPROD)
  return feature::neon | feature::dotprod;
#elif defined(__aarch64__)
  return feature::neon;
#else
  return 0;
#endif
}

double fast_cache_bytes() { return std::numeric_limits<double>::infinity(); }

#endif

// A server reports the cache of all its cores, of which one program seldom gets more than a laptop has.
double last_cache_bytes() {
  constexpr double typical = 12 << 20;
#ifdef _SC_LEVEL3_CACHE_SIZE
  static const auto reported = static_cast<double>(sysconf(_SC_LEVEL3_CACHE_SIZE));
  if (reported > 0) return std::min(reported, 2 * typical);
#endif
  return typical;
}

}  // namespace sage_krylov
