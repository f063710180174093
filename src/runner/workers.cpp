#include "runner/workers.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <system_error>

#include "platform/resources.hpp"

namespace rngauge {

Workers::Workers(unsigned threads) : threads_(threads) {}

Workers::~Workers() {
  {
    const std::lock_guard lock(mutex_);
    is_closing_ = true;
  }
  changed_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
}

size_t Workers::count() {
  if (threads_ != 1 && !std::exchange(has_started_, true)) {
    const unsigned wanted = threads_ == 0 ? usable_cores() : std::min(threads_, usable_cores());
    try {
      while (helpers_.size() + 1 < wanted) helpers_.emplace_back([this] { help(); });
    } catch (const std::system_error&) {
      return helpers_.size() + 1;  // Fewer threads give the same results.
    }
  }
  return helpers_.size() + 1;
}

void Workers::help() {
  std::unique_lock lock(mutex_);
  for (u64 done = 0;; done = round_) {
    changed_.wait(lock, [&] { return is_closing_ || (work_ != nullptr && round_ != done); });
    if (is_closing_) return;
    const std::function<void()>& work = *work_;
    ++busy_;
    lock.unlock();
    work();
    lock.lock();
    if (--busy_ == 0) changed_.notify_all();
  }
}

void Workers::run(size_t count, const std::function<void(size_t)>& job,
                  const std::function<void()>& own_job) {
  if (count == 0 || this->count() == 1) {
    for (size_t i = 0; i < count; ++i) job(i);
    if (own_job) own_job();
    return;
  }

  // Kept by job, so that the one thrown does not depend on the timing.
  std::vector<std::exception_ptr> errors(count + 1);
  const auto attempt = [&](size_t i) {
    try {
      if (i < count) job(i);
      if (i == count && own_job) own_job();
    } catch (...) {
      errors[i] = std::current_exception();
    }
  };
  std::atomic<size_t> next = 0;
  const std::function<void()> work = [&] {
    for (size_t i = next++; i < count; i = next++) attempt(i);
  };
  std::unique_lock lock(mutex_);
  work_ = &work;
  ++round_;
  lock.unlock();
  changed_.notify_all();
  attempt(count);
  work();
  lock.lock();
  work_ = nullptr;
  changed_.wait(lock, [&] { return busy_ == 0; });
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace rngauge
