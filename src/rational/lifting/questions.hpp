// The questions about a matrix A that are answered modulo one prime at a time. A question is plain data, so that a
// checkpoint can name it and another process can answer it.
#pragma once

#include "rational/lifting/primes.hpp"

namespace sage_krylov {

// The answer modulo one prime. collection.hpp explains the shape.
struct Image {
  Indices shape;
  Matrix values;  // their dimensions may depend only on the shape
};

// Each comment says what else the question holds, and what the answer is. Stored checkpoints rely on the numbers.
enum class Topic : std::uint8_t {
  // An integer d, and a FrobeniusAlgorithm: d times the characteristic polynomial.
  characteristic_polynomial = 0,

  // These three are about M = d A, for the integer d that is their last matrix. The answer is the coefficients of one
  // monic polynomial after another, and its shape is their degrees.
  // A FrobeniusAlgorithm: the invariant factors, from the largest down.
  invariant_factors = 1,
  // A vector of integers: its minimal polynomial.
  vector_minpoly = 2,
  // Vectors of integers: the polynomial of each chain, and then the rest of the characteristic polynomial.
  chain_polynomials = 3,

  // Vectors of integers, and their counts followed by a KrylovAlgorithm: the iterates.
  iterates = 4,
  // The integer coefficients of f: f(A).
  value = 5,
  // Nothing: how each dependent row combines the earlier ones. The shape is the choice of the independent rows.
  dependence = 6,
  // Vectors: the denominator of their Krylov fraction. The shape is a choice, in which iterate t of vector j of m has
  // the
  // position t m + j.
  fraction = 7,
  // A is a Frobenius basis. The matrices are the invariant factors and then their irreducible factors. The numbers are
  // a
  // PrimaryBlock, the count of the invariant factors, and the exponents of each irreducible one followed by a 0. The
  // answer is the primary basis.
  primary_basis = 8,
  // A is the coefficients of a minimal polynomial, and the matrix is those of its squarefree part: the nilpotent part.
  nilpotent_part = 9
};

struct Question {
  Topic topic;
  std::vector<RationalMatrix> matrices{};  // a polynomial is a row, and an integer has the size 1 x 1
  Indices numbers{};
};

RationalMatrix as_matrix(const Integer& x);

// It is given the image of A, and returns nothing if that prime is of no use.
std::optional<Image> answer(const Question& question, ConstView a);
// Tests an answer that someone else has computed, in far less time than that took. A fault in a computation garbles
// nearly all of its result, so the test looks at a small part. It is left out where the lifted result is checked.
bool is_plausible(const Image& image, const Question& question, const RationalMatrix& a);

// The shape of a choice among some candidates, of which a lucky prime takes the earliest and the most. The positions
// of the chosen ones must be in rising order. The function is its own inverse.
Indices shape_of_choice(Indices positions);

}  // namespace sage_krylov
