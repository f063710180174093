// What each test of a battery costs for each value, beside the cost of making the views.
// Usage: test_costs [BATTERY [GENERATOR]] [Google Benchmark options]
#include <benchmark/benchmark.h>

#include <cstdio>

#include "empirical/catalogue.hpp"
#include "kernels/arithmetic.hpp"
#include "runner/plan.hpp"

namespace {

using namespace rngauge;

constexpr size_t block_size = pow2(16);
constexpr size_t blocks = 256;

void set_cost(benchmark::State& state, const Source& source) {
  const double value_bytes = bytes_per_value(source.info());
  using benchmark::Counter;
  state.counters["per_value"] =
      Counter(block_size, Counter::kIsIterationInvariantRate | Counter::kInvert);
  const double cycles = benchmark::CPUInfo::Get().cycles_per_second;
  state.counters["cycles_per_byte"] = Counter(
      block_size * value_bytes / cycles, Counter::kIsIterationInvariantRate | Counter::kInvert);
}

/// Only the test is timed. Each block is fresh, as it is in a run.
void measure(benchmark::State& state, const std::string& generator, const Spec& spec) {
  const std::unique_ptr<Source> source = make_generator(generator);
  BlockReader reader(*source);
  BlockBuffer buffer;
  const TestPointer test = build_test(spec, reader.domain()).test;
  while (state.KeepRunning()) {
    state.PauseTiming();
    reader.read(block_size, buffer);
    state.ResumeTiming();
    if (!test->is_full()) test->add(buffer.block);
  }
  const auto start = std::chrono::steady_clock::now();
  benchmark::DoNotOptimize(test->result(true));
  state.counters["result_ms"] =
      std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
  set_cost(state, *source);
}

void measure_reading(benchmark::State& state, const std::string& generator) {
  const std::unique_ptr<Source> source = make_generator(generator);
  BlockReader reader(*source);
  BlockBuffer buffer;
  while (state.KeepRunning()) reader.read(block_size, buffer);
  set_cost(state, *source);
}

/// Merely reading a block: its sum.
void measure_summing(benchmark::State& state, const std::string& generator) {
  const std::unique_ptr<Source> source = make_generator(generator);
  std::vector<u64> values(block_size);
  read_fully(*source, values);
  while (state.KeepRunning()) benchmark::DoNotOptimize(kernels::checksum(values));
  set_cost(state, *source);
}

void measure_generating(benchmark::State& state, const std::string& generator) {
  const std::unique_ptr<Source> source = make_generator(generator);
  std::vector<u64> values(block_size);
  while (state.KeepRunning()) read_fully(*source, values);
  set_cost(state, *source);
}

}  // namespace

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  const Battery battery = load_battery(argc > 1 ? argv[1] : "quick");
  const std::string generator = argc > 2 ? argv[2] : "sfc64";
  benchmark::RegisterBenchmark("summing the values", measure_summing, generator)
      ->Iterations(blocks);
  benchmark::RegisterBenchmark("generator", measure_generating, generator)->Iterations(blocks);
  benchmark::RegisterBenchmark("generator, fingerprint and views", measure_reading, generator)
      ->Iterations(blocks);
  for (const BatteryEntry& entry : battery.entries) {
    benchmark::RegisterBenchmark(to_string(entry.spec).c_str(), measure, generator, entry.spec)
        ->Iterations(blocks);
  }
  benchmark::RunSpecifiedBenchmarks();
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
