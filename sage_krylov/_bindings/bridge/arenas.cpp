#include "arenas.hpp"

#include <algorithm>
#include <atomic>

#include "runtime/memory.hpp"

namespace sage_krylov::bridge {
namespace {

constexpr double least_bytes = 1 << 23;
constexpr std::size_t most_spare_arenas = 32;

// The allocator belongs to the whole process, so only one HugeArenas at a time replaces it.
std::atomic<bool> is_replaced = false;
PyObjectArenaAllocator original;
thread_local HugeArenas* owner = nullptr;

}  // namespace

HugeArenas::HugeArenas(double bytes) : bytes_(bytes) {
  if (bytes < least_bytes) return;
  spare_.reserve(most_spare_arenas);
  if (is_replaced.exchange(true)) return;
  owner = this;
  PyObject_GetArenaAllocator(&original);
  PyObjectArenaAllocator ours{original.ctx, allocate, original.free};
  PyObject_SetArenaAllocator(&ours);
}

HugeArenas::~HugeArenas() {
  if (owner != this) return;
  PyObject_SetArenaAllocator(&original);
  for (char* arena : spare_) original.free(original.ctx, arena, arena_size_);
  owner = nullptr;
  is_replaced = false;
}

void* HugeArenas::allocate(void* context, std::size_t size) noexcept {
  if (owner != nullptr && owner->spare_.empty()) owner->refill(size);
  if (owner == nullptr || owner->spare_.empty() || size != owner->arena_size_) return original.alloc(context, size);
  char* arena = owner->spare_.back();
  owner->spare_.pop_back();
  return arena;
}

// A huge page is larger than an arena, so it needs several that are neighbours.
void HugeArenas::refill(std::size_t size) noexcept {
  arena_size_ = size;
  for (; bytes_ > 0 && spare_.size() < most_spare_arenas; bytes_ -= static_cast<double>(size)) {
    void* arena = original.alloc(original.ctx, size);
    if (arena == nullptr) break;
    spare_.push_back(static_cast<char*>(arena));
  }
  std::ranges::sort(spare_, std::less());
  for (std::size_t first = 0, end = 0; first < spare_.size(); first = end) {
    for (++end; end < spare_.size() && spare_[end] == spare_[end - 1] + size;) ++end;
    prefer_huge_pages(spare_[first], (end - first) * size);
  }
}

}  // namespace sage_krylov::bridge
