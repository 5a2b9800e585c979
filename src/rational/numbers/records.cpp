#include <cstring>

#include "runtime/job.hpp"
// Last, for FLINT's macros.
#include "rational/numbers/records.hpp"

namespace sage_krylov {
namespace {

// A short integer x is the number 2 x. A long one is the number 2 w + 1, followed by w words in two's complement.
void write_integer(Writer& out, const fmpz* x) {
  if (fmpz_bits(x) <= 60) return write(out, 2 * fmpz_get_si(x));
  std::vector<ulong> words(fmpz_size(x) + 1);
  fmpz_get_signed_ui_array(words.data(), std::ssize(words), x);
  write(out, 2 * std::ssize(words) + 1);
  out.append(words.data(), 8 * std::ssize(words));
}

void read_integer(fmpz* x, Reader& in) {
  const Index number = in.number();
  if (number % 2 == 0) return fmpz_set_si(x, number / 2);
  require_intact(number > 1);
  const std::string_view bytes = in.take(number / 2, 8);
  std::vector<ulong> words(number / 2);
  std::memcpy(words.data(), bytes.data(), bytes.size());
  fmpz_set_signed_ui_array(x, words.data(), std::ssize(words));
}

}  // namespace

void write(Writer& out, const RationalMatrix& a) {
  write_all(out, a.rows(), a.cols());
  for (Index i = 0; i < a.rows(); ++i, poll()) {
    write_integer(out, a.denominators[i]);
    for (Index j = 0; j < a.cols(); ++j) write_integer(out, a.numerators.row(i) + j);
  }
}

RationalMatrix read_rational_matrix(Reader& in) {
  const Index rows = in.count(in.bytes_left() / 8);
  RationalMatrix a(rows, in.count(rows > 0 ? in.bytes_left() / 8 / rows : INT64_MAX));
  require_memory(3 * static_cast<double>(in.bytes_left()));
  for (Index i = 0; i < a.rows(); ++i, poll()) {
    read_integer(a.denominators[i], in);
    for (Index j = 0; j < a.cols(); ++j) read_integer(a.numerators.row(i) + j, in);
  }
  return a;
}

}  // namespace sage_krylov
