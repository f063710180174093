// The plots of a report.
#pragma once

#include "report/figure.hpp"
#include "rngauge/report.hpp"

namespace rngauge {

struct Plot {
  enum class Kind {
    evidence,
    histogram,
    correlogram,
    distribution,
    deviation,
    pairs,
    triples,
    slices,
    bits
  };

  Kind kind;
  std::string key;  ///< how to read any plot of this kind; the figure's caption is about this one
  Figure figure;
};

/// What plots that stand side by side share.
struct PlotScales {
  Axis amounts;      ///< log2 of the values tested
  double noise = 0;  ///< 1 / sqrt(n), for the smallest sample
};

PlotScales scales_for(const std::vector<const Report*>& reports);

/// Where a bound after so many values lies in the plot of the evidence, whose height is 1.
Point evidence_point(u64 values, double log10_bound);

Plot evidence_plot(const std::vector<TestResult>& results, const Axis& amounts);

/// The evidence, and those of the others that the report's sample allows.
std::vector<Plot> plots_of(const Report& report, const PlotScales& scales, size_t most_points);

}  // namespace rngauge
