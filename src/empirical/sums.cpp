#include "empirical/sums.hpp"

#include "text/refusal.hpp"

namespace rngauge {
namespace {

void pack_counter(u128 counter, std::string& packed) {
  for (; counter >= 128; counter >>= 7) packed.push_back(static_cast<char>(counter | 128));
  packed.push_back(static_cast<char>(counter));
}

u128 unpack_counter(std::string_view& packed) {
  u128 counter = 0;
  for (int shift = 0; shift < 128 && !packed.empty(); shift += 7) {
    const auto byte = static_cast<u8>(packed.front());
    packed.remove_prefix(1);
    counter |= u128{byte & 127U} << shift;
    if (byte < 128) return counter;
  }
  refuse("the counts of the replicas do not match their test");
}

}  // namespace

std::string add_sums(std::string_view a, std::string_view b) {
  if (a.empty() || b.empty()) return std::string(a.empty() ? b : a);
  std::string totals;
  totals.reserve(a.size() + a.size() / 8);
  while (!a.empty() || !b.empty()) pack_counter(unpack_counter(a) + unpack_counter(b), totals);
  return totals;
}

u128 Sums::pass(u128 counter) {
  if (is_giving_) return unpack_counter(rest_);
  pack_counter(counter, taken_);
  return counter;
}

}  // namespace rngauge
