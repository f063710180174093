#include <random>
#include <rngauge/gtest.hpp>
#include <thread>

namespace {

TEST(Consumer, UsesTheMatcher) {
  EXPECT_THAT(std::ranlux48{}, rngauge::PassesBattery("classic", {.values = 5000, .threads = 1}));
  EXPECT_THAT(std::mt19937{}, testing::Not(rngauge::PassesBattery("quick", {.threads = 1})));
}

/// Every kind of test, with the readers and the reports.
std::string everything(const char* generator) {
  rngauge::Options options{.values = 1 << 17, .keep_going = true, .threads = 1};
  std::string text;
  for (const char* battery : {"quick", "nist", "simulation"}) {
    options.battery = battery;
    rngauge::Report report = rngauge::test(*rngauge::make_generator(generator), options);
    report.seconds = 0;
    text += rngauge::to_json(report) + rngauge::to_text(report);
  }
  options.battery = "classic";
  return text +
         rngauge::test(*rngauge::open_command("seq 0 999", {.range = "0..999"}), options).reason;
}

// The package check also builds this with ThreadSanitizer.
TEST(Consumer, RunsTwiceAtOnce) {
  std::string other;
  std::thread thread([&] { other = everything("lcg64"); });
  const std::string own = everything("lcg64");
  thread.join();
  EXPECT_EQ(own, other);
  EXPECT_THAT(own, testing::HasSubstr("planes"));
}

}  // namespace
