#include "runner/lanes.hpp"

#include <algorithm>
#include <thread>

namespace rngauge {

Lanes::Lanes(std::span<const PlannedPass* const> passes, Source& source, const Open& open,
             const Options& options, Workers& workers, StreamRun::Deadline deadline)
    : workers_(workers), deadline_(deadline) {
  for (const PlannedPass* pass : passes) {
    Lane& lane = lanes_.emplace_back(*pass, open(*pass));
    if (passes.size() > 1)
      lane.workers =
          std::make_unique<Workers>(std::max<size_t>(1, workers.count() / passes.size()));
    Source& own = lane.replica ? *lane.replica : source;
    if (deadline) own.set_deadline(*deadline);
    lane.run =
        std::make_unique<StreamRun>(own, *pass, options, lane.workers ? *lane.workers : workers);
  }
}

void Lanes::each_lane(const std::function<void(Lane&)>& action) {
  if (lanes_.size() == 1) return action(lanes_.front());
  workers_.run(
      lanes_.size() - 1, [&](size_t i) { action(lanes_[i + 1]); }, [&] { action(lanes_.front()); });
}

void Lanes::read(StreamRun::Deadline pause, const std::function<void(u64)>& on_progress) {
  const auto show = [&, caller = std::this_thread::get_id()] {
    if (std::this_thread::get_id() != caller) return;
    u64 total = 0;
    for (const Lane& lane : lanes_) total += lane.values;
    on_progress(total);
  };
  each_lane([&](Lane& lane) {
    lane.run->read(deadline_, pause, [&](u64 values) {
      lane.values = values;
      show();
    });
  });
  if (lanes_.size() > 1) show();
}

bool Lanes::have_arrived() const {
  return std::all_of(lanes_.begin(), lanes_.end(),
                     [](const Lane& lane) { return lane.run->has_arrived(); });
}

bool Lanes::are_read() const {
  return std::all_of(lanes_.begin(), lanes_.end(),
                     [](const Lane& lane) { return lane.run->has_ended(); });
}

void Lanes::judge() {
  each_lane([is_last = are_read()](Lane& lane) {
    if (is_last || !lane.run->has_ended()) lane.run->settle();
  });
}

const Lane* Lanes::first_failure() const {
  for (const Lane& lane : lanes_) {
    if (!lane.run->is_settled()) break;
    if (lane.run->has_failure()) return &lane;
  }
  return nullptr;
}

}  // namespace rngauge
