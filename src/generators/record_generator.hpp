#pragma once

#include "generators/generator.hpp"
#include "input/kinds/record_queue.hpp"

namespace rngauge {

/// Makes shuffles, draws or tokens. As a Source it gives the values that stand for them.
class RecordGenerator : public Generator, public RecordSource {
 public:
  /// Appends the next record as a line of a file would hold it. False at the end.
  virtual bool write_record(std::string& text) = 0;
};

}  // namespace rngauge
