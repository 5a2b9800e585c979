// The primes modulo which a question over the rationals is answered, and the images of matrices modulo them.
#pragma once

#include <optional>

#include "polymat/polynomial.hpp"
#include "runtime/job.hpp"
// Last, for FLINT's macros.
#include "rational/numbers/rational_polynomial.hpp"

namespace sage_krylov {

// An endless list of distinct primes, which is the same in every run.
class Primes {
 public:
  using Fields = std::vector<std::shared_ptr<const Field>>;

  // The primes that give the most bits in a second, for work on a matrix like this one.
  static Primes for_matrix(const RationalMatrix& a);
  // Primes for a question that one lucky prime settles. They are large, and do not lie near a round number.
  static Primes witnesses();

  // Returns the field of the next prime.
  std::shared_ptr<const Field> next();

 private:
  explicit Primes(std::uint64_t odd_bound) : last_(odd_bound) {}
  template <std::uint64_t OddBound>
  static Primes with_ready_fields();

  std::span<const Fields::value_type> ready_;
  std::uint64_t last_;
};

// These return the image modulo the prime of the field, or nothing if that prime divides a denominator.
std::optional<Matrix> image_of(const RationalMatrix& a, const Field& field);
std::optional<Polynomial> image_of(const RationalPolynomial& f, const Field& field);
// Integers always have an image. That of a number is a matrix of size 1 x 1.
Matrix image_of(const IntegerMatrix& a, const Field& field);
Matrix image_of(const Integer& x, const Field& field);

// Returns a matrix that has the same images in these fields, and whose numbers are below the product of their primes.
// Long numbers are reduced much faster in such steps than by one prime at a time. The rows are not in lowest terms.
RationalMatrix shortened(const RationalMatrix& a, std::span<const Primes::Fields::value_type> fields);
Integer product_of_primes(std::span<const ulong> primes);

// Whether the monic f has an image without a repeated factor.
bool stays_squarefree(const RationalPolynomial& f, const Field& field);

// Returns question(image of `a`), modulo the next of the primes for which there is an image.
template <class Question>
auto ask_one_prime(Primes& primes, const RationalMatrix& a, const Question& question) {
  for (;; poll()) {
    const std::shared_ptr<const Field> field = primes.next();
    if (const std::optional<Matrix> image = image_of(a, *field)) return question(*image);
  }
}

}  // namespace sage_krylov
