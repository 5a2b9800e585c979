// The interface of the loops that multiply whole entries. A scheme is one such way to multiply, for one size of entries
// and one range of moduli. packed_product.hpp explains blocks, panels and packing.
#pragma once

#include "dense/kernels/costs.hpp"
#include "dense/kernels/kernel.hpp"

namespace sage_krylov {

// A rectangle of entries. It is a View without the functions, which a kernel may not call.
template <class Byte>
struct BasicBlock {
  Byte* data;
  std::ptrdiff_t rows, cols, stride, bit;
};
using Block = BasicBlock<std::uint8_t>;
using ConstBlock = BasicBlock<const std::uint8_t>;

// How the factors of a product are cut up.
struct Blocking {
  std::ptrdiff_t tile_rows;       // the loops are fastest for a multiple of this many rows
  std::ptrdiff_t panel_cols;      // the columns of a panel
  std::ptrdiff_t depth_step;      // the rows of a panel are padded to a multiple of this
  std::ptrdiff_t greatest_depth;  // the most rows of a panel
  std::ptrdiff_t left_bytes;      // a packed block of the left factor takes at most this many bytes,
  std::ptrdiff_t most_rows;       // and has at most this many rows
  std::ptrdiff_t thread_rows;     // the threads share out the rows only if each gets this many
};

// The arguments of Scheme::multiply, which sets c to keep * c + sign * (left times the panels) modulo p.
struct PanelProduct {
  Block c;
  std::uint8_t* left;
  std::ptrdiff_t depth;  // the columns of the left factor; the panels may have more rows than this
  const std::uint8_t* panels;
  std::ptrdiff_t panel_step;  // in bytes
  bool keep;
  int sign;
  std::uint64_t p;
  std::ptrdiff_t period;
};

struct Scheme {
  const char* name;
  std::ptrdiff_t entry_bytes;
  Blocking blocking;
  std::ptrdiff_t panel_row_bytes;
  costs::SchemeCosts costs;
  // Returns how many steps of Blocking::depth_step terms a register can add up without overflow. It returns 0 if the
  // scheme does not serve this modulus.
  std::ptrdiff_t (*period)(std::uint64_t p);
  // The bytes of a packed left factor, with any scratch space that `multiply` needs.
  std::ptrdiff_t (*left_bytes)(std::ptrdiff_t rows, std::ptrdiff_t depth);
  void (*pack_left)(std::uint8_t* left, const ConstBlock& a, std::uint64_t p);
  // Packs some rows of the right factor. `panels` is their place in the first panel.
  void (*pack_right)(std::uint8_t* panels, std::ptrdiff_t panel_step, const ConstBlock& rows, std::uint64_t p);
  void (*multiply)(const PanelProduct& product);
};

// A scheme for GF(2^k), where k is at most `bits`; map_scheme.hpp explains it. It has no `pack_left`.
struct MapScheme : Scheme {
  std::ptrdiff_t bits, map_bytes;
  // Stores the linear map that has these images of the `bits` single bits. The stored bytes are linear in the images.
  void (*encode)(std::uint8_t* map, const std::uint16_t* images);
  // `maps` has 256 maps for each byte of an entry, one for each value of that byte. If `bits` is 4, then such a byte
  // holds two elements, and its map yields both products in the same halves.
  void (*pack_maps)(std::uint8_t* left, const ConstBlock& a, const std::uint8_t* maps);
};

template <class Item>
struct ListOf {
  const Item* schemes;
  std::ptrdiff_t count;
};

}  // namespace sage_krylov
