#include "runtime/versions.hpp"

#include <NTL/version.h>
#include <flint/flint.h>

namespace sage_krylov {

const char* compiled_flint_version() { return FLINT_VERSION; }
const char* compiled_ntl_version() { return NTL_VERSION; }

}  // namespace sage_krylov
