// The versions of the libraries that this one was compiled against.
#pragma once

namespace sage_krylov {

const char* compiled_flint_version();
const char* compiled_ntl_version();

}  // namespace sage_krylov
