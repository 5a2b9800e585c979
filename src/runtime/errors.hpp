// The exceptions of the library. Bad input throws std::invalid_argument.
#pragma once

#include <cstddef>
#include <new>
#include <stdexcept>
#include <string>

namespace sage_krylov {

// Dimensions, positions and degrees. Signed, so that differences need no care.
using Index = std::ptrdiff_t;

// A matrix that had to be inverted has no inverse.
struct SingularMatrix : std::domain_error {
  using std::domain_error::domain_error;
};

// The host asked, through Host::interrupted, that the work stop.
struct Interrupted : std::exception {
  [[nodiscard]] const char* what() const noexcept override { return "interrupted"; }
};

// An allocation was refused; the message states the size.
class OutOfMemory : public std::bad_alloc {
 public:
  // NOLINTNEXTLINE(bugprone-throw-keyword-missing): it is only a string
  explicit OutOfMemory(const std::string& message) : message_(message) {}
  [[nodiscard]] const char* what() const noexcept override { return message_.what(); }

 private:
  std::runtime_error message_;  // unlike a string, copies without throwing
};

constexpr Index ceil_div(Index a, Index b) { return (a + b - 1) / b; }
constexpr Index round_up(Index a, Index step) { return ceil_div(a, step) * step; }

}  // namespace sage_krylov
