#include "runtime/job.hpp"

#include <algorithm>
#include <exception>
#include <mutex>
#include <utility>

#include "runtime/cutoffs.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

thread_local Job* current_job = nullptr;
thread_local bool is_worker = false;
thread_local bool is_exclusive = false;

Job* own_job() { return is_worker ? nullptr : current_job; }

}  // namespace

void Host::exclusively(void (*call)(void*), void* argument) {
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  call(argument);
}

Host& current_host() {
  static Host plain;
  return current_job != nullptr && current_job->host_ != nullptr ? *current_job->host_ : plain;
}

void run_exclusively(const std::function<void()>& work) {
  if (is_exclusive) return work();
  std::exception_ptr failure;
  auto guarded = [&] {
    is_exclusive = true;
    try {
      work();
    } catch (...) {
      failure = std::current_exception();
    }
    is_exclusive = false;
  };
  current_host().exclusively([](void* call) { (*static_cast<decltype(guarded)*>(call))(); }, &guarded);
  if (failure) std::rethrow_exception(failure);
}

Job::Job(Host* host) : host_(host), outer_(std::exchange(current_job, this)) {}

Job::~Job() {
  workers_.reset();
  current_job = outer_;
}

Job* Job::current() { return current_job; }

WorkerPool& Job::workers() {
  if (!workers_) workers_ = std::make_unique<WorkerPool>(*this);
  return *workers_;
}

void Job::adopt_worker() {
  current_job = this;
  is_worker = true;
}

void poll() {
  Job* job = current_job;
  // When Python is asked about interrupts it may let other threads run, which would end the exclusion.
  if (job == nullptr || job->host_ == nullptr || is_exclusive) return;
  if (!is_worker && !job->cancelled_) {
    const auto now = Job::Clock::now();
    if (now >= job->next_poll_) {
      const bool first = job->next_poll_ == Job::Clock::time_point{};  // short calls never disturb the host
      job->next_poll_ = now + std::chrono::milliseconds(runtime_cutoffs.poll_milliseconds);
      if (!first && job->host_->interrupted(job->phase_, job->fraction_)) job->cancelled_ = true;
    }
  }
  if (job->cancelled_) throw Interrupted();
}

void report_progress(Index done, Index total) {
  if (Job* job = own_job(); job != nullptr && total > 0) {
    const double fraction =
        job->stage_start_ + job->stage_length_ * static_cast<double>(done) / static_cast<double>(total);
    job->fraction_ = job->stages_ > 0 ? std::max(job->fraction_, fraction) : fraction;
  }
  poll();
}

Phase::Phase(const char* name) : job_(own_job()), name_(name), start_(Job::Clock::now()) {
  if (job_ == nullptr) return;
  ++job_->depth_;
  outer_ = job_->phase_;
  if (job_->stages_ > 0) return;
  job_->phase_ = name;
  job_->fraction_ = 0;
}

Phase::~Phase() {
  if (job_ == nullptr) return;
  job_->phase_ = outer_;
  --job_->depth_;
  if (job_->host_ != nullptr && std::uncaught_exceptions() == 0) {
    job_->host_->phase_ended(name_, job_->depth_, std::chrono::duration<double>(Job::Clock::now() - start_).count());
  }
}

Stage::Stage(double first, double last) : job_(own_job()) {
  if (job_ == nullptr) return;
  ++job_->stages_;
  outer_start_ = std::exchange(job_->stage_start_, job_->stage_start_ + job_->stage_length_ * first);
  outer_length_ = std::exchange(job_->stage_length_, job_->stage_length_ * (last - first));
}

Stage::~Stage() {
  if (job_ == nullptr) return;
  --job_->stages_;
  job_->stage_start_ = outer_start_;
  job_->stage_length_ = outer_length_;
}

}  // namespace sage_krylov
