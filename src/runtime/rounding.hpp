// The kernels reduce modulo p by rounding a quotient to the nearest integer. A program can tell the processor to round
// in another direction, as some libraries for intervals do, and the reductions would then be wrong.
#pragma once

#include <cfenv>

namespace sage_krylov {

// While this lives, the thread that made it rounds to the nearest number.
class NearestRounding {
 public:
  NearestRounding() : before_(std::fegetround()) {
    if (before_ != FE_TONEAREST) std::fesetround(FE_TONEAREST);
  }
  NearestRounding(const NearestRounding&) = delete;
  NearestRounding& operator=(const NearestRounding&) = delete;
  ~NearestRounding() {
    if (before_ != FE_TONEAREST) std::fesetround(before_);
  }

 private:
  int before_;
};

}  // namespace sage_krylov
