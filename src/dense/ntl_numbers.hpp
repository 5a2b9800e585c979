// Entries as NTL's multi-precision residues.
#pragma once

#include <NTL/ZZ_p.h>

#include "dense/matrix.hpp"

namespace sage_krylov {

// Each thread keeps its last context, since NTL builds its tables for transforms anew in each.
inline NTL::ZZ_pContext ntl_context(const Field& field) {
  thread_local std::vector<std::uint64_t> modulus;
  thread_local NTL::ZZ_pContext context;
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
