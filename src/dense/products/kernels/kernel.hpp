// A kernel is the set of inner loops of the product over GF(p), compiled for one instruction set. It offers one or more
// ways to multiply. scheme.hpp describes those that take each entry whole, and digits.hpp describes the one that cuts
// entries into bytes.
//
// The files that include these three headers are compiled for different instruction sets. The headers must therefore
// define no function, since the linker could pick a copy that the processor cannot run. The other headers of this
// folder hold the loops themselves. They have internal linkage, and call no inline function from outside the folder.
#pragma once

#include <cstddef>
#include <cstdint>

namespace sage_krylov {

struct DigitLoops;
struct Scheme;
struct SchemeList;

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

// Entries are turned into residues, and back, this many at a time. residue_system.hpp explains the method.
constexpr std::ptrdiff_t residue_block = 32;

// The sizes that such a conversion works with. An entry is cut into `pieces` numbers of `piece_bits` bits.
struct ResidueSizes {
  std::ptrdiff_t entry_bytes, pieces, piece_bits, moduli;
  const double* values;    // the moduli
  const double* inverses;  // and their inverses
};

// The conversions for residues of one size. The residues for two consecutive moduli are `step` bytes apart. `scratch`
// has room for a block of doubles for each piece, for each modulus, and for one more.
struct ResidueLoops {
  // Sets residue s to the sum of piece t times weights[s * pieces + t], modulo modulus s.
  void (*split)(void* residues, std::ptrdiff_t step, const void* entries, const double* weights,
                const ResidueSizes& sizes, double* scratch);
  // Computes the sum of residue s times number s, where piece t of that number is weights[t * (moduli + 1) + s]. The
  // term for s = moduli takes, in place of a residue, the integer part of the sum of the residues divided by their
  // moduli. Block i of `sums` receives the part of the result that has the weight 2^(32 i), for i <= entry_bytes / 4.
  void (*join)(std::uint64_t* sums, const void* residues, std::ptrdiff_t step, const double* weights,
               const ResidueSizes& sizes, double* scratch);
};

struct Kernel {
  const char* name;
  const DigitLoops* digits;      // null if the instruction set has no dot product of bytes
  const SchemeList* schemes;     // for odd moduli; null if digits are always faster
  const Scheme* bits;            // for GF(2)
  const EntryLoops* loops;       // for entries of 1, 2, 4 and 8 bytes
  const ResidueLoops* residues;  // for residues of 1, 2 and 4 bytes
};

extern const Kernel amx_kernel;
extern const Kernel vnni_kernel;
extern const Kernel avx_vnni_kernel;
extern const Kernel avx2_kernel;
extern const Kernel dotprod_kernel;
extern const Kernel neon_kernel;
extern const Kernel portable_kernel;

}  // namespace sage_krylov
