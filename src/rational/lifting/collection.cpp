#include <algorithm>
#include <cmath>
#include <map>

#include "long_run/cutoffs.hpp"
#include "rational/cutoffs.hpp"
#include "runtime/threads.hpp"
// Last, for FLINT's macros.
#include "rational/lifting/collection.hpp"

#include <flint/ulong_extras.h>

namespace sage_krylov {
namespace {

// Whether the values of all the images with one shape have the same dimensions, as they must to be combined.
bool fit_together(const std::vector<Remainders>& images, const std::vector<Remainders>& kept) {
  std::map<Indices, std::pair<Index, Index>> dimensions;
  if (!kept.empty()) dimensions[kept[0].shape] = {kept[0].rows, kept[0].cols};
  return std::ranges::all_of(images, [&](const Remainders& image) {
    const std::pair own(image.rows, image.cols);
    return dimensions.try_emplace(image.shape, own).first->second == own;
  });
}

}  // namespace

// The pace is measured, since it differs too much between the questions to be estimated.
void Collection::reach(double bits) {
  const Phase phase("work modulo many primes");
  if (!checkpoint_.is_open() && Checkpoint::is_wanted(respondent_.cycles(bits))) {
    checkpoint_.open([&](Writer& out) { write_all(out, "images", respondent_); },
                     std::bind_front(&Collection::restore, this), std::bind_front(&Collection::save, this));
  }
  while (falls_short(bits)) {
    // Room is needed for the images that are still missing, and then for the numbers that they stand for.
    if (!kept_.empty()) require_integer_memory(static_cast<double>(kept_[0].rows * kept_[0].cols), 2 * bits - bits_);
    const bool knows_pace = !kept_.empty() && spent_cycles_ > long_run_cutoffs.pace_cycles;
    const Index workers = knows_pace ? Tasks::workers_for((bits - bits_) / prime_bits_ * prime_cycles_) : 0;
    workers > 0 ? add_from_workers(bits, workers) : add_here(bits);
  }
}

// Returns new primes that have more than that many bits, unless that takes more than `most` of them.
Primes::Fields Collection::next_primes(double bits, Index most) {
  Primes::Fields fields;
  for (double planned = 0; fields.empty() || (planned <= bits && std::ssize(fields) < most); poll()) {
    std::shared_ptr<const Field> field = primes_.next();
    if (restored_.contains(field->modulus()[0])) continue;
    planned += prime_bits_ = std::log2(static_cast<double>(field->modulus()[0]));
    fields.push_back(std::move(field));
  }
  return fields;
}

void Collection::keep(Remainders remainders) {
  const std::scoped_lock lock(mutex_);
  if (!kept_.empty() && remainders.shape < shape()) return;
  if (!kept_.empty() && remainders.shape != shape()) {
    kept_.clear();
    bits_ = 0;
    logged_ = 0;
  }
  bits_ += std::log2(static_cast<double>(remainders.prime));
  kept_.push_back(std::move(remainders));
}

// A batch is short enough that the memory is checked again soon, and long enough to keep all threads busy. Beside an
// executor the batches start small and double, so that the workers get their turn soon.
void Collection::add_here(double bits) {
  const auto start = std::chrono::steady_clock::now();
  const Index threads = get_num_threads();
  Index most = rational_cutoffs.batch_primes * threads;
  if (LongRun::executor() != nullptr)
    most = std::clamp<Index>(std::ssize(kept_) - std::ssize(restored_), std::min(threads, most), most);
  const Primes::Fields fields = next_primes(bits - this->bits(), most);
  const double reached = bits_ + bits_of(fields);
  const Stage stage(bits_ / std::max(bits, reached), reached / std::max(bits, reached));
  respondent_.answer_all(fields, std::bind_front(&Collection::keep, this));
  const double cycles = costs::second * std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  spent_cycles_ += cycles;
  prime_cycles_ = cycles / static_cast<double>(fields.size());
}

// Each worker has one task waiting behind the running one. The last tasks are shorter, so that all end together.
void Collection::add_from_workers(double bits, Index workers) {
  Tasks tasks([&](Writer& out) { write_all(out, prime_worker_name, respondent_); });
  std::map<Index, Primes::Fields> running;
  double planned = 0;
  const auto accept = [&](Index number, Reader& reply) {
    const Primes::Fields& fields = running.at(number);
    const double cycles = 1e-6 * costs::second * static_cast<double>(reply.count());
    std::map<Index, const Field*> awaited;
    for (const auto& field : fields) awaited[static_cast<Index>(field->modulus()[0])] = field.get();
    std::vector<Remainders> images;
    while (reply.bytes_left() > 0) {
      const auto field = awaited.extract(reply.number());
      require_intact(!field.empty());
      Image image = read_image(reply, *field.mapped());
      require_intact(is_plausible(image, respondent_.question(), respondent_.matrix()));
      images.emplace_back(std::move(image));
    }
    require_intact(fit_together(images, kept_));
    for (Remainders& remainders : images) keep(std::move(remainders));
    prime_cycles_ = cycles / static_cast<double>(fields.size());
    planned -= bits_of(fields);
    running.erase(number);
  };
  for (Index number = 0; falls_short(bits) || tasks.running() > 0;) {
    const double missing = bits - this->bits() - (running.empty() ? 0 : planned);
    if (missing < 0 || tasks.running() >= 2 * workers) {
      tasks.receive(accept);
      report_progress(static_cast<Index>(std::min(bits_, bits)), static_cast<Index>(bits));
      continue;
    }
    const double usual = std::min(1e5, Tasks::cycles_of_one(0, workers) / (prime_cycles_ + 1));
    const double count = std::clamp(missing / prime_bits_ / static_cast<double>(2 * workers), usual / 16, usual);
    const Primes::Fields& fields = running[++number] = next_primes(missing, static_cast<Index>(count));
    Indices primes;
    for (const auto& field : fields) primes.push_back(static_cast<Index>(field->modulus()[0]));
    tasks.submit(number, [&](Writer& out) { write(out, primes); });
    planned += bits_of(fields);
  }
}

// The head is the number of kept images. The log also has those that a larger shape has replaced.
void Collection::save(Writer& head, Writer& log) {
  const std::scoped_lock lock(mutex_);
  write(head, std::ssize(kept_));
  for (; logged_ < kept_.size(); ++logged_) write(log, kept_[logged_]);
}

// The few primes that have been tried before the checkpoint is opened may be in it too.
void Collection::restore(Reader& head, Reader& log) {
  const Index count = head.count();
  std::vector<Remainders> images;
  std::unordered_set<std::uint64_t> primes;
  for (; log.bytes_left() > 0; poll()) {
    const Index prime = log.count();
    require_intact(prime > 2 && n_is_prime(prime) != 0 && primes.insert(prime).second);
    const std::shared_ptr<const Field> field = Field::make(prime);
    images.emplace_back(read_image(log, *field));
  }
  require_intact(count <= std::ssize(images) && fit_together(images, kept_));
  restored_ = std::move(primes);
  std::vector<Remainders> earlier = std::exchange(kept_, {});
  bits_ = 0;
  for (Remainders& remainders : images) keep(std::move(remainders));
  logged_ = kept_.size();
  for (Remainders& remainders : earlier) {
    if (!restored_.contains(remainders.prime)) keep(std::move(remainders));
  }
}

}  // namespace sage_krylov
