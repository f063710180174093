#include "runner/bookmark.hpp"

#include <algorithm>

#include "runner/battery.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {

std::string start_of(BlockReader& reader) {
  constexpr size_t values = 1024;
  return reader.read_ahead(values, [](size_t) { return true; }) < values
             ? ""
             : reader.fingerprint_ahead();
}

bool Bookmark::seek(BlockReader& reader, const SourceInfo& source,
                    const std::function<bool(u64)>& goes_on) {
  start_ = start_of(reader);
  present_ = std::find_if(inputs_.begin(), inputs_.end(),
                          [&](const Input& each) { return each.start == start_; }) -
             inputs_.begin();
  if (inputs_.empty()) return true;
  const auto refuse_as = [&](const std::string& cause) {
    refuse(
        "{} is not the stream that --state was saved from: {}; name another state file to start "
        "afresh",
        printable(source.name), cause);
  };
  if (!goes_on(0)) return false;
  if (present_ == inputs_.size()) {
    if (source.extent == Extent::finite || source.seed) refuse_as("its first values differ");
    if (start_.empty()) return false;
    if (reader.domain().leans_on_auxiliary())
      refuse_as(
          "its first values differ, and coarse reals or draws from a discrete distribution cannot "
          "go on with fresh data");
  } else {
    const Input& input = inputs_[present_];
    for (BlockBuffer buffer; reader.position() < input.values;) {
      reader.read(std::min(block_size, input.values - reader.position()), buffer);
      if (!goes_on(reader.position())) return false;
      if (buffer.block.values.empty())
        refuse_as(fmt::format("it ends before the {} that were read of it",
                              count_of(input.values, "value")));
    }
    if (reader.fingerprint() != input.hash)
      refuse_as(fmt::format("its first {} differ", count_of(input.values, "value")));
  }
  reader.go_on_from(place_);
  return true;
}

void Bookmark::move_to(const BlockReader& reader) {
  if (present_ == inputs_.size()) inputs_.push_back({.start = start_});
  inputs_[present_].values += reader.position() - place_.position;
  inputs_[present_].hash = reader.fingerprint();
  place_ = reader.place();
}

}  // namespace rngauge
