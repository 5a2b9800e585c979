// The primes modulo which a question over the rationals is answered, and the images of matrices modulo them.
#pragma once

#include <optional>

#include "polymat/polynomial.hpp"
// Last, for FLINT's macros.
#include "rational/numbers/rational_polynomial.hpp"

namespace sage_krylov {

// An endless list of distinct primes, which is the same in every run.
class Primes {
 public:
  // The primes that give the most bits in a second, for work on a matrix like this one.
  static Primes for_matrix(const RationalMatrix& a);
  // Primes of 60 bits.
  static Primes of_one_word();
  // Primes for a question that one lucky prime settles. They are large, and do not lie near a round number.
  static Primes witnesses();

  std::uint64_t next();
  std::shared_ptr<const Field> next_field() { return Field::make(next()); }

 private:
  explicit Primes(std::uint64_t odd_bound) : last_(odd_bound) {}

  std::uint64_t last_;
};

// These return the image modulo the prime of the field, or nothing if that prime divides a denominator.
std::optional<Matrix> image_of(const RationalMatrix& a, const Field& field);
std::optional<Polynomial> image_of(const RationalPolynomial& f, const Field& field);
// Integers always have an image. That of a number is a matrix of size 1 x 1.
Matrix image_of(const IntegerMatrix& a, const Field& field);
Matrix image_of(const Integer& x, const Field& field);

// Whether the monic f has an image without a repeated factor.
bool stays_squarefree(const RationalPolynomial& f, const Field& field);

// Returns question(image of `a`), modulo the next of the primes for which there is an image.
template <class Question>
auto ask_one_prime(Primes& primes, const RationalMatrix& a, const Question& question) {
  for (;;) {
    const std::shared_ptr<const Field> field = primes.next_field();
    if (const std::optional<Matrix> image = image_of(a, *field)) return question(*image);
  }
}

}  // namespace sage_krylov
