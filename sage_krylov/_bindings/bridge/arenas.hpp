// Python keeps its small objects in blocks of memory that are called arenas. If millions of objects are made, the page
// faults in new arenas take longer than the objects themselves.
#pragma once

#include <vector>

#include "references.hpp"

namespace sage_krylov::bridge {

// While this lives, the arenas of this thread are allocated many at a time, and get huge pages. They still come from
// Python's own allocator, which later frees them. It needs the interpreter lock.
class HugeArenas {
 public:
  // The objects are expected to take that many bytes.
  explicit HugeArenas(double bytes);
  HugeArenas(const HugeArenas&) = delete;
  HugeArenas& operator=(const HugeArenas&) = delete;
  ~HugeArenas();

 private:
  static void* allocate(void* context, std::size_t size) noexcept;
  void refill(std::size_t size) noexcept;

  double bytes_;
  std::size_t arena_size_ = 0;
  std::vector<char*> spare_;
};

}  // namespace sage_krylov::bridge
