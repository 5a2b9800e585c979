// The safe use of NTL, and entries as its multi-precision numbers.
#pragma once

#include <NTL/ZZ_p.h>

#include "dense/matrix.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {

// Every call into NTL happens inside with_ntl(work), and `work` puts back any modulus that it changes. Sage builds NTL
// without support for threads, and its modulus and scratch space are then plain global variables. In that case our
// other threads and the host must wait for the work, so it must be short.
template <class Work>
void with_ntl(const Work& work) {
  const auto discreetly = [&] {
    // The host may draw from NTL's random stream. NTL draws from it to factor, and to find primes for its transforms.
    const NTL::RandomStreamPush unchanged;
    work();
  };
#ifdef NTL_THREADS
  discreetly();
#else
  run_exclusively(discreetly);
#endif
}

// Returns the context in which NTL computes modulo p. The last one is kept, because NTL builds its tables anew in each
// context. If NTL supports threads, each thread keeps its own.
inline NTL::ZZ_pContext ntl_context(const Field& field) {
  static NTL_THREAD_LOCAL std::vector<std::uint64_t> modulus;
  static NTL_THREAD_LOCAL NTL::ZZ_pContext context;
  if (modulus != field.modulus()) {
    modulus = field.modulus();
    context = NTL::ZZ_pContext(
        NTL::ZZFromBytes(reinterpret_cast<const unsigned char*>(modulus.data()), 8 * std::ssize(modulus)));
  }
  return context;
}

// The field's modulus must be NTL's current one.
inline void entry_to_ntl(NTL::ZZ_p& value, ConstView entry) {
  NTL::ZZFromBytes(value.LoopHole(), entry.data, entry.field->entry_bytes());
}

inline void entry_from_ntl(View entry, const NTL::ZZ_p& value) {
  NTL::BytesFromZZ(entry.data, NTL::rep(value), entry.field->entry_bytes());
}

}  // namespace sage_krylov
