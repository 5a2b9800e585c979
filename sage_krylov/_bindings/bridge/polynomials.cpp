#include "polynomials.hpp"

#include <algorithm>
#include <bit>
#include <map>

#include "dense/entries.hpp"

namespace sage_krylov::bridge {
namespace {

constexpr double object_bytes = 256;

// A length is rounded up by less than an eighth, so that few different ones are asked of Sage.
Index rounded(Index length) {
  return round_up(length, std::max<Index>(1, static_cast<Index>(std::bit_floor(static_cast<std::size_t>(length)) / 8)));
}

// The largest length in each row of the matrix, or in each row of its transpose.
Indices row_lengths(IndexSpan lengths, Index rows, Index cols, bool transposed) {
  Indices result(transposed ? cols : rows);
  for (Index i = 0; i < rows; ++i) {
    for (Index j = 0; j < cols; ++j)
      result[transposed ? j : i] = std::max(result[transposed ? j : i], lengths[i * cols + j]);
  }
  return result;
}

}  // namespace

PolynomialRing::PolynomialRing(const Field& field, const PolynomialLayout& layout, PyObject* zero, PyObject* full,
                               double term_bytes)
    : field_(field), layout_(layout), zero_(shared(zero)), full_(shared(full)), term_bytes_(term_bytes) {}

Indices PolynomialRing::lengths_in(PyObject* list, Index rows, Index cols) const {
  if (PyList_GET_SIZE(list) != rows * cols) throw std::invalid_argument("the list does not fill the matrix");
  Indices lengths(rows * cols);
  for (Index k = 0; k < rows * cols; ++k) {
    PyObject* f = PyList_GET_ITEM(list, k);
    if (Py_TYPE(f) != Py_TYPE(zero_.get()))
      throw std::invalid_argument("an entry is not a polynomial of the base ring");
    lengths[k] = stored_length(f, layout_);
  }
  return lengths;
}

Terms PolynomialRing::count_terms(PyObject* list, Index rows, Index cols) const {
  const Indices lengths = lengths_in(list, rows, cols);
  const auto padded = [&](bool transposed) {
    return static_cast<double>(sum(row_lengths(lengths, rows, cols, transposed))) *
           static_cast<double>(transposed ? rows : cols);
  };
  return {static_cast<double>(sum(lengths)), padded(false), padded(true)};
}

PolyMatrix PolynomialRing::read(PyObject* list, Index rows, Index cols, bool transposed) const {
  const Indices lengths = lengths_in(list, rows, cols);
  PolyMatrix a(field_, row_lengths(lengths, rows, cols, transposed), transposed ? rows : cols);
  for (Index i = 0; i < a.rows(); ++i) {
    const Matrix entries(field_, a.cols(), a.lengths()[i]);
    for (Index j = 0; j < a.cols(); ++j) {
      check_signals();
      const Index k = transposed ? j * cols + i : i * cols + j;
      read_coefficients(entries.block(j, 0, 1, lengths[k]), PyList_GET_ITEM(list, k), layout_);
    }
    transpose(a.row(i), entries);
  }
  return a;
}

// FLINT and NTL abort if they cannot allocate, so there must be room for each row before Sage makes its polynomials.
PyObject* PolynomialRing::write(const PolyMatrix& a, bool transposed) const {
  require_memory(object_bytes * static_cast<double>(a.rows()) * static_cast<double>(a.cols()));
  const CollectorPause pause;
  Reference list = checked(PyList_New(a.rows() * a.cols()));
  PyObject_GC_UnTrack(list.get());  // the collector must not see the list until it is filled
  std::map<Index, Reference> patterns;
  double unchecked = 0;
  for (Index i = 0; i < a.rows(); ++i) {
    const Matrix entries = sage_krylov::transposed(a.row(i));
    for (Index j = 0; j < a.cols(); ++j) {
      check_signals();
      const Index length = last_nonzero(entries.row(j)) + 1;
      Reference f = shared(zero_.get());
      if (length > 0) {
        unchecked += term_bytes_ * static_cast<double>(length);
        if (unchecked > 1e6) require_memory(4 * std::exchange(unchecked, 0));
        auto pattern = patterns.find(rounded(length));
        if (pattern == patterns.end())
          pattern = patterns.emplace(rounded(length), checked(PyObject_CallFunction(full_.get(), "n", rounded(length))))
                        .first;
        f = checked(PyNumber_Add(pattern->second.get(), zero_.get()));
        if (Py_REFCNT(f.get()) != 1 || Py_TYPE(f.get()) != Py_TYPE(zero_.get()))
          throw std::logic_error("Sage has not made a new polynomial");
        overwrite_coefficients(f.get(), entries.block(j, 0, 1, length), layout_);
      }
      PyList_SET_ITEM(list.get(), transposed ? j * a.rows() + i : i * a.cols() + j, f.release());
    }
  }
  PyObject_GC_Track(list.get());
  return list.release();
}

}  // namespace sage_krylov::bridge
