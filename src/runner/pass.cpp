#include "runner/pass.hpp"

#include <algorithm>
#include <array>
#include <deque>

#include "runner/trial.hpp"

namespace rngauge {
namespace {

/// Blocks double up to this size. They start at multiples of their size, whatever the source gives.
constexpr u64 block_size = pow2(16);

/// Below this, starting threads costs more than they save.
constexpr u64 least_values_for_threads = pow2(13);

class Pass {
 public:
  Pass(Source& source, std::span<const BatteryEntry> entries, const PassPlan& plan,
       Workers& workers)
      : reader_(source), plan_(plan), workers_(workers) {
    for (const BatteryEntry& entry : entries) {
      trials_.emplace_back(entry, reader_.domain(), plan.alpha_per_test, plan.is_strict);
    }
  }

  PassResult run() {
    using enum Checkpoint::Kind;
    Checkpoint checkpoint;
    for (u64 target = first_checkpoint; !end_; target *= 2) {
      feed_up_to(std::min(target, plan_.values));
      if (!end_ && position_ == plan_.values) end_ = End::size;
      if (!end_ && !plan_.reads_on &&
          !any([&](const Trial& trial) { return trial.wants_more(position_); })) {
        end_ = End::tests_satisfied;
      }
      checkpoint = {position_, checkpoint.number + 1, end_ ? end : on_the_way};
      judge(checkpoint);
      const bool has_survivor = any([](const Trial& trial) { return !trial.has_failed(); });
      if (!end_ && any([](const Trial& trial) { return trial.has_failed(); }) &&
          (!plan_.keeps_going || !has_survivor)) {
        end_ = End::failure;
        checkpoint.kind = stopping;
        judge(checkpoint);
      }
    }
    PassResult result{*end_, position_};
    for (const Trial& trial : trials_) result.results.push_back(trial.result());
    return result;
  }

 private:
  using End = PassResult::End;

  template <typename Condition>
  bool any(Condition&& condition) const {
    return std::any_of(trials_.begin(), trials_.end(), condition);
  }

  template <typename Condition>
  std::vector<Trial*> trials_that(Condition&& condition) {
    std::vector<Trial*> chosen;
    // Batteries list the cheap tests first, and threads end together if they start with the others.
    for (auto trial = trials_.rbegin(); trial != trials_.rend(); ++trial) {
      if (condition(*trial)) chosen.push_back(&*trial);
    }
    return chosen;
  }

  Workers& workers() { return position_ < least_values_for_threads ? one_thread_ : workers_; }

  [[nodiscard]] bool is_out_of_time() const {
    return plan_.deadline && std::chrono::steady_clock::now() >= *plan_.deadline;
  }

  void read(BlockBuffer& buffer, u64 target) {
    const u64 count = std::min(block_size, target - reader_.position());
    reader_.read(count, buffer);
    if (buffer.block.values.size() < count) end_ = End::input;
    if (is_out_of_time()) end_ = End::time;
  }

  void catch_up(Trial& trial) const {
    for (const BlockBuffer& buffer : early_) trial.add(buffer.block);
  }

  /// Each block is read while the one before is tested, but none past a checkpoint.
  void feed_up_to(u64 target) {
    const bool is_early = target <= block_size;
    BlockBuffer* current = is_early ? &early_.emplace_back() : buffers_.data();
    read(*current, target);
    for (BlockBuffer* next = &buffers_[1];; std::swap(current, next)) {
      const Block& block = current->block;
      const bool has_next = !end_ && reader_.position() < target;
      const auto takers = trials_that([&](const Trial& trial) {
        return is_early ? !trial.can_wait(target)
                        : block.position == block_size || trial.takes(block.position);
      });
      const auto feed = [&](size_t i) {
        catch_up(*takers[i]);
        takers[i]->add(block);
      };
      workers().run(takers.size(), feed, [&] {
        if (has_next) read(*next, target);
      });
      position_ += block.values.size();
      if (plan_.on_block) plan_.on_block(position_);
      if (!has_next) return;
    }
  }

  void judge(const Checkpoint& checkpoint) {
    const auto due = trials_that([&](const Trial& trial) { return trial.is_due(checkpoint); });
    workers().run(due.size(), [&](size_t i) {
      if (!due[i]->is_out_of_reach(position_)) catch_up(*due[i]);
      due[i]->judge(checkpoint);
    });
  }

  BlockReader reader_;
  const PassPlan& plan_;
  Workers& workers_;
  Workers one_thread_{1};
  std::vector<Trial> trials_;
  std::deque<BlockBuffer> early_;  // the first block_size values, kept for the tests that wait
  std::array<BlockBuffer, 2> buffers_;
  u64 position_ = 0;
  std::optional<End> end_;
};

}  // namespace

PassResult run_pass(Source& source, std::span<const BatteryEntry> entries, const PassPlan& plan,
                    Workers& workers) {
  return Pass(source, entries, plan, workers).run();
}

}  // namespace rngauge
