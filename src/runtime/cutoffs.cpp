#include "runtime/cutoffs.hpp"

namespace sage_krylov {

constinit Cutoffs cutoffs;

}  // namespace sage_krylov
