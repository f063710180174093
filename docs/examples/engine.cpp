// A C++ engine, tested through the library: first one stream, then its seeding.
#include <bit>
#include <cstdint>
#include <iostream>
#include <rngauge/rngauge.hpp>

// Jenkins's small fast generator, 64 bits.
class SmallFast {
 public:
  using result_type = std::uint64_t;

  explicit SmallFast(result_type seed) : b_(seed), c_(seed), d_(seed) {
    for (int i = 0; i < 20; ++i) (*this)();
  }

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return UINT64_MAX; }

  result_type operator()() {
    const result_type e = a_ - std::rotl(b_, 7);
    a_ = b_ ^ std::rotl(c_, 13);
    b_ = c_ + std::rotl(d_, 37);
    c_ = d_ + e;
    return d_ = e + a_;
  }

 private:
  result_type a_ = 0xf1ea5eed;
  result_type b_;
  result_type c_;
  result_type d_;
};

int main() try {
  const rngauge::Report stream = rngauge::test(SmallFast(1));
  const rngauge::Report seeding = rngauge::test_streams<SmallFast>();
  std::cout << rngauge::to_text(stream) << '\n' << rngauge::to_text(seeding);
  return stream.passed() && seeding.passed() ? 0 : 1;
} catch (const rngauge::Error& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
