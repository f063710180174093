// Any text is a spec or is refused, and one that names a generator, a test or a distribution works.
#include "spec/spec.hpp"

#include <cstdlib>

#include "empirical/catalogue.hpp"
#include "generators/catalogue.hpp"
#include "rngauge/error.hpp"

namespace {

using namespace rngauge;

void attempt(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error&) {
    return;
  }
}

void exercise(const Spec& spec) {
  if (to_string(parse_spec(to_string(spec))) != to_string(spec)) std::abort();
  attempt([&] { build_distribution(spec); });
  attempt([&] {
    const GeneratorPointer generator = build_generator(spec, std::nullopt);
    const Range range = generator->info().range;
    std::vector<u64> values(8);
    values.resize(generator->read(values));
    for (const u64 value : values) {
      if (value < range.min || value > range.max) std::abort();
    }
  });
  attempt([&] {
    const std::unique_ptr<Source> source = make_generator("sfc64");
    BlockReader reader(*source);
    const TestPointer test = build_test(spec, reader.domain()).test;
    BlockBuffer buffer;
    reader.read(600, buffer);
    test->add(buffer.block);
    test->result(true);
  });
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  attempt([&] { exercise(parse_spec(std::string(data, data + size))); });
  return 0;
}
