// Collects the answers to a question modulo more and more primes.
//
// A few primes may be unlucky, which means that the answer modulo them is not the image of the true answer. So each
// image comes with a shape, such as a list of degrees. The shapes must be chosen so that the true one is the largest in
// the order of a dictionary, and so that a prime is lucky if it gives that shape. Only the primes with the largest
// shape so far are kept. They may still all be unlucky, so the caller must prove that the result is right.
//
// In a long run, groups of primes become tasks, and the log of the checkpoint is the kept images.
#pragma once

#include <mutex>
#include <unordered_set>

#include "long_run/checkpoint.hpp"
// Last, for FLINT's macros.
#include "rational/lifting/remainders.hpp"

namespace sage_krylov {

class Collection {
 public:
  // The matrix must outlive the collection.
  Collection(const RationalMatrix& a, Question question)
      : respondent_(a, std::move(question)), primes_(Primes::for_matrix(a)) {}

  // Adds primes until the product of the kept ones exceeds 2^bits.
  void reach(double bits);

  // The functions below need at least one kept prime. This is a lower bound on the binary logarithm of their product.
  [[nodiscard]] double bits() const { return bits_ * (1 - 1e-9); }
  [[nodiscard]] const Indices& shape() const { return kept_[0].shape; }
  [[nodiscard]] const std::vector<Remainders>& kept() const { return kept_; }

 private:
  [[nodiscard]] bool falls_short(double bits) const { return kept_.empty() || this->bits() <= bits; }
  Primes::Fields next_primes(double bits, Index most);
  void keep(Remainders remainders);
  void add_here(double bits);
  void add_from_workers(double bits, Index workers);
  void save(Writer& head, Writer& log);
  void restore(Reader& head, Reader& log);

  Respondent respondent_;
  Primes primes_;
  std::unordered_set<std::uint64_t> restored_;  // the primes that came from the checkpoint
  double spent_cycles_ = 0;                     // on the clock of this process
  double prime_cycles_ = 0, prime_bits_ = 0;    // for one of the latest primes

  std::mutex mutex_;  // for the members below, while threads add to them
  std::vector<Remainders> kept_;
  double bits_ = 0;
  std::size_t logged_ = 0;  // the kept images that the checkpoint has
  Checkpoint checkpoint_;
};

}  // namespace sage_krylov
