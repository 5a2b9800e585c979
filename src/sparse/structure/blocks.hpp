// Splits a sparse matrix into blocks along its diagonal, by permuting its rows and its columns.
#pragma once

#include <functional>

#include "sparse/sparse_matrix.hpp"

namespace sage_krylov {

enum class Split : std::uint8_t {
  independent,  // rows and columns are permuted apart, and no entry lies outside the blocks, which need not be square
  diagonal,     // they are permuted alike, and no entry lies outside the blocks
  triangular    // they are permuted alike, and entries may lie on one side of the blocks
};

// Calls visit(block, its rows, its columns) for each of the smallest such blocks, until that returns false. Returns
// whether all have been visited.
bool for_each_block(const SparseMatrix& a, Split split,
                    const std::function<bool(const SparseMatrix&, IndexSpan, IndexSpan)>& visit);

}  // namespace sage_krylov
