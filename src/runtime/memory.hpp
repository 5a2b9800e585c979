// Allocation that fails with an exception, never with an abort or the out-of-memory killer.
#pragma once

#include <cstdint>
#include <utility>

#include "runtime/errors.hpp"

namespace sage_krylov {

// Throws OutOfMemory unless `bytes` more could be had now. A double, so that sizes cannot overflow.
// FLINT, NTL, GMP and M4RI abort when an allocation fails, so every large call into them follows one of these.
void require_memory(double bytes);

// Owns bytes aligned to a cache line.
class Buffer {
 public:
  enum class Fill : bool { undefined, zero };

  Buffer() = default;
  Buffer(std::size_t size, Fill fill);
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    swap(other);
    return *this;
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer();

  [[nodiscard]] std::uint8_t* data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  void swap(Buffer& other) noexcept {
    std::swap(block_, other.block_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
  }

  void* block_ = nullptr;
  std::uint8_t* data_ = nullptr;
  std::size_t size_ = 0;
};

// Asks for huge pages under memory that is about to be written in full: page faults cost as much as a product.
void prefer_huge_pages(void* data, std::size_t size);

}  // namespace sage_krylov
