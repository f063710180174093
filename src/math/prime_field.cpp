#include "math/prime_field.hpp"

#include <algorithm>
#include <vector>

#include "math/big.hpp"
#include "math/precondition.hpp"

namespace rngauge {
namespace {

/// Montgomery's product gives a·b / 2^64. That factor does not change which sums are zero.
class Montgomery {
 public:
  explicit Montgomery(u64 modulus) : modulus_(modulus), inverse_(modulus) {
    for (int i = 0; i < 5; ++i) inverse_ *= 2 - modulus * inverse_;
  }

  [[nodiscard]] u64 minus(u64 a, u64 b) const { return a - b + (a < b ? modulus_ : 0); }

  [[nodiscard]] u64 times(u64 a, u64 b) const {
    const u128 product = u128{a} * b;
    return minus(static_cast<u64>(product >> 64),
                 multiply_high(static_cast<u64>(product) * inverse_, modulus_));
  }

 private:
  u64 modulus_;
  u64 inverse_;
};

}  // namespace

bool is_prime(u64 n) {
  // GMP starts with the Baillie-PSW test, which is never wrong below 2^64.
  BigInt number;
  mpz_import(number.get_mpz_t(), 1, 1, sizeof n, 0, 0, &n);
  return mpz_probab_prime_p(number.get_mpz_t(), 24) != 0;
}

FoundRecurrence shortest_recurrence(std::span<const u64> terms, u64 prime, size_t enough) {
  expects(prime % 2 == 1 && prime > 1);
  const Montgomery field(prime);
  // The polynomials are kept up to a factor, so that nothing needs an inverse.
  std::vector<u64> current{1};
  std::vector<u64> earlier{1};
  std::vector<u64> next;
  u64 earlier_miss = 1;
  size_t shift = 1;
  FoundRecurrence recurrence;
  for (size_t n = 0; n < terms.size() && recurrence.foretold < enough; ++n, ++shift) {
    u64 miss = 0;
    for (size_t i = 0; i <= recurrence.degree; ++i)
      miss = field.minus(miss, field.times(current[i], terms[n - i]));
    recurrence.foretold = miss == 0 ? recurrence.foretold + 1 : 0;
    if (miss == 0) continue;
    const bool grows = 2 * recurrence.degree <= n;
    if (grows) recurrence.degree = n + 1 - recurrence.degree;
    next.assign(recurrence.degree + 1, 0);
    for (size_t i = 0; i < current.size(); ++i) next[i] = field.times(earlier_miss, current[i]);
    for (size_t i = 0; i < earlier.size(); ++i)
      next[i + shift] = field.minus(next[i + shift], field.times(miss, earlier[i]));
    if (grows) {
      earlier.swap(current);
      earlier_miss = miss;
      shift = 0;
    }
    current.swap(next);
  }
  recurrence.terms = current.size() - 1 - std::count(current.begin(), current.end(), 0);
  return recurrence;
}

}  // namespace rngauge
