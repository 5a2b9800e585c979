#include <algorithm>
#include <charconv>
#include <cstring>
#include <string_view>

#include "runtime/threads.hpp"
// Last, for FLINT's macros.
#include "rational_text.hpp"

namespace sage_krylov::bridge {
namespace {

constexpr int base = 32;
constexpr std::size_t word_digits = 12;
constexpr double digit_cycles = 10;

void parse(fmpz* x, std::string_view digits) {
  Index small = 0;
  const char* const end = digits.data() + digits.size();
  if (!digits.empty() && digits.size() <= word_digits && std::from_chars(&digits.front(), end, small, base).ptr == end)
    return fmpz_set_si(x, small);
  if (fmpz_set_str(x, std::string(digits).c_str(), base) != 0) throw std::invalid_argument("an entry is no number");
}

void append(std::string& text, const fmpz* x) {
  const std::size_t start = text.size();
  text.resize(start + (COEFF_IS_MPZ(*x) ? fmpz_sizeinbase(x, base) : word_digits + 1) + 2);
  char* const first = &text[start];
  text.resize(start + (COEFF_IS_MPZ(*x) ? std::strlen(fmpz_get_str(first, base, x))
                                        : std::to_chars(first, text.data() + text.size(), *x, base).ptr - first));
}

void append_fraction(std::string& text, const fmpz* top, const Integer& bottom) {
  if (bottom.is_one()) return append(text, top);
  poll();
  const Integer numerator = Integer::copy_of(top);
  const Integer common = gcd(numerator, bottom);
  append(text, numerator / common);
  if (common == bottom) return;
  text += '/';
  append(text, bottom / common);
}

}  // namespace

RationalMatrix from_text(const char* text, Index length, Index rows, Index cols, bool transposed) {
  require_memory(static_cast<double>(length) + 24 * static_cast<double>(rows) * static_cast<double>(cols));
  const std::string_view all(text, length);
  std::vector<std::size_t> starts;
  starts.reserve(rows * cols + 1);
  for (std::size_t next = 0; next < all.size(); next = std::min(all.find(' ', next), all.size()) + 1)
    starts.push_back(next);
  if (std::ssize(starts) != rows * cols) throw std::invalid_argument("the entries do not fill the matrix");
  starts.push_back(all.size() + 1);

  RationalMatrix a = transposed ? RationalMatrix(cols, rows) : RationalMatrix(rows, cols);
  const double row_cycles = digit_cycles * static_cast<double>(length) / static_cast<double>(a.rows() + 1);
  parallel_each(a.rows(), row_cycles, [&](Index i) {
    Integers tops(a.cols());
    Integers bottoms(a.cols(), Integer(1));
    for (Index j = 0; j < a.cols(); ++j) {
      const Index number = transposed ? j * cols + i : i * cols + j;
      const std::string_view entry = all.substr(starts[number], starts[number + 1] - starts[number] - 1);
      const std::size_t slash = entry.find('/');
      parse(tops[j], entry.substr(0, slash));
      if (slash == std::string_view::npos) continue;
      parse(bottoms[j], entry.substr(slash + 1));
      if (fmpz_sgn(bottoms[j]) <= 0) throw std::invalid_argument("a denominator is not positive");
    }
    a.set_row(i, tops, bottoms);
  });
  return a;
}

std::string to_text(const RationalMatrix& a, bool transposed) {
  double digits = 2 + a.numerators.mean_bits() / 5;
  for (const Integer& d : a.denominators) digits += log_bound(d) / 5 / static_cast<double>(a.rows());
  const Index count = transposed ? a.cols() : a.rows();
  const Index length = transposed ? a.rows() : a.cols();
  // There must also be room for Python's copy of the text, for the pieces that Sage cuts it into, and for the result.
  require_memory(static_cast<double>(count * length) * (4 * digits + 100));
  std::vector<std::string> lines(count);
  parallel_each(count, static_cast<double>(length) * digits * digit_cycles, [&](Index i) {
    for (Index j = 0; j < length; ++j) {
      const Index row = transposed ? j : i;
      append_fraction(lines[i], a.numerators.row(row) + (transposed ? i : j), a.denominators[row]);
      lines[i] += ' ';
    }
  });
  std::size_t total = 0;
  for (const std::string& line : lines) total += line.size();
  std::string text;
  text.reserve(total);
  for (std::string& line : lines) text += std::exchange(line, {});
  return text;
}

}  // namespace sage_krylov::bridge
