// The functions of rngauge.hpp that start a run.
#include "runner/run.hpp"

namespace rngauge {

Report run_battery(Source& source, const Seeding* seeding, const Options& options) {
  return run_battery(source, seeding, options, check_options(options));
}

std::shared_ptr<const Battery> prepare_battery(const Options& options) {
  return std::make_shared<Battery>(check_options(options));
}

Report test(Source& source, const Seeding* seeding, const Options& options,
            const Battery& battery) {
  return run_battery(source, seeding, options, battery);
}

Report test(Source& source, const Options& options) {
  return run_battery(source, nullptr, options);
}

Report test_streams(const SourceFactory& open, std::uint64_t seed, const Options& options) {
  Options streams = options;
  if (options.battery.empty() && options.tests.empty()) streams.battery = "streams";
  const Seeding seeding{.open = open, .seed = seed};
  return run_battery(*open(seed), &seeding, streams);
}

}  // namespace rngauge
