// The SparseLoops of the instruction set that is being compiled for.
#pragma once

#include "dense/kernels/sparse/long_entries.hpp"
#include "dense/kernels/sparse/short_entries.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why

constexpr SparseLoops sparse_loops{
    .bits = sparse::by_widest_strip<sparse::Bits, 64, 32, 16, 8, 1>,
    .tiny = sparse::by_widest_strip<sparse::Tiny, 64, 32, 16, 1>,
    .bytes = sparse::multiply_even_and_odd<std::uint8_t, std::uint16_t>,
    .halves = sparse::by_widest_strip<sparse::Halves, 64, 32, 16, 2>,
    .half_words = sparse::multiply_even_and_odd<std::uint32_t, std::uint64_t>,
    .word = sparse::by_widest_strip<sparse::OneWord, vector_bytes, least(vector_bytes, 32), 16, 8>,
    .words = sparse::multiply_words,
    .small = sparse::by_widest_strip<sparse::Small, 64, 32, 16, 8>};

}  // namespace
}  // namespace sage_krylov
