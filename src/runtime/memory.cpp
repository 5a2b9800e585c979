#include "runtime/memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iomanip>
#include <limits>
#include <sstream>

#include "runtime/container.hpp"

namespace sage_krylov {
namespace {

constexpr std::size_t cache_line = 64;
constexpr std::size_t huge_page = std::size_t{2} << 20U;
// A request below `small` bytes is not checked. To leave room for those, a larger request must leave `headroom` free.
constexpr double small = 1 << 17;
constexpr double headroom = 1 << 25;

thread_local Recycler* recycler = nullptr;

double installed_memory() {
  static const double installed =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return installed;
}

// Returns the memory that could be had without pushing other processes out. If the system does not tell that, it
// returns all the memory of the machine.
double available_memory() {
  std::ifstream table("/proc/meminfo");
  double total = 0;
  std::string name;
  for (double kilobytes = 0; table >> name >> kilobytes; table.ignore(16, '\n')) {
    if (name == "MemAvailable:" || name == "SwapFree:") total += 1024 * kilobytes;
  }
  return total > 0 ? total : installed_memory();
}

// This is infinite if `ulimit` has set no limit.
double address_space_limit() {
  double least = std::numeric_limits<double>::infinity();
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      least = std::min(least, static_cast<double>(limit.rlim_cur));
  }
  return least;
}

void* map(std::size_t size) {
  void* block = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return block == MAP_FAILED ? nullptr : block;
}

// `owner` completes the phrase "more than the 2 GB", if the request exceeds a known amount.
[[noreturn]] void refuse(double bytes, double amount = 0, const char* owner = nullptr) {
  std::ostringstream message;
  message << std::setprecision(3) << "this computation needs " << bytes / 1e9 << " GB of memory, which ";
  if (owner != nullptr) {
    message << "is more than the " << amount / 1e9 << " GB " << owner;
  } else {
    message << "the process cannot get";
  }
  throw OutOfMemory(message.str());
}

// A container kills a process that passes its limit. Reading the limit takes a fraction of a millisecond, so a reading
// is reused for a short while, until the requests add up to half of the memory that was free.
void require_container_memory(double bytes) {
  using Clock = std::chrono::steady_clock;
  constexpr auto lifetime = std::chrono::milliseconds(50);
  static std::atomic<Clock::time_point> expiry{};
  static std::atomic<double> allowance = 0;
  // If two threads subtract at once and one subtraction is lost, the other half of the room covers it.
  if (const double left = allowance - bytes; left > 0 && Clock::now() < expiry.load()) {
    allowance = left;
    return;
  }
  double room = container_free_memory() - headroom;
  if (bytes > room && recycler != nullptr) {
    recycler->release(SIZE_MAX);
    room = container_free_memory() - headroom;
  }
  allowance = (room - bytes) / 2;
  expiry = Clock::now() + lifetime;
  if (bytes > room) refuse(bytes, std::max(room, 0.0), "that are left under the limit of this container");
}

void unmap(Recycler::Block block) {
  if (block.size > 0) munmap(block.address, block.size);
}

std::uint8_t* align(void* block, std::size_t step) {
  return static_cast<std::uint8_t*>(block) + (-reinterpret_cast<std::uintptr_t>(block) % step);
}

void* end_of(Recycler::Block block) { return static_cast<std::uint8_t*>(block.address) + block.size; }

// Maps a whole number of huge pages, at an address where the system can use such pages.
void* map_huge_pages(std::size_t size) {
  void* wider = map(size + huge_page);
  if (wider == nullptr) return nullptr;
  std::uint8_t* first = align(wider, huge_page);
  const auto skipped = static_cast<std::size_t>(first - static_cast<std::uint8_t*>(wider));
  unmap({wider, skipped});
  unmap({first + size, huge_page - skipped});
#ifdef MADV_HUGEPAGE
  madvise(first, size, MADV_HUGEPAGE);
#endif
  return first;
}

}  // namespace

void require_memory(double bytes) {
  if (bytes < small) return;
  if (bytes > installed_memory()) refuse(bytes, installed_memory(), "of this machine");
  require_container_memory(bytes);
  if (bytes > 4 * headroom && bytes > available_memory()) refuse(bytes);
  if (std::isinf(address_space_limit())) return;
  if (recycler != nullptr) recycler->release(SIZE_MAX);
  const auto size = static_cast<std::size_t>(bytes + headroom);
  void* trial = map(size);
  if (trial == nullptr) refuse(bytes);
  munmap(trial, size);
}

double memory_limit() { return std::min(installed_memory(), address_space_limit()); }

void prefer_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t size) {
#ifdef MADV_HUGEPAGE
  if (size < 2 * huge_page) return;
  std::uint8_t* first = align(data, huge_page);
  const auto skipped = static_cast<std::size_t>(first - static_cast<std::uint8_t*>(data));
  madvise(first, (size - skipped) / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

Recycler::Recycler() : outer_(std::exchange(recycler, this)) {}

Recycler::~Recycler() {
  release(SIZE_MAX);
  recycler = outer_;
}

Recycler::Block Recycler::take(std::size_t size) {
  Block* best = nullptr;
  for (Block& block : spare_) {
    if (block.size >= size && (best == nullptr || block.size < best->size)) best = &block;
  }
  if (best == nullptr) return {};
  best->size -= size;
  return {std::exchange(best->address, end_of({best->address, size})), size};
}

void Recycler::keep(Block block) {
  for (Block& other : spare_) {
    if (other.size > 0 && (end_of(other) == block.address || end_of(block) == other.address)) {
      block = {std::min(block.address, other.address), block.size + other.size};
      other = {};
    }
  }
  for (Block& place : spare_) {
    if (block.size > 0) std::swap(place, block);
  }
  unmap(block);
}

std::size_t Recycler::size() const {
  std::size_t total = 0;
  for (const Block& block : spare_) total += block.size;
  return total;
}

// One call cannot move pages that came from different mappings, so each huge page is moved alone. The call goes
// straight to the system, because UCX, on which many an MPI rests, replaces the function mremap by one without a
// target.
std::size_t Recycler::move_into(Block target) {
  std::size_t moved = 0;
#ifdef MREMAP_FIXED
  for (Block& block : spare_) {
    for (; block.size > 0 && moved < target.size; moved += huge_page) {
      void* const place = end_of({target.address, moved});
      if (syscall(SYS_mremap, block.address, huge_page, huge_page, MREMAP_MAYMOVE | MREMAP_FIXED, place) == -1)
        throw std::bad_alloc();
      block = {end_of({block.address, huge_page}), block.size - huge_page};
    }
  }
#endif
  release(target.size - moved);
  return moved;
}

void Recycler::release(std::size_t size) {
  for (std::size_t i = spare_.size(), released = 0; i > 0 && released < size; --i) {
    released += spare_[i - 1].size;
    unmap(std::exchange(spare_[i - 1], {}));
  }
}

Buffer Buffer::of_size(double bytes, Fill fill) {
  constexpr double beyond_any_memory = 0x1p62;
  const auto size = static_cast<std::size_t>(std::min(bytes, beyond_any_memory));
  // The buffer gets a block only once it exists, because its destructor would unmap even a null address.
  Buffer buffer;
  std::size_t used = size;  // the bytes that may not be zero
  if (size < huge_page) {
    require_memory(bytes);
    buffer.block_.address = std::malloc(size + cache_line);
    if (buffer.block_.address == nullptr) refuse(bytes);
  } else {
    const std::size_t pages = (size + cache_line + huge_page - 1) / huge_page * huge_page;
    if (recycler != nullptr) buffer.block_ = recycler->take(pages);
    if (buffer.block_.address == nullptr) {
      const bool can_move = recycler != nullptr && std::isinf(address_space_limit()) && bytes < installed_memory();
      require_memory(bytes - (can_move ? static_cast<double>(recycler->size()) : 0));
      void* address = map_huge_pages(pages);
      if (address == nullptr) refuse(bytes);
      buffer.block_ = {address, pages};
      used = std::min(size, can_move ? recycler->move_into(buffer.block_) : 0);
    }
  }
  buffer.data_ = align(buffer.block_.address, cache_line);
  if (fill == Fill::zero) std::memset(buffer.data_, 0, used);
  return buffer;
}

Buffer::~Buffer() {
  if (block_.size == 0) {
    std::free(block_.address);
  } else if (recycler != nullptr) {
    recycler->keep(block_);
  } else {
    unmap(block_);
  }
}

}  // namespace sage_krylov
