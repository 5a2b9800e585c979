// The operator of a ChainForm moves each coordinate to the next place in its chain. The last coordinate of each chain
// drops out, and returns as a multiple of the tail. If there are b chains, then the first vector and these b dropped
// coordinates of each iterate determine all the iterates, in much less room.
#pragma once

#include "krylov/chain_form.hpp"

namespace sage_krylov {

// Row t of the result holds the coordinates that iterate t of the vector drops. Each takes O(b^2 d) operations, where d
// is the length of the longest chain.
Matrix dropped_coordinates(const ChainForm& form, ConstView vector, Index count);

// Some chains, which have positive lengths.
struct DroppedChains {
  Indices lengths;
  Matrix firsts;   // the first vector of each
  Matrix dropped;  // a row for each iterate, one chain after another
};

}  // namespace sage_krylov
