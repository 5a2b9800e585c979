// Lifting finds a matrix of integers or fractions from its images modulo many primes, by the Chinese remainder theorem.
//
// A few primes may be unlucky, which means that the answer modulo them is not the image of the true answer. So each
// image comes with a shape, such as a list of degrees. The shapes must be chosen so that the true one is the largest in
// the order of a dictionary, and so that a prime is lucky if it gives that shape. Only the primes with the largest
// shape so far are kept. They may still all be unlucky, so the caller must prove that the result is right.
#pragma once

#include <functional>

#include "rational/lifting/primes.hpp"

namespace sage_krylov {

struct Image {
  Indices shape;
  Matrix values;  // their dimensions may depend only on the shape
};

class Lifting {
 public:
  // It is given the image of the matrix `a`, and computes that of the answer, or nothing if that prime is of no use. It
  // is called on several threads.
  using Method = std::function<std::optional<Image>(ConstView)>;

  // The matrix must outlive the lifting.
  Lifting(const RationalMatrix& a, Method method) : a_(a), primes_(Primes::for_matrix(a)), method_(std::move(method)) {}

  // Adds primes until the product of the kept ones exceeds 2^bits.
  void reach(double bits);

  // The functions below need at least one kept prime. This is a lower bound on the binary logarithm of their product.
  [[nodiscard]] double bits() const { return bits_ * (1 - 1e-9); }
  [[nodiscard]] const Indices& shape() const { return shape_; }
  [[nodiscard]] std::uint64_t last_prime() const { return kept_.back().prime; }

  // Returns the integers of least absolute value that have the kept images.
  [[nodiscard]] IntegerMatrix integers() const;
  // Returns the integers, where the images are those of integers below 2^bits in absolute value and have no shape.
  IntegerMatrix integers_below(double bits);
  // Adds primes until small fractions have the kept images and pass the test, which must be a proof.
  RationalMatrix fractions_that(const std::function<bool(const RationalMatrix&)>& are_right);

 private:
  class Combiner;
  // An image without its field, which would take more memory than a small image.
  struct Remainders {
    std::uint64_t prime = 0;
    Indices shape;
    Index rows = -1, cols = 0, entry_bytes = 0;
    std::vector<std::uint8_t> bytes;
  };

  [[nodiscard]] Remainders compute(const RationalMatrix& a, const Field& field) const;
  void add_batch(const Primes::Fields& fields, double planned_bits, double total_bits);
  void keep(Remainders remainders);
  [[nodiscard]] std::optional<RationalMatrix> fractions() const;

  const RationalMatrix& a_;
  Primes primes_;
  Method method_;
  Indices shape_;
  std::vector<Remainders> kept_;
  double bits_ = 0;
};

// The shape of a choice among some candidates, of which a lucky prime takes the earliest and the most. The positions
// of the chosen ones must be in rising order. The function is its own inverse.
Indices shape_of_choice(Indices positions);

}  // namespace sage_krylov
