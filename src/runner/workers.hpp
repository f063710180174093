#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "math/integers.hpp"

namespace rngauge {

/// Threads for one run. They start when they are first needed.
class Workers {
 public:
  /// 0 is one for each core.
  explicit Workers(unsigned threads);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  /// The threads that there are, the calling one included.
  size_t count();

  /// Calls job(0) to job(count - 1), each once, starting them in that order. The calling thread
  /// does `own_job` first and then helps. An exception from any of them is thrown once all have
  /// ended. Jobs must not call it.
  void run(size_t count, const std::function<void(size_t)>& job,
           const std::function<void()>& own_job = {});

 private:
  void help();

  unsigned threads_;
  bool has_started_ = false;
  std::vector<std::thread> helpers_;
  std::mutex mutex_;
  std::condition_variable changed_;
  const std::function<void()>* work_ = nullptr;  // null when no more helpers may join in
  u64 round_ = 0;
  size_t busy_ = 0;
  bool is_closing_ = false;
};

}  // namespace rngauge
