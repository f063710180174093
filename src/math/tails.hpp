// Tails of the standard distributions, as natural logarithms. They are computed directly, never
// as 1 - cdf, and stay finite far below 1e-308.
#pragma once

namespace rngauge {

double log_gamma(double x);

/// ln C(n, k), for 0 <= k <= n.
double log_choose(double n, double k);

/// ln P(|Z| >= |z|) for a standard normal Z.
double log_normal_two_sided(double z);

/// ln P(X >= statistic) for a chi-square X.
double log_chi_square_upper(double statistic, double degrees_of_freedom);

/// ln P(X >= count) and ln P(X <= count) for a Poisson X with a positive mean.
double log_poisson_upper(double count, double mean);
double log_poisson_lower(double count, double mean);

/// ln of twice the smaller of those two tails, at most 0.
double log_poisson_two_sided(double count, double mean);

/// ln of the two-sided p-value of Pearson's r over at least three pairs, by Student's t.
double log_pearson_two_sided(double r, double pairs);

/// ln(1 - (1 - p)^count): the chance that the least of `count` independent p-values is <= p.
double log_least_of(double log_p, double count);

}  // namespace rngauge
