// Every stream here is made of whole laps of small LCGs, so its period and its values are exact.
#include <cmath>
#include <numeric>
#include <set>

#include "lessons/lesson.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// A stream that repeats these fractions for ever.
using Lap = std::vector<Rational>;

Lap lap_of(u64 a, u64 c, u64 m, u64 seed) {
  Lap lap;
  u64 x = seed % m;
  do {
    x = (a * x + c) % m;
    lap.emplace_back(BigInt(x), BigInt(m)).canonicalize();
  } while (x != seed % m && lap.size() <= m);
  return lap;
}

Lap reused(const Lap& lap, const Rational& high) {
  Lap kept;
  for (const Rational& u : lap) {
    if (u < high) kept.emplace_back(u / high);
  }
  return kept;
}

Rational wrapped(const Rational& u) { return u - BigInt(u); }

Lap sum_of_neighbours(const Lap& lap) {
  Lap sums;
  for (size_t i = 0; i < std::lcm<size_t>(lap.size(), 2); i += 2)
    sums.push_back(wrapped(lap[i % lap.size()] + lap[(i + 1) % lap.size()]));
  return sums;
}

Lap sum_of(const Lap& a, const Lap& b) {
  Lap sums;
  for (size_t i = 0; i < std::lcm(a.size(), b.size()); ++i)
    sums.push_back(wrapped(a[i % a.size()] + b[i % b.size()]));
  return sums;
}

/// Rejection sampling of the density 2x: x is accepted if the next value u is below it, and u / x
/// is then reused. Such values are added until their intervals' lengths x total 1.
Lap sums_from_rejection(const Lap& lap) {
  const auto next = [&](size_t place, Rational* sum) {
    size_t misses = 0;
    for (Rational length = 0; length < 1 && misses < lap.size(); place = (place + 2) % lap.size()) {
      const Rational& x = lap[place];
      const Rational& u = lap[(place + 1) % lap.size()];
      misses = u < x ? 0 : misses + 1;
      if (u >= x) continue;
      length += x;
      if (sum != nullptr) *sum += u / x;
    }
    return place;
  };
  const auto [tail, cycle] =
      tail_and_cycle(size_t{0}, [&](size_t place) { return next(place, nullptr); });
  Lap sums;
  for (size_t i = 0, place = 0; i < tail + cycle; ++i) {
    Rational sum = 0;
    place = next(place, &sum);
    if (i >= tail) sums.push_back(wrapped(sum));
  }
  return sums;
}

struct Measures {
  size_t period = 1;
  size_t values = 0;

  explicit Measures(const Lap& lap) : values(std::set(lap.begin(), lap.end()).size()) {
    while (lap.size() % period != 0 ||
           !std::equal(lap.begin() + static_cast<i64>(period), lap.end(), lap.begin()))
      ++period;
  }
};

/// A multiplicative generator with the longest period for a prime just above m, whose lower half
/// has a size prime to that of m.
std::pair<u64, u64> prime_partner(u64 m) {
  u64 prime = m + 1;
  while (!is_prime(prime) || std::gcd(prime / 2, divide_up(m, 2)) != 1) ++prime;
  for (auto a = static_cast<u64>(std::sqrt(prime));; ++a) {
    if (lap_of(a, 0, prime, 1).size() == prime - 1) return {a, prime};
  }
}

class Experiments {
 public:
  explicit Experiments(const Request& request)
      : m_(request.params.integer("m", 256, 8, 1024)),
        a_(request.params.integer("a", 37, 1, 1023)),
        c_(request.params.integer("c", 1, 1, 1023)),
        seed_(BigInt(request.seed.value_or(1) % m_).get_ui()),
        whole_(lap_of(a_, c_, m_, seed_)) {
    request.params.refuse_unknown();
    if (whole_.size() != m_) {
      refuse(
          "reuse: the lesson needs an LCG with the full period; rngauge analyze "
          "'lcg(a={},c={},m={})' says which condition fails",
          a_ % m_, c_ % m_, m_);
    }
  }

  Document write() {
    document_.say(
        "A uniform u that is known to lie below ½ is still uniform there, so 2u looks like a fresh "
        "number for free. The generator G here is "
        "{}·x + {} modulo {}, which has the full period. Every figure is exact.",
        a_, c_, m_);
    add_shrinking();
    add_fixed_sums();
    add_varying_sums();
    document_.heading("At full size");
    document_.say(
        "Reuse costs what a generator of 31 bits cannot spare, and nothing that one of 256 bits "
        "would miss.");
    for (const char* spec : {"reuse(minstd)", "sum(reuse(minstd),reuse(as183))", "reuse(sfc64)"}) {
      document_.say("{}, under the quick battery. {}", spec,
                    verdict_sentence(test(*make_generator(spec, seed_ + 1))));
    }
    return std::move(document_);
  }

 private:
  Measures measure(const std::string& name, const Lap& lap) {
    const Measures measures(lap);
    rows_.push_back({name, with_commas(measures.period), with_commas(measures.values)});
    return measures;
  }

  void show_table() {
    rows_.insert(rows_.begin(), {"stream", "period", "different values"});
    document_.table(std::exchange(rows_, {}));
  }

  void judge(std::string_view claim, bool holds, const std::string& reason) {
    document_.say("Claim: {}. {}: {}.", claim, holds ? "It holds here" : "It does not hold here",
                  reason);
  }

  void add_shrinking() {
    document_.heading("Reuse shrinks the period and the set of values");
    measure("G", whole_);
    const Measures half = measure("G reused from [0, 1/2)", half_);
    measure("G reused from [0, 1/4)", reused(whole_, Rational(1, 4)));
    measure("G reused from [0, 1/8)", reused(whole_, Rational(1, 8)));
    show_table();
    judge("the lower half leaves m/2 values and a period of m/2",
          half.period == divide_up(m_, 2) && half.values == half.period,
          "each kept value comes once in a lap, and stretching only spreads them further apart");
  }

  void add_fixed_sums() {
    document_.heading("Sums, with a fixed interval");
    document_.say(
        "The repair on offer is to add reused values modulo 1, enough of them that their "
        "intervals' lengths total 1: here two halves.");
    const auto [multiplier, prime] = prime_partner(m_);
    u64 other_c = c_ + 1;
    while (std::gcd(other_c, m_) != 1) ++other_c;
    const Measures own = measure("two neighbours from G", sum_of_neighbours(half_));
    const Measures same =
        measure(fmt::format("G and {}·x + {} mod {}", a_, other_c, m_),
                sum_of(half_, reused(lap_of(a_, other_c, m_, seed_), Rational(1, 2))));
    const Measures other =
        measure(fmt::format("G and {}·x mod {}", multiplier, prime),
                sum_of(half_, reused(lap_of(multiplier, 0, prime, 1), Rational(1, 2))));
    show_table();
    judge("lengths that total 1 are enough", own.values >= m_ && own.period >= m_,
          fmt::format("two neighbours give {} of the {} values, since a stream cannot have more "
                      "values than its period",
                      own.values, m_));
    judge("adding values of one generator does not bring the period back", own.period < m_,
          fmt::format("the period is {}", own.period));
    judge("one value from each of several generators does, with another modulus",
          other.period >= m_,
          fmt::format("the period is {}, the least common multiple of the two",
                      with_commas(other.period)));
    judge("it does with the same modulus too", same.period >= m_,
          fmt::format("the period is {}, because both streams come round together. The periods "
                      "must differ, and not just the generators",
                      same.period));
  }

  void add_varying_sums() {
    document_.heading("Sums, with an interval that varies");
    document_.say(
        "Rejection sampling draws x and then u, and accepts x if u < x. The value u/x is then "
        "reused, from an interval of length x. Such "
        "values are added until their lengths total 1.");
    measure("G", whole_);
    const Measures sums = measure("sums of reused values from G", sums_from_rejection(whole_));
    show_table();
    judge("one generator then suffices", sums.period >= m_,
          fmt::format("dividing by x frees a sum from G's grid, but the period is {}. Each sum is "
                      "fixed by the state that it starts from and takes several "
                      "steps, so no way of reusing one generator can give as many as m",
                      sums.period));
  }

  u64 m_;
  u64 a_;
  u64 c_;
  u64 seed_;
  Lap whole_;
  Lap half_ = reused(whole_, Rational(1, 2));
  Cells rows_;
  Document document_{"Reusing a random number"};
};

Document write_reuse(const Request& request) { return Experiments(request).write(); }

}  // namespace

extern const Lesson reuse_lesson{
    .name = "reuse",
    .example = "reuse(a=21,c=3,m=1000)",
    .summary = "how reusing a number shrinks the period, and which sums repair it",
    .write = write_reuse};

}  // namespace rngauge
