// Another user of NTL in the same process; see shared_ntl.py.
#include <NTL/ZZ_pX.h>
#include <NTL/lzz_pX.h>

namespace {

constexpr long prime = 1009;

// Raising to the power p is additive modulo p, and is not so under another modulus.
template <class Poly>
bool frobenius_is_additive() {
  const Poly x(NTL::INIT_MONO, 1);
  return NTL::power(x + 1, prime) == NTL::power(x, prime) + 1;
}

}  // namespace

extern "C" void set_moduli() {
  NTL::ZZ_p::init(NTL::ZZ(prime));
  NTL::zz_p::init(prime);
}

extern "C" int arithmetic_holds() {
  return frobenius_is_additive<NTL::ZZ_pX>() && frobenius_is_additive<NTL::zz_pX>() ? 1 : 0;
}
