#include "rough_run.hpp"

#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "runtime/threads.hpp"
#include "sparse/wiedemann/stepper.hpp"
// Last, for FLINT's macros.
#include "rational/lifting/remainders.hpp"

namespace sage_krylov::testing {
namespace {

class MemoryArchive final : public Archive {
 public:
  explicit MemoryArchive(Events& events) : events_(events) {}

  std::string digest(std::string_view description) override {
    const auto [place, is_new] = names_.try_emplace(std::string(description), std::to_string(names_.size()));
    latest_kind_ = Reader(description).text();
    return place->second;
  }
  std::optional<State> load(const std::string& name) override {
    if (!states_.contains(name)) return std::nullopt;
    ++events_["resumed " + latest_kind_];
    return states_[name];
  }
  void refuse(const std::string& /*name*/) override { has_complaint = true; }
  void store(const Update& update) override {
    if (is_dead) return;
    const std::string name(update.name);
    State& state = states_[name];
    has_complaint = has_complaint || update.log_start != std::ssize(state.log);
    state.head = update.head;
    state.log += update.log;
    if (update.is_result) std::erase_if(states_, [&](const auto& item) { return item.first.starts_with(name + "-"); });
  }
  void report_omission() noexcept override { has_complaint = true; }
  [[nodiscard]] double interval() const override { return 1; }

  bool is_dead = false;
  bool has_complaint = false;

 private:
  Events& events_;
  std::map<std::string, std::string> names_;
  std::map<std::string, State> states_;
  std::string latest_kind_;
};

class UnreliableExecutor final : public Executor {
 public:
  UnreliableExecutor(Random& random, Events& events)
      : random_(random), events_(events), workers_(1 + below(random, 4)) {}

  Index workers_for(double /*seconds*/) override { return workers_; }
  void begin(std::string_view setup) override {
    CHECK(waiting_.empty());
    const Job quiet;
    Reader in(setup);
    kind_ = in.text();
    field_ = kind_ == step_worker_name ? Reader(in).field() : nullptr;
    worker_ = field_ ? make_step_worker(in) : make_prime_worker(in);
  }
  void submit(Index number, std::string_view request) override { waiting_.push_back({number, std::string(request)}); }
  std::optional<Reply> wait() override {
    CHECK(!is_wrong_ && !waiting_.empty());
    std::swap(waiting_[below(random_, std::ssize(waiting_))], waiting_.back());
    latest_ = std::move(waiting_.back());
    waiting_.pop_back();
    const Job quiet;
    Reader request(latest_.bytes);
    Writer reply;
    worker_->answer(request, reply);
    ++events_["task of " + kind_];
    is_wrong_ = field_ && below(random_, 8) == 0;
    return Reply{latest_.number, is_wrong_ ? with_one_wrong_entry(reply.bytes()) : std::string(reply.bytes())};
  }
  void refuse() override {
    CHECK(std::exchange(is_wrong_, false));
    ++events_["refused reply"];
    waiting_.push_back(latest_);
  }

 private:
  std::string with_one_wrong_entry(std::string_view reply) {
    std::vector<Matrix> parts;
    for (Reader in(reply); in.bytes_left() > 0;) parts.push_back(in.matrix(*field_));
    const Matrix& part = parts.back().empty() || below(random_, 2) == 0 ? parts[0] : parts.back();
    const Index i = below(random_, part.rows);
    add(part.at(i, below(random_, part.cols)), Matrix::identity(*field_, 1));
    Writer out;
    for (const Matrix& each : parts) write(out, each);
    return std::string(out.bytes());
  }

  Random& random_;
  Events& events_;
  Index workers_;
  std::string kind_;
  std::shared_ptr<const Field> field_;
  std::unique_ptr<Worker> worker_;
  std::vector<Reply> waiting_;  // with their requests
  Reply latest_{};
  bool is_wrong_ = false;
};

class RoughHost final : public Host {
 public:
  RoughHost(Random& random, MemoryArchive& archive, Executor* executor, Index polls)
      : random_(random), archive_(archive), run_(&archive, executor), polls_(polls) {}

  bool interrupted(const char* /*phase*/, double /*fraction*/) override {
    if (below(random_, 16) == 0) run_.save();
    if (--polls_ > 0) return false;
    archive_.is_dead = below(random_, 2) == 0;
    return true;
  }

 private:
  Random& random_;
  MemoryArchive& archive_;
  LongRun run_;
  Index polls_;
};

}  // namespace

void run_roughly(Random& random, Events& events, const std::function<void()>& work) {
  runtime_cutoffs.poll_milliseconds = 0;
  long_run_cutoffs = {.saved_cycles = 0, .pace_cycles = 0, .task_cycles = 1e6, .least_tasks = 2, .group_bytes = 1};
  MemoryArchive archive(events);
  for (Index polls = 20;; polls += polls / 2) {
    archive.is_dead = false;
    set_num_threads(1 + static_cast<int>(below(random, 2)));
    UnreliableExecutor executor(random, events);
    RoughHost host(random, archive, below(random, 3) == 0 ? nullptr : &executor, polls + below(random, polls));
    const bool is_finished = !throws<Interrupted>([&] {
      const Job job(&host);
      work();
    });
    CHECK(!archive.has_complaint);
    if (is_finished) break;
  }
  runtime_cutoffs.poll_milliseconds = RuntimeCutoffs().poll_milliseconds;
  long_run_cutoffs = {};
}

}  // namespace sage_krylov::testing
