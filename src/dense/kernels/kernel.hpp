// A kernel is the set of inner loops for the products and the row operations over GF(p). It is put together from parts,
// each of which is one file that is compiled for the instruction sets that it needs; select.hpp does that. A kernel
// offers one or more ways to multiply. scheme.hpp describes those that take each entry whole, and digits.hpp describes
// the one that cuts entries into bytes. sparse/interface.hpp describes the loops for sparse matrices.
//
// The files that include these four headers are compiled for different instruction sets. The headers must therefore
// define no function, since the linker could pick a copy that the processor cannot run. The other headers of this
// folder hold the loops themselves. They have internal linkage, and call no inline function from outside the folder.
#pragma once

#include <cstddef>
#include <cstdint>

#include "runtime/features.hpp"

namespace sage_krylov {

struct DigitLoops;
struct MapScheme;
struct Scheme;
struct SparseLoops;
template <class Item>
struct ListOf;
using SchemeList = ListOf<Scheme>;

// What the loops need to know of an odd modulus below 2^64.
struct WordPrime {
  std::uint64_t p;
  std::ptrdiff_t bytes;      // the number of bytes that p has
  std::uint64_t montgomery;  // 1 / p modulo 2^64
  std::uint64_t weights[4];  // NOLINT(modernize-avoid-c-arrays): 2^(64 + 32 i) modulo p
  std::uint64_t bias;        // -2^57 times the sum of the weights, modulo p
};

// The operations on a row of `count` entries of one size.
struct EntryLoops {
  void (*add)(void* c, const void* a, std::ptrdiff_t count, const WordPrime& prime);
  void (*subtract)(void* c, const void* a, std::ptrdiff_t count, const WordPrime& prime);
  // c += scalar * a
  void (*add_multiple)(void* c, const void* a, std::ptrdiff_t count, std::uint64_t scalar, const WordPrime& prime);
  double multiple_cycles;  // the time that this takes for each entry
};

// Entries are turned into remainders, and back, this many at a time. crt_system.hpp explains the method.
constexpr std::ptrdiff_t crt_block = 32;

// The sizes that such a conversion works with. An entry is cut into `pieces` numbers of `piece_bits` bits.
struct CrtSizes {
  std::ptrdiff_t entry_bytes, pieces, piece_bits, moduli;
  const double* values;    // the moduli
  const double* inverses;  // and their inverses
};

// The conversions for remainders of one size. The remainders for two consecutive moduli are `step` bytes apart.
// `scratch` has room for a block of doubles for each piece, for each modulus, and for one more.
struct CrtLoops {
  // Sets remainder s to the sum of piece t times weights[s * pieces + t], modulo modulus s.
  void (*split)(void* remainders, std::ptrdiff_t step, const void* entries, const double* weights,
                const CrtSizes& sizes, double* scratch);
  // Computes the sum of remainder s times number s, where piece t of that number is weights[t * (moduli + 1) + s]. The
  // term for s = moduli takes, in place of a remainder, the integer part of the sum of the remainders divided by their
  // moduli. Block i of `sums` receives the part of the result that has the weight 2^(32 i), for i <= entry_bytes / 4.
  void (*join)(std::uint64_t* sums, const void* remainders, std::ptrdiff_t step, const double* weights,
               const CrtSizes& sizes, double* scratch);
};

// The values of a polynomial at the points of a Fourier transform are stored in blocks of this many. The blocks of one
// polynomial are `step` doubles apart, and those of other polynomials lie between them.
constexpr std::ptrdiff_t point_block = 8;
constexpr std::ptrdiff_t least_points = 64;
struct PointBlocks {
  double* data;
  std::ptrdiff_t step, points;
};

// The loops of cyclic_product.hpp, modulo a prime q. An array of `count` items must have room for a block after them.
struct TransformLoops {
  // Turns numbers of that many bits, each in whole words, into doubles.
  void (*read)(double* x, const std::uint64_t* words, std::ptrdiff_t count, std::ptrdiff_t entry_bits, double q);
  // Multiplies by `factor`, and takes the remainder by q and then that by p.
  void (*write)(std::uint64_t* words, const double* x, std::ptrdiff_t count, double factor, double q, double p);
  // Root j is the product of the generators at the positions of the bits of j.
  void (*fill_roots)(double* roots, std::ptrdiff_t count, const double* generators, double q);
  // Destroys x, which has a coefficient for each point. Those after the first `used` are zero.
  void (*forward)(const PointBlocks& values, double* x, std::ptrdiff_t used, const double* roots, double q);
  // Takes the inverses of the roots, and gives the coefficients times the number of points.
  void (*backward)(double* x, const PointBlocks& values, const double* roots, double q);
  // Multiplies an m x k by a k x n matrix, whose entries are blocks. The second is stored column after column.
  void (*multiply)(double* c, const double* a, const double* b, std::ptrdiff_t m, std::ptrdiff_t k, std::ptrdiff_t n,
                   double q);
  double cycles;  // for each value, in each level of a transform
};

// The arguments of a product over GF(2^k) by carry-less multiplication, which adds a b to c. An entry is `words` words
// of 64 bits, or one of 32 bits if `words` is 0. Below, w is the number of bits in max(words, 1) words, and f is the
// defining polynomial times t^shift, which has the degree w.
struct CarrylessTerms {
  std::uint8_t* c;
  const std::uint8_t *a, *b;
  std::ptrdiff_t c_stride, a_stride, b_stride, m, k, n, words;
  unsigned shift;
  const std::uint64_t* modulus;  // f without its leading term
  const std::uint64_t* inverse;  // the quotient of t^(2 w) by f, without its leading term
  std::uint64_t* scratch;        // 8 `words` words, aligned to 16 bytes
};

struct Routines {
  const DigitLoops* digits = nullptr;   // null in a kernel if the processor has no dot product of bytes
  const SchemeList* schemes = nullptr;  // for odd moduli
  const Scheme* bits = nullptr;         // for GF(2)
  const EntryLoops* loops = nullptr;    // for entries of 1, 2, 4 and 8 bytes
  const CrtLoops* crt = nullptr;        // for remainders of 1, 2 and 4 bytes
  const TransformLoops* transforms = nullptr;
  const SparseLoops* sparse = nullptr;
  // The rest is null in a kernel if the processor lacks the instructions.
  const SchemeList* long_schemes = nullptr;     // more schemes for odd moduli, on longer vectors
  const Scheme* bit_squares = nullptr;          // one more for GF(2)
  const ListOf<MapScheme>* shuffles = nullptr;  // for GF(2^k), by shuffles of bytes
  const ListOf<MapScheme>* affine = nullptr;    // the same by matrices of bits
  void (*carryless)(const CarrylessTerms& terms) = nullptr;
};

// The file NAME.cpp defines NAME_part. The routines that it leaves null come from other parts.
struct KernelPart {
  Features needs;
  Routines routines;
};

struct Kernel : Routines {
  const char* name;
};

}  // namespace sage_krylov
