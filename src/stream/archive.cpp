#include "stream/archive.hpp"

#include <algorithm>

#include "text/refusal.hpp"

namespace rngauge {

size_t Archive::count(size_t items) {
  u64 kept = items;
  transfer(&kept, sizeof kept);
  if (kept > bytes_left()) refuse("the saved data ends too soon");
  return kept;
}

void StringWriter::transfer(void* data, size_t bytes) {
  if (bytes > 0) text_.append(static_cast<const char*>(data), bytes);
}

void StringReader::transfer(void* data, size_t bytes) {
  if (bytes > rest_.size()) refuse("the saved data ends too soon");
  std::copy_n(rest_.begin(), bytes, static_cast<char*>(data));
  rest_.remove_prefix(bytes);
}

}  // namespace rngauge
