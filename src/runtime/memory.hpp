// Allocation that fails with an exception, never with an abort or the out-of-memory killer.
#pragma once

#include <array>
#include <cstdint>
#include <utility>

#include "runtime/errors.hpp"

namespace sage_krylov {

// Throws OutOfMemory unless that many more bytes could be had now. The size is a double so that it cannot overflow.
// FLINT, NTL and GMP abort when an allocation fails, so this check precedes every large call into them.
void require_memory(double bytes);
// The most memory that the process could have in all, on this machine and under its limits on address space.
double memory_limit();

// While a Recycler lives, the large buffers that this thread frees are kept for its next allocations. That saves the
// time in which the system would clear new pages. Kept blocks are cut and joined as needed. If none is large enough,
// their pages are moved into the new block, so the peak of memory does not grow.
class Recycler {
 public:
  Recycler();
  Recycler(const Recycler&) = delete;
  Recycler& operator=(const Recycler&) = delete;
  ~Recycler();

  struct Block {
    void* address = nullptr;
    std::size_t size = 0;
  };
  // Returns a kept block of `size` bytes, which is a whole number of pages, or an empty block if there is none.
  Block take(std::size_t size);
  void keep(Block block);
  // The bytes that are kept.
  [[nodiscard]] std::size_t size() const;
  // Gives up as many of them as a new block has. Returns how many have been moved to its beginning.
  std::size_t move_into(Block target);
  void release(std::size_t size);

 private:
  Recycler* outer_;
  std::array<Block, 8> spare_{};  // the newest first
};

// Owns bytes aligned to a cache line.
class Buffer {
 public:
  enum class Fill : bool { undefined, zero };

  Buffer() = default;
  Buffer(std::size_t size, Fill fill) : Buffer(of_size(static_cast<double>(size), fill)) {}
  // The same for a size that may be too large for an integer. Both throw OutOfMemory if there is no room.
  static Buffer of_size(double bytes, Fill fill);
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    swap(other);
    return *this;
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer();

  [[nodiscard]] std::uint8_t* data() const { return data_; }

 private:
  void swap(Buffer& other) noexcept {
    std::swap(block_, other.block_);
    std::swap(data_, other.data_);
  }

  Recycler::Block block_;  // of size 0 if it comes from malloc
  std::uint8_t* data_ = nullptr;
};

// Asks for huge pages under memory that is about to be written in full. With ordinary pages, the page faults can take
// as long as a product of matrices.
void prefer_huge_pages(void* data, std::size_t size);

}  // namespace sage_krylov
