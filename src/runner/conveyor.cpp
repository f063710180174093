#include "runner/conveyor.hpp"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace rngauge {

class Conveyor::Belt {
 public:
  Belt(std::span<Trial> trials, size_t spare_blocks) : spare_blocks_(spare_blocks) {
    for (Trial& trial : trials) lanes_.push_back({&trial});
  }

  void run(Workers& workers, const Read& read) {
    const size_t threads = workers.count();
    if (threads == 1) return run_alone(read);
    for (Lane& lane : lanes_) lane.is_open = lane.trial->is_open();
    usual_depth_ = 4 + 2 * threads;
    unpacked_.resize(threads);
    is_reading_ = true;
    workers.run(
        threads - 1, [&](size_t i) { work(i + 1, nullptr); }, [&] { work(0, &read); });
  }

 private:
  using Lock = std::unique_lock<std::mutex>;

  struct Slot {
    BlockBuffer buffer;
    size_t takers = 0;
  };

  struct Lane {
    Trial* trial;
    std::deque<Slot*> waiting{};
    u64 next = 0;  ///< the position of the first block that waits
    size_t thread = 1;
    bool is_open = false;
    bool is_busy = false;
  };

  void run_alone(const Read& read) {
    BlockBuffer& buffer = (slots_.empty() ? slots_.emplace_back() : slots_.front()).buffer;
    for (bool has_next = true; has_next;) {
      has_next = read(buffer);
      for (const Lane& lane : lanes_) lane.trial->add(buffer.block);
    }
  }

  /// The free test that is furthest behind, among those that meet the condition.
  template <typename Condition>
  Lane* oldest(Condition&& condition) {
    Lane* best = nullptr;
    for (Lane* lane : ready_) {
      if ((best == nullptr || lane->next < best->next) && condition(*lane)) best = lane;
    }
    return best;
  }

  /// Null to read, or to wait. The reader takes up a bursty test last, or the others would starve.
  Lane* choose(size_t thread) {
    const auto any = [](const Lane&) { return true; };
    const auto is_steady = [](const Lane& lane) { return !lane.trial->is_bursty(); };
    if (thread != 0) {
      Lane* own =
          oldest([&](const Lane& lane) { return lane.thread == thread || !is_steady(lane); });
      return own != nullptr ? own : oldest(any);
    }
    // The others need a store of blocks to work on while it reads the next.
    if (is_reading_ && in_use_ < usual_depth_ / 2) return nullptr;
    Lane* own = oldest([&](const Lane& lane) { return lane.thread == 0 && is_steady(lane); });
    if (own != nullptr || (is_reading_ && in_use_ < usual_depth_)) return own;
    Lane* steady = oldest(is_steady);
    return steady != nullptr || can_read() ? steady : oldest(any);
  }

  [[nodiscard]] bool can_read() const {
    return is_reading_ && in_use_ < usual_depth_ + spare_blocks_;
  }

  void work(size_t thread, const Read* read) {
    Lock lock(mutex_);
    try {
      while (!is_broken_ && (is_reading_ || in_use_ > 0)) {
        if (Lane* lane = choose(thread)) {
          feed(*lane, thread, lock);
        } else if (read != nullptr && can_read()) {
          load(*read, lock);
        } else {
          wait(lock);
          continue;
        }
        announce();
      }
    } catch (...) {
      if (!lock.owns_lock()) lock.lock();
      is_broken_ = true;
      announce();
      throw;
    }
  }

  void load(const Read& read, Lock& lock) {
    if (free_.empty()) free_.push_back(&slots_.emplace_back());
    Slot* slot = free_.back();  // the latest to be freed is the likeliest to be in a cache
    free_.pop_back();
    slot->buffer.is_shared = true;
    ++in_use_;
    lock.unlock();
    const bool has_next = read(slot->buffer);
    lock.lock();
    is_reading_ = has_next;
    slot->takers = 1;
    for (Lane& lane : lanes_) {
      if (!lane.is_open || !lane.trial->sees(slot->buffer.block.position)) continue;
      lane.waiting.push_back(slot);
      ++slot->takers;
      if (lane.waiting.size() == 1 && !lane.is_busy) make_ready(lane);
    }
    release(*slot);
  }

  void feed(Lane& lane, size_t thread, Lock& lock) {
    Slot& slot = *lane.waiting.front();
    lane.waiting.pop_front();
    lane.thread = thread;
    lane.is_busy = true;
    std::erase(ready_, &lane);
    lock.unlock();
    lane.trial->add(block_for(thread, slot.buffer));
    const bool is_open = lane.trial->is_open();
    lock.lock();
    lane.is_open = is_open;
    lane.is_busy = false;
    if (!lane.waiting.empty()) make_ready(lane);
    release(slot);
  }

  const Block& block_for(size_t thread, const BlockBuffer& shared) {
    if (thread == 0 || shared.parcel.empty()) return shared.block;
    BlockBuffer& own = unpacked_[thread];
    if (own.block.values.empty() || own.block.position != shared.block.position) {
      own.block = shared.parcel.unpack(shared.block.position, own.values, own.uniforms);
    }
    return own.block;
  }

  void make_ready(Lane& lane) {
    lane.next = lane.waiting.front()->buffer.block.position;
    ready_.push_back(&lane);
  }

  void release(Slot& slot) {
    if (--slot.takers > 0) return;
    free_.push_back(&slot);
    --in_use_;
  }

  void announce() {
    ++changes_;
    changed_.notify_all();
  }

  /// Work mostly comes sooner than a sleeping thread could be woken.
  void wait(Lock& lock) {
    const u64 seen = changes_;
    lock.unlock();
    for (int spin = 0; spin < 200 && changes_ == seen; ++spin) std::this_thread::yield();
    lock.lock();
    changed_.wait(lock, [&] { return changes_ != seen; });
  }

  const size_t spare_blocks_;
  size_t usual_depth_ = 0;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::atomic<u64> changes_ = 0;
  std::vector<Lane> lanes_;
  std::vector<Lane*> ready_;  // those with a block waiting and no thread at work
  std::deque<Slot> slots_;
  std::vector<BlockBuffer> unpacked_;  // the latest block of each thread but the reader
  std::vector<Slot*> free_;
  size_t in_use_ = 0;
  bool is_reading_ = false;
  bool is_broken_ = false;
};

Conveyor::Conveyor(std::span<Trial> trials, size_t spare_blocks)
    : belt_(std::make_unique<Belt>(trials, spare_blocks)) {}

Conveyor::~Conveyor() = default;

void Conveyor::run(Workers& workers, const Read& read) { belt_->run(workers, read); }

}  // namespace rngauge
