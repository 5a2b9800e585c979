// Allocation that fails with an exception, never with an abort or the out-of-memory killer.
#pragma once

#include <array>
#include <cstdint>
#include <utility>

#include "runtime/errors.hpp"

namespace sage_krylov {

// Throws OutOfMemory unless `bytes` more could be had now. A double, so that sizes cannot overflow.
// FLINT, NTL, GMP and M4RI abort when an allocation fails, so every large call into them follows one of these.
void require_memory(double bytes);

// While it lives, the large buffers that this thread frees serve its next ones, which spares the system clearing
// their pages. A new block first releases as many spare bytes, so the peak does not grow.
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
  // A spare block of `size` bytes or a little more, or else none.
  Block take(std::size_t size);
  void keep(Block block);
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
  Buffer(std::size_t size, Fill fill) { allocate(static_cast<double>(size), fill); }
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
  void allocate(double bytes, Fill fill);
  void swap(Buffer& other) noexcept {
    std::swap(block_, other.block_);
    std::swap(data_, other.data_);
  }

  Recycler::Block block_;  // of size 0 if it comes from malloc
  std::uint8_t* data_ = nullptr;
};

// Asks for huge pages under memory that is about to be written in full: page faults cost as much as a product.
void prefer_huge_pages(void* data, std::size_t size);

}  // namespace sage_krylov
