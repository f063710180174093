#include "empirical/common/classes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "input/stored_law.hpp"
#include "math/precondition.hpp"

namespace rngauge {

Classes::Classes(const Domain& domain, size_t most) : domain_(domain) {
  expects(most >= 2 && most <= 256);
  const auto cut_at = [&](long double share) {
    const long double first_above = std::ceil(share * domain.size() - 1e-9L);
    if (first_above >= 1 && first_above < domain.size())
      lasts_.push_back(static_cast<u64>(first_above - 1));
  };
  for (size_t i = 1; i < most; ++i) {
    const double share = static_cast<double>(i) / static_cast<double>(most);
    const StoredLaw* law = domain.law();
    const auto [below, through] =
        law != nullptr ? law->ranks(law->number_at(share)) : StoredLaw::impossible;
    if (through - below > 0.25 / static_cast<double>(most)) cut_at(below);
    cut_at(through >= 0 ? through : 1.0L * i / most);
  }
  lasts_.push_back(domain.last());
  std::sort(lasts_.begin(), lasts_.end());
  // Two sums for the same edge can differ in their last bits.
  const u64 same = domain.law() != nullptr ? 2 : 0;
  const auto kept =
      std::unique(lasts_.rbegin(), lasts_.rend(), [&](u64 a, u64 b) { return a - b <= same; });
  lasts_.erase(lasts_.begin(), kept.base());
  size_t index = 0;
  for (size_t lead = 0; lead < guesses_.size(); ++lead) {
    while (index + 1 < size() && domain.uniform(lasts_[index]) >> (32 - guess_bits) < lead) ++index;
    guesses_[lead] = static_cast<u16>(index);
  }
}

double Classes::chance(size_t first, size_t last) const {
  return static_cast<double>((lasts_[last] - first_of(first) + 1.0L) / domain_.size());
}

std::string Classes::name(size_t first, size_t last) const {
  return domain_.span_text(first_of(first), lasts_[last]);
}

}  // namespace rngauge
