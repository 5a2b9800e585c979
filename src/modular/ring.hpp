// The ring of the integers modulo any n from 2 on.
//
// It has the storage and the products of a Field, so its matrices are of the class Matrix. But it is no field, and they
// must only be given to the functions of this folder, and to those that divide by nothing.
#pragma once

#include "dense/matrix.hpp"
// Last, for FLINT's macros.
#include "rational/numbers/integer.hpp"

namespace sage_krylov::modular {

// The modulus is given as for Field::make. It is not tested for being prime.
std::shared_ptr<const Field> make_ring(std::span<const std::uint64_t> n);

inline Integer modulus_of(const Field& ring) { return Integer::of_words(ring.modulus()); }
Integer integer_of(ConstView scalar);
// Returns x modulo n, as a matrix of size 1 x 1.
Matrix scalar_of(const Integer& x, const Field& ring);

// Takes each entry as the least natural number that it stands for, and reduces that in the other ring.
Matrix change_ring(ConstView a, const Field& ring);

}  // namespace sage_krylov::modular
