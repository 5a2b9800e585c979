// Splits the space into cyclic subspaces, which are the orbits of single vectors. The minimal polynomial of such a
// vector is called its order.
//
// The work starts from a triangular ChainForm. Two chains are coupled if the tail of one involves the other. A chain
// that is coupled to no other spans one of the wanted subspaces, and is set aside. For the rest, division.hpp is tried.
// If that fails, the rest is transposed, and gets a new maximal Krylov basis. Its generators are the linear forms that
// read the last coordinate of each chain, with the longest chain first. That gives a new triangular form, with which
// the next round begins. So the odd rounds work with A, and the even rounds with its transpose.
//
// These rounds end after at most O(n) of them. The order of each of those linear forms is a multiple of the polynomial
// of its chain, so the new first chain is at least as long as the longest old one. If that old chain was the first and
// was coupled, the new one is strictly longer. So within two rounds, the longest coupled chain becomes longer or is set
// aside. The deterministic algorithm does not wait for that. After a few rounds it turns to sorted_generators.hpp.
#pragma once

#include <optional>

#include "krylov/orbit.hpp"

namespace sage_krylov {

struct CyclicSum {
  Polynomials orders;        // the minimal polynomial of each generator
  Matrix generators;         // one row for each subspace, if the caller asked for them
  Index rounds = 1;          // the number of maximal Krylov bases
  bool keeps_chains = true;  // whether the summands are the chains of the form, in their order
};

// The form `first` must be triangular, and the generators are returned in its coordinates. It counts as the first
// round. Nothing is returned if `most_rounds` rounds are not enough. If `random` is null, no choice is pseudo-random.
std::optional<CyclicSum> split_cyclic(const ChainForm& first, bool with_generators, Index most_rounds, Random* random);

}  // namespace sage_krylov
