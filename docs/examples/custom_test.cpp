// A test of one's own, run beside a built-in one: the values modulo a parameter.
#include <iostream>
#include <rngauge/rngauge.hpp>

class Remainders final : public rngauge::CustomTest {
 public:
  explicit Remainders(const rngauge::TestSetup& setup)
      : counts_(static_cast<std::size_t>(setup.parameter("modulus", 4))) {}

  void add(const rngauge::Values& values) override {
    for (const std::uint64_t word : values.words) ++counts_[word % counts_.size()];
  }

  std::optional<rngauge::Measurement> result() override {
    return rngauge::fit_counts(
        counts_, std::vector(counts_.size(), 1.0 / static_cast<double>(counts_.size())));
  }

 private:
  std::vector<std::uint64_t> counts_;
};

int main() try {
  const rngauge::TestDefinition remainders{"remainders", [](const rngauge::TestSetup& setup) {
                                             return std::make_unique<Remainders>(setup);
                                           }};
  const rngauge::Options options{.tests = {"runs", "remainders(modulus=16)"},
                                 .custom_tests = {remainders}};
  std::cout << rngauge::to_text(rngauge::test(*rngauge::make_generator("lcg69069"), options));
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
