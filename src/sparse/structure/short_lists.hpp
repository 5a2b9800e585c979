// Millions of short lists that can grow, cut from a few large blocks. As vectors they would take so long to free that
// an interrupt had to wait.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <vector>

#include "runtime/memory.hpp"

namespace sage_krylov {

template <class Item>
class ShortLists {
 public:
  // It is valid for as long as its ShortLists live.
  struct List {
    [[nodiscard]] std::span<Item> items() const { return {data, size}; }

    Item* data = nullptr;
    std::uint32_t size = 0, capacity = 0;
  };

  List with_capacity(std::size_t capacity) {
    if (capacity == 0) return {};
    if (std::vector<List>& fitting = spare_[std::bit_width(capacity - 1)]; !fitting.empty()) {
      const List list = fitting.back();
      fitting.pop_back();
      return list;
    }
    if (unused_.size() < capacity) {
      const std::size_t count = std::max(capacity, std::size_t{64} << std::min<std::size_t>(blocks_.size(), 13));
      unused_ = {reinterpret_cast<Item*>(blocks_.emplace_back(count * sizeof(Item), Buffer::Fill::undefined).data()),
                 count};
    }
    return {std::exchange(unused_, unused_.subspan(capacity)).data(), 0, static_cast<std::uint32_t>(capacity)};
  }

  void append(List& list, Item item) {
    if (list.size == list.capacity) {
      List larger = with_capacity(std::bit_ceil(std::size_t{list.size} + 4));
      larger.size = list.size;
      std::copy_n(list.data, list.size, larger.data);
      release(std::exchange(list, larger));
    }
    list.data[list.size++] = item;
  }

  void release(List list) {
    if (list.capacity > 0) spare_[std::bit_width(list.capacity) - 1].push_back({list.data, 0, list.capacity});
  }

 private:
  std::vector<Buffer> blocks_;
  std::span<Item> unused_;
  std::array<std::vector<List>, 33> spare_;  // those at position k have room for at least 2^k items
};

}  // namespace sage_krylov
