#include "platform/filter.hpp"

namespace rngauge {

Filter::Filter(ByteStream inner) : inner_(std::move(inner)) {
  name = inner_.supply().name;
  has_own_lines = inner_.supply().has_own_lines;
  extent = inner_.supply().extent;
  stop = inner_.supply().stop;
}

size_t Filter::supply(std::span<char> bytes, std::optional<Clock::time_point> deadline) {
  inner_.deadline = deadline;
  if (taken_ == made_.size()) {
    made_.clear();
    taken_ = 0;
    // What is made is handed on before a slow source is waited for.
    const auto is_at_hand = [&] {
      return extent == Extent::finite || inner_.peek(0).size() >= 1024 || inner_.has_ended();
    };
    for (u64 steps = 1;
         !has_ended_ && (made_.empty() || (made_.size() < bytes.size() && is_at_hand())); ++steps) {
      const bool is_late =
          steps % 4096 == 0 && made_.empty() && deadline && Clock::now() >= *deadline;
      has_ended_ = is_late || !step(made_);
    }
  }
  const size_t count = made_.copy(bytes.data(), bytes.size(), taken_);
  taken_ += count;
  return count;
}

std::vector<std::string> Filter::remarks() const {
  std::vector<std::string> all = inner_.supply().remarks();
  if (std::string own = remark(); !own.empty()) all.push_back(std::move(own));
  return all;
}

}  // namespace rngauge
