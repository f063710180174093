#pragma once

#include <memory>
#include <span>
#include <vector>

namespace rngauge {

/// Discrete Fourier transforms of real series of one length, which may be any, in O(n log n).
class Fourier {
 public:
  explicit Fourier(std::size_t length);
  Fourier(const Fourier&) = delete;
  Fourier& operator=(const Fourier&) = delete;
  ~Fourier();

  /// The squared moduli at the frequencies from 0 to below length / 2.
  std::vector<double> powers(std::span<const double> series);

  /// The most memory that one of this length takes.
  static double bytes_for(std::size_t length);

 private:
  struct Tables;

  std::unique_ptr<Tables> tables_;
};

}  // namespace rngauge
