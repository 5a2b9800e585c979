// Splits the work modulo n into work modulo coprime parts of n, without factoring it.
//
// Each part is a power of a base, which is treated as a prime for as long as that works. If an elimination meets a
// pivot that is neither zero nor a unit, that pivot reveals a factor of the base. The part is then split, and begins
// again.
#pragma once

#include <functional>

#include "modular/ring.hpp"

namespace sage_krylov::modular {

struct Part {
  Part(Integer base, Index exponent);

  Integer base;
  Index exponent;
  std::shared_ptr<const Field> base_ring, ring;  // modulo the base and modulo the part
  bool is_field;                                 // whether the part is a prime below 2^64
};

// Calls work(part, image of `a`) for each part, and joins the results by the Chinese remainder theorem. They must all
// have one shape. The work may throw ZeroDivisor.
Matrix by_parts(ConstView a, const std::function<Matrix(const Part&, ConstView)>& work);

}  // namespace sage_krylov::modular
