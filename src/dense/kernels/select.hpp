// The choice of a kernel at run time.
#pragma once

#include <string>
#include <vector>

#include "dense/kernels/kernel.hpp"

namespace sage_krylov {

// The names of the kernels that this build and this processor can run, the fastest first.
std::vector<std::string> available_kernels();

// The kernel that the environment variable SAGE_KRYLOV_KERNEL names, or else the fastest.
// Throws std::invalid_argument if that name is not available.
const Kernel& active_kernel();

// Changes the kernel of the fields that are made afterwards.
void select_kernel(const std::string& name);

}  // namespace sage_krylov
