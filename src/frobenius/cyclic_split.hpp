// A direct sum of cyclic subspaces, from maximal Krylov bases of A and of its transpose in turn.
//
// A maximal Krylov basis of the whole space gives a triangular polynomial matrix. A chain that its row and its
// column couple to no other is a direct summand, and is set aside. On the rest, the linear forms that read the last
// coordinate of each chain generate the dual, and their maximal Krylov basis is the next triangular matrix.
//
// The order of such a form is a multiple of its chain's polynomial, and for the first chain they are equal only if
// it comes apart. The longest chain goes first, so within two rounds it grows or leaves: there are O(n) rounds.
// After generic vectors, the division of division.hpp ends the first round.
#pragma once

#include <optional>

#include "krylov/orbit.hpp"

namespace sage_krylov {

struct CyclicSum {
  Polynomials orders;  // the minimal polynomial of each generator
  Matrix generators;   // if they were asked for
  Index rounds = 1;
  bool keeps_chains = true;  // whether the summands are the chains of the form, in their order
};

// `first` is triangular, and the generators are in its coordinates. Nothing is returned if `most_rounds` Krylov
// bases, counting the one behind it, are not enough. With `random` null, no choice is pseudo-random.
std::optional<CyclicSum> split_cyclic(const ChainForm& first, bool with_generators, Index most_rounds, Random* random);

}  // namespace sage_krylov
