// The primes and the entries at which the arithmetic is most likely to overflow.
#pragma once

#include <NTL/ZZ_p.h>

#include "dense/field.hpp"
#include "dense/kernels/select.hpp"

namespace sage_krylov::testing {

std::shared_ptr<const Field> field_of(const NTL::ZZ& p, const Kernel& kernel = kernel_choice().acquire());

// The primes on both sides of each size at which an entry, a digit or a method changes.
const std::vector<NTL::ZZ>& boundary_primes();

// The values modulo NTL's current modulus that make some product of entries, of digits or of halves largest or least.
std::vector<NTL::ZZ_p> extreme_values();

}  // namespace sage_krylov::testing
