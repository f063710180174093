// Any bytes are read or refused, and what is read keeps to the range that the source declares.
#include <array>
#include <cstdlib>

#include "input/column_streams.hpp"
#include "input/reading.hpp"
#include "rngauge/error.hpp"

namespace {

using namespace rngauge;

void read_all(Source& source) {
  const SourceInfo info = source.info();
  auto* with_records = dynamic_cast<RecordSource*>(&source);
  if (with_records != nullptr && info.shape) with_records->records.open();
  std::array<u64, 100> values{};
  u64 total = 0;
  // A star in a dump can stand for any number of lines.
  for (size_t count = 0; total < 100'000 && (count = source.read(values)) > 0; total += count) {
    for (const u64 value : std::span(values).first(count)) {
      if (value < info.range.min || value > info.range.max) std::abort();
    }
  }
  if (with_records == nullptr || !info.shape) return;
  Records records;
  with_records->records.take(total, records);
  for (const u32 item : records.items) {
    if (item >= info.shape->size) std::abort();
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size < 3) return 0;
  constexpr std::array formats{"",    "",       "",      "",     "",    "",     "",
                               "",    "",       "",      "text", "hex", "bits", "digits",
                               "npy", "packed", "u16be", "u64",  "f32", "f64"};
  constexpr std::array ranges{"", "", "1..6", "-5..2^40"};
  constexpr std::array columns{"", "", "2,1", "x"};
  constexpr std::array distributions{
      "", "", "", "", "table(p=[1,2],values=[H,T])", "normal", "poisson(mean=3)", "gamma(shape=2)"};
  constexpr std::array kinds{"", "", "", "symbols", "tally", "shuffle", "draw", "token"};
  const int extra = data[2] / 8 % 12;
  const InputOptions options{.format = formats[data[0] % formats.size()],
                             .range = ranges[data[1] % 4],
                             .column = columns[data[1] / 4 % 4],
                             .distribution = distributions[data[1] / 16 % 8],
                             .kind = kinds[data[2] % 8],
                             .alphabet = extra == 8 ? "a-f" : "",
                             .match = extra == 9 ? "=(\\S*)" : "",
                             .bits = extra == 10 ? "1..2" : ""};
  try {
    std::unique_ptr<ByteSupply> supply = supply_memory("fuzz", std::string(data + 3, data + size));
    if (extra != 11) {
      read_all(*read_input(std::move(supply), options));
      return 0;
    }
    for (const std::unique_ptr<Source>& column :
         read_columns(std::move(supply), options, 1000, pow2(26)))
      read_all(*column);
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
