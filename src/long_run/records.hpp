// The bytes of checkpoints and tasks, which are the same on every machine. A number takes 8 bytes, the lowest first,
// and the entries of a matrix are stored as in a Matrix. Stored checkpoints rely on this format.
#pragma once

#include <string>
#include <string_view>

#include "dense/matrix.hpp"

namespace sage_krylov {

// The bytes are not what their reader expects.
struct Damaged : std::runtime_error {
  Damaged() : std::runtime_error("the parts of a record do not fit together") {}
};

inline void require_intact(bool holds) {
  if (!holds) throw Damaged();
}

class Writer {
 public:
  // Appends the bytes without their count.
  void append(const void* bytes, Index count);
  // Appends the entries without their shape.
  void append(ConstView a);

  [[nodiscard]] std::string_view bytes() const { return bytes_; }

 private:
  std::string bytes_;
};

// These can be called while a job is being interrupted, since none of them polls.
void write(Writer& out, Index number);
void write(Writer& out, IndexSpan numbers);
void write(Writer& out, std::string_view text);
void write(Writer& out, ConstView a);
void write(Writer& out, const Field& field);

template <class... Values>
void write_all(Writer& out, const Values&... values) {
  (write(out, values), ...);
}

// Reads what those functions have written. Every function throws Damaged if the bytes do not fit.
class Reader {
 public:
  // The bytes must outlive the reader.
  explicit Reader(std::string_view bytes) : rest_(bytes) {}

  [[nodiscard]] Index bytes_left() const { return std::ssize(rest_); }
  // Returns the next bytes, for that many items of that size.
  std::string_view take(Index count, Index size = 1);

  Index number();
  // The number must lie between 0 and `most`.
  Index count(Index most = INT64_MAX) {
    const Index value = number();
    require_intact(0 <= value && value <= most);
    return value;
  }
  Indices numbers();
  std::string_view text() { return take(count()); }
  Matrix matrix(const Field& field);
  // The matrix must have that shape.
  Matrix matrix(const Field& field, Index rows, Index cols);
  std::shared_ptr<const Field> field();

 private:
  std::string_view rest_;
};

}  // namespace sage_krylov
