#include <cmath>

#include "rational/cutoffs.hpp"
#include "runtime/threads.hpp"
// Last, for FLINT's macros.
#include "rational/lifting/remainders.hpp"
#include "rational/numbers/records.hpp"

namespace sage_krylov {
namespace {

Question read_question(Reader& in) {
  Question question{static_cast<Topic>(in.count(UINT8_MAX)), {}, in.numbers()};
  for (Index count = in.count(); count > 0; --count) question.matrices.push_back(read_rational_matrix(in));
  return question;
}

class PrimeWorker final : public Worker {
 public:
  explicit PrimeWorker(Reader& setup) : a_(read_rational_matrix(setup)), respondent_(a_, read_question(setup)) {}

  void answer(Reader& request, Writer& reply) const override {
    const auto start = std::chrono::steady_clock::now();
    Primes::Fields fields;
    for (const Index prime : request.numbers()) fields.push_back(Field::make(prime));
    std::vector<Remainders> images;
    std::mutex mutex;
    respondent_.answer_all(fields, [&](Remainders remainders) {
      const std::scoped_lock lock(mutex);
      images.push_back(std::move(remainders));
    });
    write(reply, (std::chrono::steady_clock::now() - start) / std::chrono::microseconds(1));
    for (const Remainders& remainders : images) write(reply, remainders);
  }

 private:
  RationalMatrix a_;
  Respondent respondent_;
};

}  // namespace

Remainders::Remainders(Image image)
    : prime(image.values.field->modulus()[0]),
      shape(std::move(image.shape)),
      rows(image.values.rows),
      cols(image.values.cols),
      entry_bytes(image.values.field->entry_bytes()),
      bytes(image.values.data, image.values.data + rows * image.values.stride) {}

// The values are written as a Matrix is.
void write(Writer& out, const Remainders& remainders) {
  write_all(out, static_cast<Index>(remainders.prime), remainders.shape, remainders.rows, remainders.cols);
  out.append(remainders.bytes.data(), std::ssize(remainders.bytes));
}

Image read_image(Reader& in, const Field& field) { return {in.numbers(), in.matrix(field)}; }

double bits_of(const Primes::Fields& fields) {
  double bits = 0;
  for (const auto& field : fields) bits += std::log2(static_cast<double>(field->modulus()[0]));
  return bits;
}

double Respondent::cycles(double bits) const {
  const auto size = static_cast<double>(std::max(a_.rows(), a_.cols()));
  return bits * size * size * (costs::image_term * size + costs::reduced_bit * std::min(entry_bits_, bits));
}

// Long entries are first reduced modulo the whole batch, and then modulo each group of its primes.
void Respondent::answer_all(const Primes::Fields& fields, const std::function<void(Remainders)>& visit) const {
  const Index count = std::ssize(fields);
  const double bits = bits_of(fields);
  const Index group = entry_bits_ > rational_cutoffs.shortened_bits ? rational_cutoffs.prime_group : 1;
  const RationalMatrix coarse = group > 1 && entry_bits_ > bits ? shortened(a_, fields) : RationalMatrix();
  const RationalMatrix& source = coarse.rows() > 0 ? coarse : a_;

  const int threads = threads_for(static_cast<double>(count) * costs::image_call + cycles(bits));
  const auto share = [&](Index i) { return static_cast<double>(i) / static_cast<double>(count); };
  parallel_for(ceil_div(count, group), threads, [&](Index task) {
    const Index first = task * group;
    const auto own = std::span(fields).subspan(first, std::min(group, count - first));
    const RationalMatrix fine = own.size() > 1 ? shortened(source, own) : RationalMatrix();
    for (Index i = first; i < first + std::ssize(own); ++i) {
      const Stage stage(share(i), share(i + 1));
      report_progress(0, 1);
      const std::optional<Matrix> given = image_of(own.size() > 1 ? fine : source, *fields[i]);
      std::optional<Image> image = given ? answer(question_, *given) : std::nullopt;
      if (image) visit(Remainders(std::move(*image)));
    }
  });
}

void write(Writer& out, const Respondent& respondent) {
  const Question& question = respondent.question();
  write_all(out, respondent.matrix(), static_cast<Index>(question.topic), question.numbers,
            std::ssize(question.matrices));
  for (const RationalMatrix& a : question.matrices) write(out, a);
}

std::unique_ptr<Worker> make_prime_worker(Reader& setup) { return std::make_unique<PrimeWorker>(setup); }

}  // namespace sage_krylov
