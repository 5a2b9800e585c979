// Answers a question modulo each prime of a batch, on the threads of this process or of a worker.
#pragma once

#include "long_run/tasks.hpp"
// Last, for FLINT's macros.
#include "rational/lifting/questions.hpp"

namespace sage_krylov {

// An image without its field, which would take more memory than a small image.
struct Remainders {
  explicit Remainders(Image image);

  std::uint64_t prime;
  Indices shape;
  Index rows, cols, entry_bytes;
  std::vector<std::uint8_t> bytes;
};

// The prime comes first. The caller reads that, and makes its field before it reads the rest.
void write(Writer& out, const Remainders& remainders);
Image read_image(Reader& in, const Field& field);

// The binary logarithm of the product of the primes.
double bits_of(const Primes::Fields& fields);

class Respondent {
 public:
  // The matrix must outlive it.
  Respondent(const RationalMatrix& a, Question question)
      : a_(a), question_(std::move(question)), entry_bits_(a.numerators.mean_bits()) {}

  [[nodiscard]] const RationalMatrix& matrix() const { return a_; }
  [[nodiscard]] const Question& question() const { return question_; }
  // Estimates the cycles for primes of that many bits in all.
  [[nodiscard]] double cycles(double bits) const;
  // Passes on the image for each prime that is of use. That happens on several threads, and in any order.
  void answer_all(const Primes::Fields& fields, const std::function<void(Remainders)>& visit) const;

 private:
  const RationalMatrix& a_;
  Question question_;
  double entry_bits_;
};

void write(Writer& out, const Respondent& respondent);

// The setup of this worker is a Respondent, and a request is a list of primes. The reply has the microseconds that they
// took, and the images.
constexpr std::string_view prime_worker_name = "primes";
std::unique_ptr<Worker> make_prime_worker(Reader& setup);

}  // namespace sage_krylov
