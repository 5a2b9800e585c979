#include "polymat/shift.hpp"

#include <algorithm>

#include "dense/entries.hpp"
#include "polymat/cutoffs.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {

Indices close_gaps(Index count, Index widest, const std::function<Index(Index i, Index j)>& difference) {
  Indices rising = index_range(0, count);
  std::ranges::sort(rising, [&](Index i, Index j) { return difference(i, j) < 0; });
  Indices result(count);
  for (Index k = 1; k < count; ++k) {
    result[rising[k]] = result[rising[k - 1]] + std::min(difference(rising[k], rising[k - 1]), widest);
  }
  return result;
}

Indices bounded_shift(IndexSpan shift, Index count, Index bound) {
  if (std::ssize(shift) != count) {
    throw std::invalid_argument("the shift must have length " + std::to_string(count) + ", not " +
                                std::to_string(shift.size()));
  }
  return close_gaps(count, bound + 1, [&](Index i, Index j) {
    return static_cast<Index>(std::clamp<__int128_t>(__int128_t{shift[i]} - shift[j], PTRDIFF_MIN, PTRDIFF_MAX));
  });
}

Index minor_degree_bound(const PolyMatrix& a) {
  const auto total_degree = [](IndexSpan lengths) { return sum(lengths) - std::ssize(positions_above(lengths, 0)); };
  return std::min(total_degree(a.lengths()), total_degree(column_lengths(a)));
}

bool is_narrow(IndexSpan shift, Index degree) { return largest(shift) <= polymat_cutoffs.narrow_shift * (degree + 4); }

Indices narrow_or_zero(IndexSpan shift, Index count, Index bound) {
  const Indices bounded = bounded_shift(shift, count, bound);
  return is_narrow(bounded, bound / std::max<Index>(1, count)) ? bounded : Indices(count, 0);
}

// A term that lies further below the top of its row than the spread of the shift cannot attain the s-degree.
Indices shifted_degrees(const PolyMatrix& a, IndexSpan shift) {
  const Index least = shift.empty() ? 0 : std::ranges::min(shift);
  const Index spread = largest(shift) - least;
  Indices degrees(a.rows(), least);
  for (Index i = 0; i < a.rows(); ++i) {
    const Index low = std::max<Index>(0, a.lengths()[i] - 1 - spread);
    const Indices lengths = entry_lengths(a.row(i).rows_from(low));
    for (Index j = 0; j < a.cols(); ++j) {
      if (lengths[j] > 0) degrees[i] = std::max(degrees[i], low + lengths[j] - 1 + shift[j]);
    }
  }
  return degrees;
}

namespace {

// Returns row `row` of the mirrored matrix, from its top coefficient down.
Matrix mirrored_row(ConstView row, Index degree, IndexSpan shift, Index count) {
  const Index low = std::clamp<Index>(degree - largest(shift) - count + 1, 0, row.rows);
  const Matrix entries = transposed(row.rows_from(low));
  // Position u in entry j becomes the term of the degree top(j) - u.
  const auto top = [&](Index j) { return degree - shift[j] - low; };
  Index length = 0;
  for (Index j = 0; j < row.cols; ++j) {
    const Index skipped = std::clamp<Index>(top(j) - count + 1, 0, entries.cols);
    const Index first = skipped + first_nonzero(entries.row(j).cols_from(skipped));
    if (first < entries.cols) length = std::max(length, top(j) - first + 1);
  }
  const Matrix moved(*row.field, row.cols, length);
  for (Index j = 0; j < row.cols; ++j) {
    const Index first = std::max<Index>(0, top(j) - length + 1);
    const Index terms = std::min(top(j) + 1, entries.cols) - first;
    if (terms > 0) copy(moved.block(j, length - 1 - top(j) + first, 1, terms), entries.block(j, first, 1, terms));
  }
  return transposed(moved);
}

}  // namespace

PolyMatrix mirrored(const PolyMatrix& a, IndexSpan degrees, IndexSpan shift, Index count) {
  std::vector<Matrix> rows;
  Indices lengths;
  for (Index i = 0; i < a.rows(); ++i) {
    poll();
    lengths.push_back(rows.emplace_back(mirrored_row(a.row(i), degrees[i], shift, count)).rows);
  }
  PolyMatrix result(a.field(), lengths, a.cols());
  for (Index i = 0; i < a.rows(); ++i) copy(result.row(i), rows[i].every(lengths[i] - 1, -1, lengths[i]));
  return result;
}

Matrix leading_matrix(const PolyMatrix& a, IndexSpan degrees, IndexSpan shift) {
  Matrix leading(a.field(), a.rows(), a.cols());
  for (Index first = 0, end = 0; first < a.cols(); first = end) {
    while (end < a.cols() && shift[end] == shift[first]) ++end;
    for (Index i = 0; i < a.rows(); ++i) {
      if (const Index t = degrees[i] - shift[first]; t >= 0 && t < a.lengths()[i])
        copy(leading.block(i, first, 1, end - first), a.row(i).block(t, first, 1, end - first));
    }
  }
  return leading;
}

}  // namespace sage_krylov
