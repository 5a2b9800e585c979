// A long run is a call that keeps checkpoints, or gives its work to other processes, or both. The library decides what
// is saved and how the work is cut. The host owns the files and the processes, behind the two interfaces here.
#pragma once

#include <functional>
#include <optional>

#include "long_run/records.hpp"

namespace sage_krylov {

class Checkpoint;

// Keeps states under names. A state has a head, which each save replaces, and a log, to which each save only adds.
class Archive {
 public:
  struct State {
    std::string head, log;
  };
  struct Update {
    std::string_view name, head;
    Index log_start;  // the length of the log so far
    std::string_view log;
    bool is_result;  // if so, the states whose names begin with this name and a hyphen are no longer needed
  };

  Archive() = default;
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;
  virtual ~Archive() = default;

  // Returns a short name that no other description has.
  virtual std::string digest(std::string_view description) = 0;
  virtual std::optional<State> load(const std::string& name) = 0;
  // Says that the state which has just been loaded makes no sense.
  virtual void refuse(const std::string& name) = 0;
  // This is also called while an exception is in flight. It may leave the writing for later.
  virtual void store(const Update& update) = 0;
  // Says that there was no memory for an update.
  virtual void report_omission() noexcept = 0;
  // The seconds between two saves.
  [[nodiscard]] virtual double interval() const = 0;
};

// Runs tasks elsewhere. A task is a request to the Worker that a setup describes; tasks.hpp has both.
class Executor {
 public:
  struct Reply {
    Index number;
    std::string bytes;
  };

  Executor() = default;
  Executor(const Executor&) = delete;
  Executor& operator=(const Executor&) = delete;
  virtual ~Executor() = default;

  // The number of tasks that can run at once, or 0 if work of that many seconds is too short to be sent away.
  virtual Index workers_for(double seconds) = 0;
  // The tasks that follow have this setup. None is running at that time.
  virtual void begin(std::string_view setup) = 0;
  virtual void submit(Index number, std::string_view request) = 0;
  // Waits a moment for a reply. It runs failed tasks again, and throws if one has failed too often.
  virtual std::optional<Reply> wait() = 0;
  // Says that the latest reply is wrong, so that its task has failed.
  virtual void refuse() = 0;
};

// While it lives, the work on this thread uses the archive and the executor. Either may be null.
class LongRun {
 public:
  LongRun(Archive* archive, Executor* executor);
  LongRun(const LongRun&) = delete;
  LongRun& operator=(const LongRun&) = delete;
  ~LongRun();

  // These return null if the work on this thread has none.
  static Archive* archive();
  static Executor* executor();

  // Says what the call is for, unless that is known already. Calls with different purposes share no checkpoint.
  static void set_purpose(std::string_view purpose);

  // Passes the state of all the work in progress to the archive. Host::interrupted may call it.
  void save();

 private:
  friend class Checkpoint;
  static LongRun* current();

  Archive* archive_;
  Executor* executor_;
  LongRun* outer_;
  std::string_view purpose_;
  std::vector<Checkpoint*> open_;
};

// Writes all the input of a stretch of work.
using Describe = std::function<void(Writer&)>;

}  // namespace sage_krylov
