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

/// Sums of products of two series at every offset, for any two of several of one length.
class CrossProducts {
 public:
  explicit CrossProducts(std::size_t length);
  CrossProducts(const CrossProducts&) = delete;
  CrossProducts& operator=(const CrossProducts&) = delete;
  ~CrossProducts();

  void add(std::span<const double> series);

  /// For the series with these numbers: the sum of a[i] b[i + s] at s, and for a negative s at
  /// that far from the end. It lasts until the next call.
  const std::vector<double>& of(std::size_t a, std::size_t b);

 private:
  struct Spectra;

  std::unique_ptr<Spectra> spectra_;
};

}  // namespace rngauge
