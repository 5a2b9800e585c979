// A finite field, as the few operations on blocks of entries to which every algorithm reduces.
//
// An arithmetic is an implementation of Field. There is one for GF(2), one for the other primes below 2^64, and one
// for larger primes. extension.hpp builds GF(p^k) on each of them. An algorithm never asks which arithmetic it has: the
// Field tells it what it needs to know.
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
struct FieldCutoffs;

// Whether a product A B replaces its destination C, is added to it, or is subtracted from it.
enum class Update : std::uint8_t { assign, add, subtract };

// A matrix B that is prepared to be the right factor of many products. B must outlive it.
class Multiplier {
 public:
  Multiplier() = default;
  Multiplier(const Multiplier&) = delete;
  Multiplier& operator=(const Multiplier&) = delete;
  virtual ~Multiplier() = default;

  // Updates c with a times the leading a.cols x c.cols block of B.
  virtual void multiply(View c, ConstView a, Update update) const = 0;
};

// A Field must outlive the matrices over it. Every element is stored in one way only, and the elements zero and one
// are stored as the numbers 0 and 1.
class Field {
 public:
  // Makes GF(p). The prime p is given as 64-bit words, the least significant one first.
  static std::shared_ptr<const Field> make(std::span<const std::uint64_t> p);
  static std::shared_ptr<const Field> make(std::uint64_t p) { return make({&p, 1}); }

  Field(const Field&) = delete;
  Field& operator=(const Field&) = delete;
  virtual ~Field() = default;

  // The characteristic p, and the way that entries are stored. Only the code that stores or converts entries asks.
  [[nodiscard]] const std::vector<std::uint64_t>& modulus() const { return modulus_; }
  [[nodiscard]] Index modulus_bits() const;
  // Whether an entry is one bit, and whether it is several words.
  [[nodiscard]] bool is_binary() const { return entry_bytes_ == 0; }
  [[nodiscard]] bool is_wide() const { return entry_bytes_ > 8; }
  // This is 0 if an entry is one bit. Otherwise it is 1, 2, 4 or a multiple of 8.
  [[nodiscard]] Index entry_bytes() const { return entry_bytes_; }

  // The field is GF(p^k), where k is its degree. extension.hpp explains the defining polynomial, which is an empty view
  // for a prime field.
  [[nodiscard]] virtual Index degree() const { return 1; }
  [[nodiscard]] virtual const Field& prime_field() const { return *this; }
  [[nodiscard]] virtual ConstView defining_polynomial() const;

  // The number of 64-bit words that hold one entry, which is at least 1.
  [[nodiscard]] Index entry_words() const { return is_wide() ? entry_bytes_ / 8 : 1; }
  // The number of entries for which a row of `cols` entries has room, and the bytes that it takes.
  [[nodiscard]] Index padded_cols(Index cols) const { return is_binary() ? round_up(cols, 64) : cols; }
  [[nodiscard]] Index row_bytes(Index cols) const { return is_binary() ? padded_cols(cols) / 8 : cols * entry_bytes_; }
  // A bound on the bytes of a matrix. It takes and returns doubles, which cannot overflow.
  [[nodiscard]] double matrix_bytes(double rows, double cols) const {
    return rows * (is_binary() ? cols / 8 + 8 : cols * static_cast<double>(entry_bytes_));
  }

  // The operations. No destination may overlap a source.
  virtual void add(View c, ConstView a) const = 0;
  virtual void subtract(View c, ConstView a) const = 0;
  virtual void scale(View c, ConstView scalar) const = 0;
  virtual void invert(View nonzero_scalar) const = 0;
  // c -= column * row
  virtual void subtract_outer(View c, ConstView column, ConstView row) const = 0;
  // The shapes must agree, and no dimension may be 0.
  virtual void multiply(View c, ConstView a, ConstView b, Update update) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Multiplier> prepare(ConstView b) const = 0;
  // Estimates the processor cycles of an m x k by k x n product. The estimate depends on the processor, so it may
  // only be used to choose among methods that give the same result.
  [[nodiscard]] virtual double product_cycles(Index m, Index k, Index n) const = 0;
  // The same if the right factor is prepared.
  [[nodiscard]] virtual double prepared_cycles(Index m, Index k, Index n) const { return product_cycles(m, k, n); }
  // Estimates the bytes that such a product reads from its right factor.
  [[nodiscard]] virtual double prepared_bytes(Index k, Index n) const {
    return matrix_bytes(static_cast<double>(k), static_cast<double>(n));
  }

  // The sizes at which the algorithms change their method over this field.
  [[nodiscard]] virtual const FieldCutoffs& tuning() const;

  // The last three functions describe the elements. Their default versions are right for every prime field.
  // Whether the field has at least that many elements.
  [[nodiscard]] virtual bool has_elements(Index count) const;
  // Stores the element with that number, counted from 0. Different numbers give different elements.
  virtual void set_element(View scalar, Index number) const;
  // Fills one row of a Matrix with elements that are close to uniform if the given words are uniform. There are
  // entry_words() words for each entry, or one for every 64 entries if an entry is one bit.
  virtual void set_random(View row, const std::uint64_t* words) const;

 protected:
  Field(std::span<const std::uint64_t> p, Index entry_bytes)
      : modulus_(p.begin(), p.end()), entry_bytes_(entry_bytes) {}

 private:
  std::vector<std::uint64_t> modulus_;
  Index entry_bytes_;
};

}  // namespace sage_krylov
