// GF(p), as the few operations on blocks of entries to which every algorithm reduces.
// Three arithmetics implement it: bits, machine words, and numbers of several words.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "runtime/errors.hpp"

namespace sage_krylov {

template <class Byte>
struct BasicView;
using View = BasicView<std::uint8_t>;
using ConstView = BasicView<const std::uint8_t>;

// What becomes of the destination C of a product A B.
enum class Update : std::uint8_t { assign, add, subtract };

// The right factor B of many products, in the form that the kernel reads. It may refer to the entries of B.
class Multiplier {
 public:
  Multiplier() = default;
  Multiplier(const Multiplier&) = delete;
  Multiplier& operator=(const Multiplier&) = delete;
  virtual ~Multiplier() = default;

  // Updates c with a times the leading a.cols x c.cols block of B.
  virtual void multiply(View c, ConstView a, Update update) const = 0;
};

// A Field must outlive the matrices over it. No destination may overlap a source.
class Field {
 public:
  // p, least significant word first, must be prime.
  static std::shared_ptr<const Field> make(std::span<const std::uint64_t> p);
  static std::shared_ptr<const Field> make(std::uint64_t p) { return make({&p, 1}); }

  Field(const Field&) = delete;
  Field& operator=(const Field&) = delete;
  virtual ~Field() = default;

  [[nodiscard]] const std::vector<std::uint64_t>& modulus() const { return modulus_; }
  [[nodiscard]] Index modulus_bits() const;
  [[nodiscard]] bool is_binary() const { return entry_bytes_ == 0; }
  [[nodiscard]] bool is_wide() const { return entry_bytes_ > 8; }
  [[nodiscard]] bool has_elements(Index count) const {
    return is_wide() || modulus_[0] >= static_cast<std::uint64_t>(count);
  }
  // 0 over GF(2); else 1, 2, 4, or 8 times the number of words of p.
  [[nodiscard]] Index entry_bytes() const { return entry_bytes_; }
  [[nodiscard]] double matrix_bytes(double rows, double cols) const {
    return rows * (is_binary() ? cols / 8 + 8 : cols * static_cast<double>(entry_bytes_));
  }

  virtual void add(View c, ConstView a) const = 0;
  virtual void subtract(View c, ConstView a) const = 0;
  virtual void scale(View c, ConstView scalar) const = 0;
  virtual void invert(View nonzero_scalar) const = 0;
  // c -= column * row
  virtual void subtract_outer(View c, ConstView column, ConstView row) const = 0;
  // The shapes agree and are not empty.
  virtual void multiply(View c, ConstView a, ConstView b, Update update) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Multiplier> prepare(ConstView b) const = 0;
  // A rough time for an m x k by k x n product. It depends on the kernel, so it may only choose among exact routes.
  [[nodiscard]] virtual double product_cycles(Index m, Index k, Index n) const = 0;

 protected:
  Field(std::span<const std::uint64_t> p, Index entry_bytes)
      : modulus_(p.begin(), p.end()), entry_bytes_(entry_bytes) {}

 private:
  std::vector<std::uint64_t> modulus_;
  Index entry_bytes_;
};

}  // namespace sage_krylov
