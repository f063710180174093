// What every generator in the catalogue must do.
#include "generators/catalogue.hpp"
#include "support.hpp"

namespace rngauge {
namespace {

std::string example_of(const GeneratorKind& kind) {
  if (kind.name == "lcg") return "lcg(a=48271,c=11,m=10^9+7)";
  if (kind.name == "sum") return "sum(minstd,as183)";
  return fmt::format("{}{}", kind.name, kind.standing >= Standing::combinator ? "(sfc64)" : "");
}

void for_every_generator(const std::function<void(const std::string&)>& check) {
  for (const GeneratorKind& kind : generator_catalogue()) {
    SCOPED_TRACE(kind.name);
    check(example_of(kind));
  }
}

TEST(Conformance, KeepsToItsDeclaredRange) {
  for_every_generator([](const std::string& spec) {
    const SourcePointer source = make_generator(spec);
    const Range range = source->info().range;
    const std::vector<u64> values = values_of(*source, 5000);
    ASSERT_EQ(values.size(), 5000);
    EXPECT_GE(*std::min_element(values.begin(), values.end()), range.min);
    EXPECT_LE(*std::max_element(values.begin(), values.end()), range.max);
    EXPECT_GT(*std::max_element(values.begin(), values.end()), range.max / 2);
  });
}

TEST(Conformance, GivesTheSameValuesHoweverTheyAreRead) {
  for_every_generator([](const std::string& spec) {
    const SourcePointer source = make_generator(spec);
    std::vector<u64> pieces;
    for (const size_t count : {1, 0, 2, 255, 1025, 717}) {
      for (const u64 value : values_of(*source, count)) pieces.push_back(value);
    }
    EXPECT_EQ(pieces, values_of(*make_generator(spec), 2000));
  });
}

TEST(Conformance, ReportsASeedThatRepeatsTheStreamAndOthersChangeIt) {
  for_every_generator([](const std::string& spec) {
    const SourcePointer source = make_generator(spec);
    const u64 seed = std::stoull(source->info().seed.value_or("none"));
    const std::vector<u64> values = values_of(*source, 200);
    EXPECT_EQ(values, values_of(*make_generator(source->info().name, seed), 200));
    EXPECT_NE(values, values_of(*make_generator(spec, seed + 2), 200));
  });
}

TEST(Conformance, RefusesAnUnknownParameter) {
  for_every_generator([](const std::string& text) {
    Spec spec = parse_spec(text);
    spec.parameters.emplace_back("colour", "1");
    EXPECT_THAT(error_of([&] { build_generator(spec, std::nullopt); }),
                HasSubstr("no parameter 'colour'"));
  });
}

}  // namespace
}  // namespace rngauge
