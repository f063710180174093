// How many values the default battery needs to fail a simple flaw half of the time, beside the one
// exact test that is made for that flaw. Both see the same streams. It prints a Markdown table.
// Usage: small_inputs [STREAMS]
#include <fmt/format.h>

#include <algorithm>
#include <boost/math/distributions/binomial.hpp>
#include <cstdio>
#include <functional>

#include "rngauge/rngauge.hpp"
#include "stream/block.hpp"
#include "stream/replay.hpp"
#include "text/words.hpp"

namespace {

using namespace rngauge;

struct SimpleFlaw {
  std::string name;
  u64 size;       ///< of the range
  double chance;  ///< of the last value of the range, or of the value before
  bool is_sticky = false;
};

std::vector<u64> flawed_stream(const SimpleFlaw& flaw, u64 seed, size_t length) {
  std::vector<u64> words(2 * length);
  read_fully(*make_generator("chacha8", seed), words);
  std::vector<u64> values;
  for (size_t i = 0; i < length; ++i) {
    const u64 favoured = flaw.is_sticky && i > 0 ? values.back() : flaw.size - 1;
    const bool is_favoured = static_cast<double>(words[2 * i]) * 0x1p-32 < flaw.chance;
    values.push_back(is_favoured ? favoured
                                 : (favoured + 1 + words[2 * i + 1] % (flaw.size - 1)) % flaw.size);
  }
  return values;
}

/// The upper binomial tail of the repeats, or that of the commonest value times the number of
/// values.
double exact_p(const SimpleFlaw& flaw, std::span<const u64> values) {
  const auto upper = [&](size_t count, size_t trials) {
    const boost::math::binomial law(static_cast<double>(trials),
                                    1.0 / static_cast<double>(flaw.size));
    return count == 0 ? 1 : cdf(complement(law, static_cast<double>(count - 1)));
  };
  std::vector<size_t> counts(flaw.size);
  size_t repeats = 0;
  for (size_t i = 0; i < values.size(); ++i) {
    ++counts[values[i]];
    repeats += i > 0 && values[i] == values[i - 1] ? 1 : 0;
  }
  return flaw.is_sticky ? upper(repeats, values.size() - 1)
                        : static_cast<double>(flaw.size) *
                              upper(*std::max_element(counts.begin(), counts.end()), values.size());
}

using Judge = std::function<bool(std::span<const u64>)>;

/// To within 1%, by bisection.
size_t values_for_half(const SimpleFlaw& flaw, u64 streams, size_t low, size_t high,
                       const Judge& fails) {
  while (high - low > std::max<size_t>(1, low / 100)) {
    const auto middle = std::max(low + 1, static_cast<size_t>(std::sqrt(low * high)));
    u64 failures = 0;
    for (u64 seed = 1; seed <= streams; ++seed)
      failures += fails(flawed_stream(flaw, seed, middle)) ? 1 : 0;
    (2 * failures >= streams ? high : low) = middle;
  }
  return high;
}

}  // namespace

int main(int argc, char** argv) try {
  const u64 streams = argc > 1 ? std::stoul(argv[1]) : 400;
  const std::vector<SimpleFlaw> flaws{{"a coin with 70% heads", 2, 0.7},
                                      {"a coin with 55% heads", 2, 0.55},
                                      {"a die with 35% sixes", 6, 0.35},
                                      {"a die with 21% sixes", 6, 0.21},
                                      {"one number of 0..99 at 7.5%", 100, 0.075},
                                      {"one number of 0..99 at 2.5%", 100, 0.025},
                                      {"a coin that repeats 70% of the time", 2, 0.7, true},
                                      {"a coin that repeats 55% of the time", 2, 0.55, true}};
  fmt::print(
      "| flaw | alpha | the exact test | rngauge | ratio |\n| --- | --- | --- | --- | --- |\n");
  for (const SimpleFlaw& flaw : flaws) {
    for (const double alpha : {1e-6, 0.05}) {
      const size_t exact = values_for_half(
          flaw, streams, 4, 60'000, [&](auto values) { return exact_p(flaw, values) <= alpha; });
      const size_t own = values_for_half(flaw, streams, exact / 2, 4 * exact, [&](auto values) {
        Replay input({.range = {0, flaw.size - 1}, .extent = Extent::finite}, values);
        return test(input, {.alpha = alpha, .threads = 1}).verdict == Verdict::fail;
      });
      fmt::print("| {} | {:g} | {} | {} | {:.2f} |\n", flaw.name, alpha, with_commas(exact),
                 with_commas(own), static_cast<double>(own) / static_cast<double>(exact));
      std::fflush(stdout);
    }
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
